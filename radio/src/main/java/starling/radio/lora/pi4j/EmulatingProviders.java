package starling.radio.lora.pi4j;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.IO;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputBase;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProviderBase;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiBase;
import com.pi4j.io.spi.SpiConfig;
import com.pi4j.io.spi.SpiMode;
import com.pi4j.io.spi.SpiProvider;
import com.pi4j.io.spi.SpiProviderBase;
import java.util.Arrays;
import starling.radio.lora.emulation.EmulatedRadio;

/** Pi4J providers whose SPI device and pins lead to an emulated board. */
final class EmulatingProviders {
  private EmulatingProviders() {}

  static Context context(EmulatedRadio radio) {
    return Pi4J.newContextBuilder()
        .noAutoDetect()
        .disableShutdownHook()
        .add(new Buses(radio), new Inputs(radio), new Outputs(radio))
        .build();
  }

  private static <T extends IO<?, ?, ?>> T registered(Context context, T io) {
    context.registry().add(io);
    return io;
  }

  private static final class Buses extends SpiProviderBase {
    private final EmulatedRadio radio;

    Buses(EmulatedRadio radio) {
      super("emulated-radio-spi");
      this.radio = radio;
    }

    @Override
    public Spi create(SpiConfig config) {
      return registered(context, new Device(this, config, radio));
    }
  }

  private static final class Device extends SpiBase {
    private final EmulatedRadio radio;
    private final boolean reachesChip;

    /** As large as spidev's buffer. */
    private final byte[] frame = new byte[4096];

    Device(SpiProvider provider, SpiConfig config, EmulatedRadio radio) {
      super(provider, config);
      this.radio = radio;
      reachesChip =
          config.bus().getBus() == radio.wiring().spiBus()
              && config.channel() == radio.wiring().spiDevice()
              && config.mode() == SpiMode.MODE_0;
    }

    @Override
    public int transfer(byte[] out, int outOffset, byte[] in, int inOffset, int length) {
      System.arraycopy(out, outOffset, frame, 0, length);
      if (!reachesChip) {
        Arrays.fill(frame, 0, length, (byte) 0);
      } else if (!radio.transfer(frame, length)) {
        return -1;
      }
      System.arraycopy(frame, 0, in, inOffset, length);
      return length;
    }

    @Override
    public int write(byte value) {
      return write(new byte[] {value}, 0, 1);
    }

    @Override
    public int write(byte[] data, int offset, int length) {
      return Math.max(0, transfer(data, offset, frame, 0, length));
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] data, int offset, int length) {
      return transfer(new byte[length], 0, data, offset, length);
    }
  }

  private static final class Inputs extends DigitalInputProviderBase {
    private final EmulatedRadio radio;

    Inputs(EmulatedRadio radio) {
      super("emulated-radio-inputs");
      this.radio = radio;
    }

    @Override
    public DigitalInput create(DigitalInputConfig settings) {
      int pin = settings.address();
      return registered(
          context,
          new DigitalInputBase(this, settings) {
            @Override
            public DigitalState state() {
              return radio.read(pin) ? DigitalState.HIGH : DigitalState.LOW;
            }
          });
    }
  }

  private static final class Outputs extends DigitalOutputProviderBase {
    private final EmulatedRadio radio;

    Outputs(EmulatedRadio radio) {
      super("emulated-radio-outputs");
      this.radio = radio;
    }

    @Override
    public DigitalOutput create(DigitalOutputConfig settings) {
      int pin = settings.address();
      return registered(
          context,
          new DigitalOutputBase(this, settings) {
            @Override
            public DigitalOutput state(DigitalState next) {
              // Without the base class's change event, which nobody hears and which is garbage.
              state = next;
              radio.write(pin, next.isHigh());
              return this;
            }
          });
    }
  }
}
