package starling.radio.lora.pi4j;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.PullResistance;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiMode;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInputProvider;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import com.pi4j.plugin.linuxfs.provider.spi.LinuxFsSpiProvider;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import starling.radio.lora.RadioPort;
import starling.radio.lora.Wiring;
import starling.radio.lora.emulation.EmulatedRadio;
import starling.radio.lora.emulation.SharedAir;

/**
 * A radio board through Pi4J. Providers are registered by hand, because auto-detection may choose
 * one that does nothing. Pi4J allocates on each transfer and pin change; this class does not.
 */
public final class Pi4jPort implements RadioPort {
  private static final int SPI_HZ = 2_000_000;
  private static final int PINS = 64;

  private final Wiring wiring;
  private final Supplier<Context> contexts;
  private final @Nullable DigitalInput[] inputs = new DigitalInput[PINS];
  private final @Nullable DigitalOutput[] outputs = new DigitalOutput[PINS];
  private @Nullable Context context;
  private @Nullable Spi spi;
  private @Nullable SharedAir air;
  private boolean pinFailed;

  private Pi4jPort(Wiring wiring, Supplier<Context> contexts) {
    this.wiring = wiring;
    this.contexts = contexts;
  }

  /**
   * The board on this Pi. If it cannot be opened now, {@link #connect} says why and tries again.
   */
  public static Pi4jPort hardware(Wiring wiring) {
    return opened(
        wiring,
        () ->
            Pi4J.newContextBuilder()
                .noAutoDetect()
                .disableShutdownHook()
                .add(LinuxFsSpiProvider.newInstance())
                .add(GpioDDigitalInputProvider.newInstance())
                .add(GpioDDigitalOutputProvider.newInstance())
                .build());
  }

  /** An emulated board behind Pi4J, which the host believes to be wired as {@code wiring} says. */
  public static Pi4jPort emulated(Wiring wiring, EmulatedRadio radio) {
    return opened(wiring, () -> EmulatingProviders.context(radio));
  }

  /** The same for a board on a channel between processes, which is closed with the port. */
  public static Pi4jPort emulated(Wiring wiring, SharedAir air) {
    Pi4jPort port = emulated(wiring, air.radio());
    port.air = air;
    return port;
  }

  /** Loading Pi4J takes a second or so, which must not be spent in the node's loop. */
  private static Pi4jPort opened(Wiring wiring, Supplier<Context> contexts) {
    Pi4jPort port = new Pi4jPort(wiring, contexts);
    port.connect();
    return port;
  }

  @Override
  public String connect() {
    pinFailed = false;
    if (spi != null) {
      return "";
    }
    String device = "/dev/spidev" + wiring.spiBus() + "." + wiring.spiDevice();
    String opening = "the GPIO pins";
    String fix = "run on a Raspberry Pi as a member of the gpio group, or use --emulate";
    try {
      Context pi4j = context == null ? contexts.get() : context;
      context = pi4j;
      for (int pin : wiring.outputPins()) {
        opening = "GPIO " + pin;
        outputs[pin] = outputs[pin] == null ? output(pi4j, pin) : outputs[pin];
      }
      for (int pin : wiring.inputPins()) {
        opening = "GPIO " + pin;
        inputs[pin] = inputs[pin] == null ? input(pi4j, pin) : inputs[pin];
      }
      opening = device;
      fix = "put dtparam=spi=on in config.txt, reboot, and run as a member of the spi group";
      spi = spi(pi4j);
      return "";
    } catch (RuntimeException | LinkageError e) {
      // The second is Pi4J's native library refusing to load on a machine that is not a Pi.
      return ("cannot open " + opening + " for the radio (" + cause(e) + "); " + fix).intern();
    }
  }

  private DigitalOutput output(Context pi4j, int pin) {
    return pi4j.create(
        DigitalOutput.newConfigBuilder(pi4j)
            .id("radio-out-" + pin)
            .address(pin)
            .initial(DigitalState.getState(pin != wiring.txEnablePin()))
            .build());
  }

  private static DigitalInput input(Context pi4j, int pin) {
    return pi4j.create(
        DigitalInput.newConfigBuilder(pi4j)
            .id("radio-in-" + pin)
            .address(pin)
            .pull(PullResistance.PULL_DOWN)
            .debounce(0L)
            .build());
  }

  private Spi spi(Context pi4j) {
    return pi4j.create(
        Spi.newConfigBuilder(pi4j)
            .id("radio-spi")
            .bus(wiring.spiBus())
            .channel(wiring.spiDevice())
            .mode(SpiMode.MODE_0)
            .baud(SPI_HZ)
            .build());
  }

  /** Pi4J reports a failed transfer by its result alone. A failed pin fails the transfers too. */
  @Override
  public boolean transfer(byte[] bytes, int length) {
    try {
      return spi != null && !pinFailed && spi.transfer(bytes, 0, bytes, 0, length) == length;
    } catch (RuntimeException e) {
      return false;
    }
  }

  @Override
  public void write(int pin, boolean high) {
    DigitalOutput output = outputs[pin];
    try {
      if (output != null) {
        output.state(high ? DigitalState.HIGH : DigitalState.LOW);
      }
    } catch (RuntimeException e) {
      pinFailed = true;
    }
  }

  @Override
  public boolean read(int pin) {
    DigitalInput input = inputs[pin];
    try {
      return input != null && !pinFailed && input.isHigh();
    } catch (RuntimeException e) {
      pinFailed = true;
      return false;
    }
  }

  @Override
  public void pause(long nanos) {
    long startNanos = System.nanoTime();
    while (System.nanoTime() - startNanos < nanos) {
      Thread.onSpinWait();
    }
  }

  @Override
  public void close() {
    Context open = context;
    context = null;
    spi = null;
    Arrays.fill(inputs, null);
    Arrays.fill(outputs, null);
    try {
      if (open != null) {
        open.shutdown();
      }
    } catch (RuntimeException | LinkageError e) {
      // The kernel frees the pins and the device when the process ends.
    }
    if (air != null) {
      air.close();
    }
  }

  private static String cause(Throwable thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage();
    return message == null || root instanceof LinkageError || root instanceof NullPointerException
        ? "Pi4J finds no GPIO chip that it can use"
        : message.lines().findFirst().orElse("");
  }
}
