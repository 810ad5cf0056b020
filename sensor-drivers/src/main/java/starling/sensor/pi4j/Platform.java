package starling.sensor.pi4j;

import com.pi4j.io.i2c.I2CProvider;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.OutputPin;
import starling.sensor.bus.SharedParts;

/** What lies beneath Pi4J: Linux, or emulated chips. */
interface Platform {
  I2CProvider i2cProvider();

  OutputPin output(int gpio);

  /** Whether a bus can be opened. Pi4J gives one message for every reason why not. */
  BusStatus access(int bus);

  long nowNanos();

  SharedParts shared();
}
