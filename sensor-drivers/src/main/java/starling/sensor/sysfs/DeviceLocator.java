package starling.sensor.sysfs;

import static starling.sensor.SensorCounter.BUS_ERRORS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Finds the device that a network file names, and finds it again when the kernel renumbers it. */
final class DeviceLocator {
  private final Sysfs sysfs;
  private final String wanted;
  private final Path base;
  private volatile @Nullable KernelDevice known;

  /**
   * @param wanted a folder if it holds a slash or there is one of that name, and else a name
   * @param base what a folder is relative to
   */
  DeviceLocator(Sysfs sysfs, String wanted, Path base) {
    this.sysfs = sysfs;
    this.wanted = wanted;
    this.base = base;
  }

  /** Its name is checked at each use, as another device may have taken over the folder's number. */
  KernelDevice get() throws BadReading {
    KernelDevice device = known;
    if (device == null || !Files.isDirectory(device.folder()) || !stillIs(device)) {
      known = null;
      device = isFolder() ? open() : sysfs.find(wanted);
      known = device;
    }
    return device;
  }

  private boolean isFolder() {
    return wanted.contains("/") || Files.isDirectory(base.resolve(wanted));
  }

  private boolean stillIs(KernelDevice device) {
    return KernelDevice.nameOf(device.folder()).equals(device.name())
        && (isFolder() || device.answersTo(wanted));
  }

  private KernelDevice open() throws BadReading {
    try {
      return new KernelDevice(base.resolve(wanted));
    } catch (IOException | UncheckedIOException e) {
      throw new BadReading(
          BUS_ERRORS,
          "there is no readable folder "
              + wanted
              + ": check the sensor's wiring, and its overlay in /boot/firmware/config.txt");
    }
  }

  /** Has the device's files listed afresh. */
  void forget() {
    known = null;
  }

  @Override
  public String toString() {
    return wanted;
  }
}
