package starling.sensor.driver;

import java.util.List;
import starling.sensor.Driver;
import starling.sensor.sht.ShtDriver;

/** The drivers of this module. A new one is a line here. */
public final class Drivers {
  private Drivers() {}

  /** Every driver that a network file can name, apart from those that the runtime adds. */
  public static List<Driver> all() {
    return List.of(ShtDriver.SHT3X, ShtDriver.SHT4X);
  }
}
