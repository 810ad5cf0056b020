package starling.telemetry;

import java.lang.reflect.RecordComponent;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes public records, maps, lists, numbers and text as JSON. A record's {@code fieldName}
 * becomes {@code field_name}, and a number that is not finite becomes null.
 */
public final class Json {
  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          return type.getRecordComponents();
        }
      };

  private final StringBuilder out = new StringBuilder();

  private Json() {}

  /** A value, on one line. */
  public static String of(Object value) {
    Json json = new Json();
    json.value(value);
    return json.out.toString();
  }

  private void value(@Nullable Object value) {
    if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
      out.append("null");
    } else if (value instanceof Number || value instanceof Boolean) {
      out.append(value);
    } else if (value instanceof Iterable<?> items) {
      out.append('[');
      for (Object item : items) {
        separate();
        value(item);
      }
      out.append(']');
    } else if (value instanceof Map<?, ?> map) {
      out.append('{');
      map.forEach((key, item) -> member(String.valueOf(key), item));
      out.append('}');
    } else if (value instanceof Record record) {
      members(record);
    } else {
      text(value.toString());
    }
  }

  private void members(Record record) {
    out.append('{');
    for (RecordComponent component : COMPONENTS.get(record.getClass())) {
      try {
        member(snake(component.getName()), component.getAccessor().invoke(record));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(component.toString(), e);
      }
    }
    out.append('}');
  }

  private static String snake(String name) {
    StringBuilder snake = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char letter = name.charAt(i);
      snake.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
    }
    return snake.toString();
  }

  private void member(String key, @Nullable Object value) {
    separate();
    text(key);
    out.append(':');
    value(value);
  }

  private void separate() {
    char last = out.charAt(out.length() - 1);
    if (last != '[' && last != '{') {
      out.append(',');
    }
  }

  /** Also escapes what a terminal, or a page that embeds the JSON, could act on. */
  private void text(String text) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char unit = text.charAt(i);
      if (unit == '"' || unit == '\\') {
        out.append('\\').append(unit);
      } else if (Character.isISOControl(unit) || unit == '<') {
        out.append("\\u").append(Integer.toHexString(0x10000 | unit), 1, 5);
      } else {
        out.append(unit);
      }
    }
    out.append('"');
  }
}
