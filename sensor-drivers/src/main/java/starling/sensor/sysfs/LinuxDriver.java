package starling.sensor.sysfs;

import static starling.sensor.chip.Nanos.MILLISECOND;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.source.SourceSetup;

/** The {@code linux} driver. */
public final class LinuxDriver implements Driver {
  /** From the middle of a DS18B20's conversion to the step, for which it is timed to end. */
  private static final double ONE_WIRE_AGE_NANOS = 500.0 * MILLISECOND;

  private final Sysfs sysfs;

  /** A driver for the devices of one machine. */
  public LinuxDriver(Sysfs sysfs) {
    this.sysfs = sysfs;
  }

  @Override
  public String name() {
    return "linux";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> names, DriverContext context) {
    settings.require("device", "\"28-0316a2795aff\", as `starling probe` lists it");
    String device = settings.text("device", "?");
    if (device.isBlank() || device.chars().anyMatch(Character::isISOControl)) {
      settings.problem("device", "must be a folder, a name or a serial number");
      device = "?";
    }
    Overlays.read(settings, device, isOneWire(device), context);
    for (String name : names) {
      if (Quantity.of(name).isEmpty()) {
        settings.unknown(
            "measures", name, Arrays.stream(Quantity.values()).map(Quantity::label).toList());
      }
    }
    return setup(device, settings.folder(), names, context.periodNanos());
  }

  /** A sensor on all the channels of a device that has been found. */
  public SensorSetup setup(KernelDevice device, long periodNanos) {
    return setup(device.folder().toString(), Path.of(""), device.channels(), periodNanos);
  }

  private static boolean isOneWire(String device) {
    return device.matches("(.*/)?" + OneWire.SERIAL + "/?");
  }

  private SensorSetup setup(String device, Path folder, List<String> names, long periodNanos) {
    double age =
        isOneWire(device)
            ? Math.min(
                ONE_WIRE_AGE_NANOS / periodNanos, 0.5 + 0.75 * ONE_WIRE_AGE_NANOS / periodNanos)
            : 0;
    List<Channel> channels = new ArrayList<>();
    List<String> quantities = new ArrayList<>();
    for (String name : names) {
      Optional<Quantity> quantity = Quantity.of(name);
      channels.add(quantity.orElse(Quantity.VOLTAGE).channel(name).aged(age));
      quantities.add(name.matches(".*_[xyz]") ? name : quantity.map(Quantity::label).orElse(name));
    }
    return new SourceSetup(
        List.copyOf(channels),
        quantities,
        node ->
            DeviceReader.start(
                new DeviceLocator(sysfs, device, folder),
                channels,
                periodNanos,
                node.board().shared()));
  }
}
