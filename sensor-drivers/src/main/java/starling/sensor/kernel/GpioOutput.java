package starling.sensor.kernel;

import org.jspecify.annotations.Nullable;
import starling.sensor.bus.OutputPin;

/** An output that is claimed when it is first set, and again at each setting until that works. */
public final class GpioOutput implements OutputPin, AutoCloseable {
  private final int gpio;
  private @Nullable GpioLine line;
  private String problem = "";

  /** Touches nothing yet. */
  public GpioOutput(int gpio) {
    this.gpio = gpio;
  }

  @Override
  public boolean set(boolean high) {
    if (line != null && line.set(high)) {
      return true;
    }
    close();
    try {
      line = GpioLine.output(gpio, high);
      problem = "";
    } catch (DeviceException e) {
      problem = e.advice();
    }
    return line != null;
  }

  @Override
  public String problem() {
    return problem;
  }

  @Override
  public void close() {
    if (line != null) {
      line.close();
      line = null;
    }
  }
}
