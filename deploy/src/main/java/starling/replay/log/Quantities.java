package starling.replay.log;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Knows the common quantities by the words in a label such as {@code sensor.shed_humidity}. */
final class Quantities {
  /** The ways of writing one quantity, each. */
  private static final List<Pattern> WORDS =
      Stream.of(
              "temp(erat[a-z]+)?|tmp|therm[a-z]+|t|°c|celsius",
              "hum(i[a-z]*)?|rh|h|hygro[a-z]*|[a-z]*feuchte?[a-z]*",
              "dew(point)?",
              "press(ure)?|pres|p|baro[a-z]*|h?pa",
              "batt?(ery)?",
              "volt(s|age)?|v",
              "current|amps?",
              "power|watts?|w",
              "energy|kwh",
              "co2",
              "co",
              "no2",
              "o3|ozone",
              "t?voc",
              "pm1",
              "pm2|pm25",
              "pm10",
              "lux|light|illuminance",
              "rssi|linkquality",
              "speed",
              "direction",
              "rain(fall)?|precipitation",
              "moisture",
              "distance")
          .map(words -> Pattern.compile("(?<![\\p{L}\\d])(?:" + words + ")(?![\\p{L}\\d])"))
          .toList();

  private Quantities() {}

  /** Whether most rows have labels that name a quantity, and they do not all name the same. */
  static boolean differ(SeriesColumn column) {
    Map<Integer, Long> rowsOfQuantity =
        column.series().stream()
            .collect(
                Collectors.groupingBy(
                    series -> named(series.label), Collectors.summingLong(series -> series.rows)));
    long unknown = rowsOfQuantity.getOrDefault(-1, 0L);
    rowsOfQuantity.remove(-1);
    return rowsOfQuantity.size() > 1
        && rowsOfQuantity.values().stream().mapToLong(Long::longValue).sum() > unknown;
  }

  static boolean isNamedIn(String label) {
    return named(label) >= 0;
  }

  /** The quantity named last in the label, as the name of a device comes first; or -1. */
  private static int named(String label) {
    String text = label.replaceAll("(?<=\\p{Ll})(?=\\p{Lu}\\p{Ll})", " ").toLowerCase(Locale.ROOT);
    int found = -1;
    int latest = -1;
    for (int quantity = 0; quantity < WORDS.size(); quantity++) {
      Matcher word = WORDS.get(quantity).matcher(text);
      // A single letter counts only as the whole label: in "room_c" it names a place.
      if (word.find()
          && word.start() > latest
          && (word.group().length() > 1 || text.length() == 1)) {
        found = quantity;
        latest = word.start();
      }
    }
    return found;
  }
}
