package starling.source;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The named values in a line or a message: a JSON object, {@code name=value} pairs, or a lone
 * value, which is called {@code value}.
 */
final class Fields {
  static final String LONE = "value";

  private static final int MAX_DEPTH = 16;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");

  /**
   * A comma or space before a digit stays in the value, so that 21,5 and 1 234 are refused and not
   * cut short.
   */
  private static final Pattern PAIR =
      Pattern.compile(
          "(?<![^\\s,;])([^\\s,;=]++)\\s*+=\\s*+((?:[^\\s,;=]|[, ](?=\\d[\\d.]*+(?:[\\s,;]|$)))*+)(?!=)");

  private final Map<String, String> values = new HashMap<>();

  /** Reads a text. One that is none of the three has no values. */
  Fields(String text) {
    String line = text.replace("\uFEFF", "").strip();
    if (line.startsWith("{")) {
      readJson(line);
    } else if (line.contains("=")) {
      PAIR.matcher(line).results().forEach(pair -> values.put(pair.group(1), pair.group(2)));
    } else if (!line.isEmpty()) {
      values.put(LONE, line);
    }
  }

  /** Lenient, as Python writes NaN, and prints a dict with single quotes. */
  private void readJson(String line) {
    try (JsonReader json = new JsonReader(new StringReader(line))) {
      json.setStrictness(Strictness.LENIENT);
      json.setNestingLimit(MAX_DEPTH);
      add(json, "");
      if (json.peek() != JsonToken.END_DOCUMENT) {
        values.clear();
      }
    } catch (IOException | IllegalStateException e) {
      // Part of a line that was cut short may be part of a number.
      values.clear();
    }
  }

  /** A nested value's name is its path, such as "BME280.Temperature" or "probes.0". */
  private void add(JsonReader json, String path) throws IOException {
    String prefix = path.isEmpty() ? "" : path + ".";
    switch (json.peek()) {
      case BEGIN_OBJECT -> {
        json.beginObject();
        while (json.hasNext()) {
          add(json, prefix + json.nextName());
        }
        json.endObject();
      }
      case BEGIN_ARRAY -> {
        json.beginArray();
        for (int i = 0; json.hasNext(); i++) {
          add(json, prefix + i);
        }
        json.endArray();
      }
      case STRING, NUMBER -> values.put(path, json.nextString());
      default -> {
        json.skipValue();
        values.put(path, "");
      }
    }
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  /** The value; NaN unless it is a finite number with a decimal point. */
  double number(String name) {
    String text = values.getOrDefault(name, "").strip().replaceAll("^\"(.*)\"$", "$1");
    double number = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(number) ? number : Double.NaN;
  }
}
