package starling.board;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import starling.radio.lora.RadioPort;
import starling.radio.lora.RadioWiring;
import starling.sensor.kernel.DeviceException;
import starling.sensor.kernel.GpioLine;
import starling.sensor.kernel.SpiDevice;

/** The radio board on this Pi. Once connected, it makes no garbage. */
public final class KernelRadioPort implements RadioPort {
  private static final int SPI_HERTZ = 2_000_000;
  private static final int PINS = 64;

  private final RadioWiring wiring;
  private final @Nullable GpioLine[] lines = new GpioLine[PINS];
  private @Nullable SpiDevice spi;
  private boolean failed;

  /** If the board cannot be opened now, {@link #connect} says why and tries again. */
  public KernelRadioPort(RadioWiring wiring) {
    this.wiring = wiring;
    // Loading JNA is slow, and must not be left to the node's loop.
    connect();
  }

  @Override
  public String connect() {
    if (failed) {
      close();
    }
    if (spi != null) {
      return "";
    }
    try {
      for (int pin : wiring.outputPins()) {
        lines[pin] = GpioLine.output(pin, pin != wiring.txEnablePin());
      }
      for (int pin : wiring.inputPins()) {
        lines[pin] = GpioLine.input(pin);
      }
      spi = SpiDevice.open(wiring.spiBus(), wiring.spiDevice(), SPI_HERTZ);
      return "";
    } catch (DeviceException e) {
      close();
      return e.advice();
    }
  }

  /** A failed pin fails the transfers too, until the board is connected anew. */
  @Override
  public boolean transfer(byte[] bytes, int length) {
    failed = failed || spi == null || !spi.transfer(bytes, length);
    return !failed;
  }

  @Override
  public void write(int pin, boolean high) {
    GpioLine line = lines[pin];
    failed |= line != null && !line.set(high);
  }

  @Override
  public boolean read(int pin) {
    GpioLine line = lines[pin];
    int level = line == null ? 0 : line.get();
    failed |= level < 0;
    return level > 0;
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
    for (GpioLine line : lines) {
      if (line != null) {
        line.close();
      }
    }
    Arrays.fill(lines, null);
    if (spi != null) {
      spi.close();
    }
    spi = null;
    failed = false;
  }
}
