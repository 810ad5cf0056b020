package starling.sensor.driver;

import java.util.List;
import starling.sensor.Driver;
import starling.sensor.ads1115.Ads1115Driver;
import starling.sensor.ads1115.Adxrs649Driver;
import starling.sensor.ads1115.LinearCoDriver;
import starling.sensor.ads1115.PowerLawCoDriver;
import starling.sensor.mpu6050.Mpu6050Driver;
import starling.sensor.rangebearing.RangeBearingDriver;
import starling.sensor.scd4x.Scd4xDriver;
import starling.sensor.sgp30.Sgp30Driver;
import starling.sensor.sht.ShtDriver;
import starling.sensor.vl53l0x.Vl53l0xDriver;

/** The drivers of this module. A new one is a line here. */
public final class Drivers {
  private Drivers() {}

  /** Every driver that a network file can name, apart from those that the runtime adds. */
  public static List<Driver> all() {
    return List.of(
        // A scan asks in this order. To an SHT3x, an SHT4x's question is only half a command.
        ShtDriver.SHT4X,
        ShtDriver.SHT3X,
        new Sgp30Driver(),
        new Scd4xDriver(),
        new Vl53l0xDriver(),
        new Mpu6050Driver(),
        new Ads1115Driver(),
        new Adxrs649Driver(),
        new LinearCoDriver(),
        new PowerLawCoDriver(),
        new RangeBearingDriver());
  }
}
