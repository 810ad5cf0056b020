package starling.sensor.driver;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Driver;
import starling.sensor.ads1115.Ads1115Driver;
import starling.sensor.ads1115.Adxrs649Driver;
import starling.sensor.ads1115.LinearCoDriver;
import starling.sensor.ads1115.PowerLawCoDriver;
import starling.sensor.bmx280.Bmx280Driver;
import starling.sensor.mpu6050.Mpu6050Driver;
import starling.sensor.rangebearing.RangeBearingDriver;
import starling.sensor.scd4x.Scd4xDriver;
import starling.sensor.sgp30.Sgp30Driver;
import starling.sensor.sht.ShtDriver;
import starling.sensor.sysfs.LinuxDriver;
import starling.sensor.sysfs.Sysfs;
import starling.sensor.vl53l0x.Vl53l0xDriver;
import starling.sensor.vl53l1x.Vl53l1xDriver;

/**
 * The drivers of this module. A new one is a line here.
 *
 * @since 0.1.0
 */
public final class Drivers {
  private Drivers() {}

  /** {@return every driver that a network file can name, apart from those that the runtime adds} */
  public static List<Driver> all() {
    return List.of(
        // A scan asks in this order. To an SHT3x, an SHT4x's question is only half a command.
        ShtDriver.SHT4X,
        ShtDriver.SHT3X,
        new Sgp30Driver(),
        new Scd4xDriver(),
        new Vl53l0xDriver(),
        // To a VL53L0X, this one's question is a write.
        new Vl53l1xDriver(),
        Bmx280Driver.BME280,
        Bmx280Driver.BMP280,
        new Mpu6050Driver(),
        new Ads1115Driver(),
        new Adxrs649Driver(),
        new LinearCoDriver(),
        new PowerLawCoDriver(),
        RangeBearingDriver.RANGE_BEARING,
        RangeBearingDriver.RANGE,
        RangeBearingDriver.BEARING,
        new LinuxDriver(Sysfs.ofThisMachine()));
  }

  /** Those, and the plug-ins of the {@linkplain Plugins#commonFolder common folder}. */
  @ApiStatus.Internal
  public static List<Driver> withPlugins(Consumer<String> faults) {
    Plugins plugins = Plugins.in(Plugins.commonFolder());
    plugins.faults().forEach(faults);
    return Stream.concat(all().stream(), plugins.drivers().stream()).toList();
  }
}
