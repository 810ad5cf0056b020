package starling.sensor.sysfs;

import static starling.sensor.SensorCounter.BUS_ERRORS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The sensors that the kernel offers.
 *
 * @param root where sysfs is mounted
 */
public record Sysfs(Path root) {
  private static final List<String> FOLDERS =
      List.of("bus/w1/devices", "bus/iio/devices", "class/hwmon", "class/thermal");

  /** This machine's, or the folder that {@code STARLING_SYSFS} names in its place. */
  public static Sysfs ofThisMachine() {
    return new Sysfs(Path.of(System.getenv().getOrDefault("STARLING_SYSFS", "/sys")));
  }

  /** Those that have a channel, apart from hwmon's repeats of 1-Wire thermometers. */
  public List<KernelDevice> devices() {
    List<KernelDevice> devices = new ArrayList<>();
    for (String name : FOLDERS) {
      try (Stream<Path> folders = Files.list(root.resolve(name))) {
        folders.sorted().flatMap(folder -> open(folder).stream()).forEach(devices::add);
      } catch (IOException e) {
        // The folder is there only while its subsystem is loaded.
      }
    }
    devices.removeIf(
        device -> device.channels().isEmpty() || device.name().equals(OneWire.HWMON_NAME));
    return devices;
  }

  private static Optional<KernelDevice> open(Path folder) {
    try {
      return Optional.of(new KernelDevice(folder));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  /** The shortest {@code device} that names one of these and no other. */
  public static String handle(KernelDevice device, List<KernelDevice> all) {
    return Stream.of(device.name(), device.name().replaceFirst("@.*", "") + "@" + device.place())
        .filter(handle -> !device.name().isEmpty() && !handle.contains("/"))
        .filter(handle -> all.stream().filter(other -> other.answersTo(handle)).count() == 1)
        .findFirst()
        .orElse(device.folder().toString());
  }

  /** The one device with a name. Two are a fault, as the wrong one would give a plausible value. */
  KernelDevice find(String name) throws BadReading {
    List<KernelDevice> all = devices();
    List<KernelDevice> found = all.stream().filter(device -> device.answersTo(name)).toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    String choices =
        (found.isEmpty() ? all : found)
            .stream().limit(8).map(device -> handle(device, all)).collect(Collectors.joining(", "));
    throw new BadReading(
        BUS_ERRORS,
        found.isEmpty()
            ? "the kernel has no device %s: check its wiring, and its overlay in /boot/firmware/config.txt%s"
                .formatted(name, all.isEmpty() ? "" : ". It has " + choices)
            : "several devices are called %s: write one of %s".formatted(name, choices));
  }
}
