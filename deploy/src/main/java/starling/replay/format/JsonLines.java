package starling.replay.format;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.input.FileLimits;
import starling.table.SkippedRows;

/** One JSON object on each line, perhaps after a time and an MQTT topic. */
final class JsonLines implements LogFormat {
  /** The brackets and comma are those of an array that has an object on each line. */
  private static final Pattern LINE =
      Pattern.compile("(?s)(?:\\[|([^{,;\\t\"]*?[^{,;\\h\"])[\\h,;])?\\h*+(\\{.*\\})[,\\]]?");

  /** A sketch that prints its members in a loop leaves a comma after the last. */
  private static final Pattern LAST_COMMA = Pattern.compile(", ?\\}$");

  private static final int LONGEST_TOPIC = 1000;

  /** Other lines may be a program's banner, or topics whose payload is not JSON. */
  static boolean recognises(List<CapturedLine> head) {
    long objects = head.stream().filter(line -> !fields(line).isEmpty()).count();
    long others = head.stream().filter(CapturedLine::hasDigits).count() - objects;
    return objects > 0 && (others == 0 || (objects > 1 && objects * 4 >= others));
  }

  @Override
  public String description() {
    return "JSON Lines";
  }

  @Override
  public boolean namesItsFields() {
    return true;
  }

  @Override
  public List<String> copy(LogFile file, CsvCopy out, Consumer<String> notes) {
    SkippedRows skipped = new SkippedRows();
    file.forEachLine(
        (number, text, ended) -> {
          Map<String, String> fields = fields(CapturedLine.of(text));
          if (!fields.isEmpty()) {
            out.fields(number, fields);
          } else if (!text.isBlank()) {
            skipped.add("not a whole JSON object, within the limit on nesting", number);
          }
          return true;
        },
        notes);
    skipped.report(file.name(), notes);
    return out.fieldNames();
  }

  /** The line's values by dotted name; none if it holds no whole object. */
  private static Map<String, String> fields(CapturedLine line) {
    int brace = line.text().indexOf('{');
    Matcher parts = LINE.matcher(line.text());
    Map<String, String> fields = new LinkedHashMap<>();
    if (brace < 0
        || brace > LONGEST_TOPIC
        || !parts.matches()
        || !parse(LAST_COMMA.matcher(parts.group(2)).replaceFirst("}"), "", 0, fields)) {
      return Map.of();
    }
    if (parts.group(1) != null) {
      fields.put(fields.containsKey("topic") ? "capture_topic" : "topic", parts.group(1));
    }
    if (!line.time().isEmpty()) {
      fields.put(CapturedLine.TIME_COLUMN, line.time());
    }
    return fields;
  }

  /** Adds the members of the JSON text to {@code fields}, unless it is damaged. */
  private static boolean parse(String json, String name, int depth, Map<String, String> fields) {
    Map<String, String> found = new LinkedHashMap<>();
    try (JsonReader reader = new JsonReader(new StringReader(json))) {
      // Python writes NaN, and sketches leave the quotes off names.
      reader.setStrictness(Strictness.LENIENT);
      read(reader, name, depth, found);
      if (reader.peek() != JsonToken.END_DOCUMENT) {
        return false;
      }
    } catch (IOException damaged) {
      return false;
    }
    fields.putAll(found);
    return true;
  }

  private static void read(JsonReader reader, String name, int depth, Map<String, String> fields)
      throws IOException {
    if (depth > FileLimits.NESTING) {
      throw new IOException("nested too deeply");
    }
    String parent = name.isEmpty() ? "" : name + ".";
    switch (reader.peek()) {
      case BEGIN_OBJECT -> {
        reader.beginObject();
        while (reader.hasNext()) {
          read(reader, member(parent, reader.nextName()), depth + 1, fields);
        }
        reader.endObject();
      }
      case BEGIN_ARRAY -> {
        reader.beginArray();
        for (int index = 0; reader.hasNext(); index++) {
          read(reader, member(parent, Integer.toString(index)), depth + 1, fields);
        }
        reader.endArray();
      }
      case BOOLEAN -> fields.put(name, Boolean.toString(reader.nextBoolean()));
      case NULL -> {
        reader.nextNull();
        fields.put(name, "null");
      }
      case NUMBER, STRING -> {
        // MQTT clients save a JSON payload as a string within their own object.
        String text = reader.nextString();
        if (!text.startsWith("{") || !parse(text, name, depth + 1, fields)) {
          fields.put(name, text);
        }
      }
      default -> throw new IOException("a value is missing");
    }
  }

  /** A name past the limit is refused when it is written; until then it must not grow. */
  private static String member(String parent, String name) {
    String whole = parent + name;
    return whole.substring(0, Math.min(whole.length(), FileLimits.LABEL_CHARS + 1));
  }
}
