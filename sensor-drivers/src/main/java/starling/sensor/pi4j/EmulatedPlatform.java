package starling.sensor.pi4j;

import com.pi4j.io.i2c.I2CProvider;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.OutputPin;
import starling.sensor.bus.SharedParts;

/** Providers that lead to emulated chips. */
record EmulatedPlatform(Board chips) implements Platform {
  @Override
  public I2CProvider i2cProvider() {
    return new EmulatedI2cProvider(chips);
  }

  @Override
  public OutputPin output(int gpio) {
    return chips.output(gpio);
  }

  @Override
  public BusStatus access(int bus) {
    return BusStatus.OK;
  }

  @Override
  public long nowNanos() {
    return chips.nowNanos();
  }

  @Override
  public SharedParts shared() {
    return chips.shared();
  }
}
