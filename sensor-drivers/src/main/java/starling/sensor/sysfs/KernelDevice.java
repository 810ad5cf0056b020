package starling.sensor.sysfs;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One folder of sysfs. Its files, and not its place, tell which of the four interfaces it has. */
public final class KernelDevice {
  private static final Pattern HWMON_FILE = Pattern.compile("([a-z]+)(\\d{1,4})_input");

  private final Path folder;
  private final String name;
  private final Map<String, Attribute> attributes = new TreeMap<>();

  /** Lists a folder, and reads its name. It measures nothing. */
  KernelDevice(Path folder) throws IOException {
    this.folder = folder;
    name = nameOf(folder);
    try (Stream<Path> files = Files.list(folder)) {
      files.sorted().forEach(this::add);
    }
  }

  /** A serial number, or else the driver's name for the chip or zone, or else nothing. */
  static String nameOf(Path folder) {
    String own = String.valueOf(folder.getFileName());
    if (own.matches(OneWire.SERIAL)) {
      return own.toLowerCase(Locale.ROOT);
    }
    String name = optional(folder.resolve("name"));
    return name.isEmpty() ? optional(folder.resolve("type")) : name;
  }

  private static String optional(Path file) {
    try {
      return Attribute.text(file).replaceAll("\\p{Cc}", " ");
    } catch (IOException e) {
      return "";
    }
  }

  private void add(Path file) {
    String temperature = Quantity.TEMPERATURE.label();
    switch (String.valueOf(file.getFileName())) {
      case "w1_slave" -> attributes.put(temperature, () -> OneWire.read(file));
      case "temperature" ->
          attributes.putIfAbsent(temperature, () -> OneWire.celsius(Attribute.number(file)));
      case "temp" -> attributes.put(temperature, () -> Attribute.number(file) / 1000);
      default -> {
        Iio.add(file, attributes);
        addHwmon(file);
      }
    }
  }

  private void addHwmon(Path file) {
    Matcher parts = HWMON_FILE.matcher(String.valueOf(file.getFileName()));
    for (Quantity quantity : parts.matches() ? Quantity.values() : new Quantity[0]) {
      if (quantity.hwmonType.equals(parts.group(1))) {
        Path fault = file.resolveSibling(parts.group(1) + parts.group(2) + "_fault");
        attributes.put(
            quantity.label() + "_" + parts.group(2), () -> readHwmon(file, fault, quantity));
      }
    }
  }

  private double readHwmon(Path file, Path fault, Quantity quantity)
      throws IOException, BadReading {
    double value = Attribute.number(file);
    if (Files.exists(fault) && Attribute.number(fault) != 0) {
      throw new BadReading(
          INVALID_SAMPLES, fault + " says that the sensor is open or shorted: check its wiring");
    }
    return name.equals(OneWire.HWMON_NAME) ? OneWire.celsius(value) : value * quantity.hwmonFactor;
  }

  /** Where it is. */
  public Path folder() {
    return folder;
  }

  /** The name that survives renumbering; empty if it has none. */
  public String name() {
    return name;
  }

  /** Its channels. The only one of a quantity goes without its number. */
  public List<String> channels() {
    List<String> channels = new ArrayList<>();
    for (String channel : attributes.keySet()) {
      String bare = channel.replaceFirst("_\\d+$", "");
      boolean alone = !attributes.containsKey(bare) && numbered(bare).equals(List.of(channel));
      channels.add(alone && Quantity.of(bare).orElseThrow().label().equals(bare) ? bare : channel);
    }
    return channels;
  }

  /** A channel's file. A name with no number stands for the lowest-numbered. */
  Optional<Attribute> attribute(String channel) {
    return Stream.concat(Stream.of(channel), numbered(channel).stream())
        .filter(attributes::containsKey)
        .findFirst()
        .map(attributes::get);
  }

  private List<String> numbered(String bare) {
    return attributes.keySet().stream()
        .filter(channel -> channel.matches(Pattern.quote(bare) + "_\\d+"))
        .sorted(Comparator.comparingInt(String::length))
        .toList();
  }

  /**
   * Whether a network file's {@code device} names this one: by its label; by its name, in which the
   * device tree's "@4" is optional; or by its name and place, such as "bme680@1-0077".
   */
  boolean answersTo(String wanted) {
    String plain = name.replaceFirst("@.*", "");
    return wanted.equalsIgnoreCase(name)
        || wanted.equals(plain)
        || wanted.equals(plain + "@" + place())
        || wanted.equals(optional(folder.resolve("label")));
  }

  /** The device that this one belongs to, such as "1-0077" for an address on I2C bus 1. */
  String place() {
    try {
      Path parent =
          Files.exists(folder.resolve("device"))
              ? folder.resolve("device").toRealPath()
              : folder.toRealPath().getParent();
      return parent == null ? "" : String.valueOf(parent.getFileName());
    } catch (IOException e) {
      return "";
    }
  }
}
