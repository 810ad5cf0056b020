package starling.settings;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;

/** Writes values back as TOML, for messages and for files. */
public final class Values {
  private static final int LONGEST_SHOWN = 60;
  private static final Pattern BARE_KEY = Pattern.compile("[A-Za-z0-9_-]+");

  private Values() {}

  /** A string in quotes, with whatever would end it or break the line escaped. */
  public static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        out.append('\\').append(c);
      } else if (Character.isISOControl(c)) {
        out.append("\\u%04X".formatted((int) c));
      } else {
        out.append(c);
      }
    }
    return out.append('"').toString();
  }

  /** A key, quoted if it has to be. */
  public static String key(String name) {
    return BARE_KEY.matcher(name).matches() ? name : quote(name);
  }

  /** A value, cut short if it is long. */
  static String show(Object value) {
    String text = write(value);
    return text.length() <= LONGEST_SHOWN ? text : text.substring(0, LONGEST_SHOWN) + "...";
  }

  private static String write(Object value) {
    if (value instanceof String text) {
      return quote(text);
    }
    if (value instanceof List<?> list) {
      return list.stream().limit(LONGEST_SHOWN).map(Values::write).collect(joining(", ", "[", "]"));
    }
    return value instanceof Section ? "{ ... }" : value.toString();
  }
}
