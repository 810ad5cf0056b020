package starling.sensor.sysfs;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The channels of an industrial I/O device: a processed value, or (raw + offset) times scale. */
final class Iio {
  /** The type, the number, the number of a pair's other input, and the modifier. */
  private static final Pattern FILE =
      Pattern.compile("in_([a-z]+)(\\d{0,4})(?:-\\1(\\d{1,4}))?(_[a-z0-9]+)?_(raw|input)");

  private Iio() {}

  /** Adds the channel that a file stands for, if it is one. */
  static void add(Path file, Map<String, Attribute> channels) {
    Matcher name = FILE.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      return;
    }
    String type = name.group(1);
    String number = name.group(2);
    String other = name.group(3);
    String modifier = Objects.requireNonNullElse(name.group(4), "");
    for (Quantity quantity : Quantity.values()) {
      if (!quantity.iioType.equals(type) && !quantity.iioType.equals(type + modifier)) {
        continue;
      }
      String channel =
          quantity.label()
              + (number.isEmpty() ? "" : "_" + number)
              + (other == null ? "" : "_" + other)
              + (quantity.iioType.equals(type) ? modifier : "");
      if (name.group(5).equals("input")) {
        channels.put(channel, () -> quantity.iioFactor * Attribute.number(file));
      } else {
        // A scale or offset is the channel's own, or else is shared by those of its type.
        List<String> owners =
            other == null
                ? List.of(type + number + modifier, type + number, type + modifier, type)
                : List.of(type + number + "-" + type + other, type + "-" + type, type);
        channels.putIfAbsent(channel, () -> quantity.iioFactor * scaled(file, owners));
      }
    }
  }

  private static double scaled(Path raw, List<String> owners) throws IOException, BadReading {
    Optional<Path> scale = beside(raw, owners, "scale");
    Optional<Path> offset = beside(raw, owners, "offset");
    if (scale.isEmpty()) {
      throw new BadReading(
          INVALID_SAMPLES,
          raw + " has no scale, so its unit is unknown: read it with driver = \"command\"");
    }
    double counts =
        Attribute.number(raw) + (offset.isPresent() ? Attribute.number(offset.get()) : 0);
    return counts * Attribute.number(scale.get());
  }

  private static Optional<Path> beside(Path raw, List<String> owners, String what) {
    return owners.stream()
        .map(owner -> raw.resolveSibling("in_" + owner + "_" + what))
        .filter(Files::exists)
        .findFirst();
  }
}
