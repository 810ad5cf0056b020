package starling.sensor.pi4j;

import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import java.io.File;
import java.nio.file.Path;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.OutputPin;
import starling.sensor.bus.SharedParts;
import starling.sensor.kernel.GpioOutput;

/** The kernel's i2c-dev and GPIO character devices. */
final class LinuxPlatform implements Platform {
  private final Path deviceFolder;
  private final SharedParts shared = new SharedParts();

  LinuxPlatform(Path deviceFolder) {
    this.deviceFolder = deviceFolder;
  }

  @Override
  public I2CProvider i2cProvider() {
    return LinuxFsI2CProvider.newInstance();
  }

  @Override
  public OutputPin output(int gpio) {
    return new GpioOutput(gpio);
  }

  @Override
  public BusStatus access(int bus) {
    File device = deviceFolder.resolve("i2c-" + bus).toFile();
    if (!device.exists()) {
      return BusStatus.NO_BUS;
    }
    return device.canRead() && device.canWrite() ? BusStatus.OK : BusStatus.NO_PERMISSION;
  }

  @Override
  public long nowNanos() {
    return System.nanoTime();
  }

  @Override
  public SharedParts shared() {
    return shared;
  }
}
