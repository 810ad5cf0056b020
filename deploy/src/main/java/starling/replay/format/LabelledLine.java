package starling.replay.format;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import starling.table.Cells;

/**
 * A line such as {@code temp: 23.1 C, hum=50}, taken apart.
 *
 * @param kind its text up to the first value, by which lines from one print statement are known
 * @param time when it was captured, or nothing
 * @param fields the values by label, in order
 */
record LabelledLine(String kind, String time, Map<String, String> fields) {
  /** The column of a number that starts the line with no label. */
  static final String PREFIX_COLUMN = "prefix";

  private static final int LONGEST = 4096;
  private static final String WORD = "[\\p{L}\\p{N}_./%°()\\[\\]-]{1,40}+";
  private static final String LABEL =
      "(?<![\\p{L}\\p{N}_.])(?=\\p{L})" + WORD + "(?: " + WORD + "){0,3}";
  private static final String TIME =
      "(?:\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}[T ])?\\d\\d?:\\d\\d[-+\\d:.Z]*+";
  private static final String NUMBER = "[-+]?\\.?\\d(?:[\\d.,]{0,60}\\d)?(?:[eE][-+]?\\d{1,3})?";

  /** After a space, only a known unit is one: any other word starts the next label. */
  private static final String UNIT =
      "[\\p{L}°*%][\\p{L}°%/²³]{0,7}+| (?:[°*%][\\p{L}]{0,2}|deg(?:rees)? ?[CF]?|[CFKVAWgms]|[hk]?Pa|mbar"
          + "|pp[mb]|m[VAWms]|cm|k[gW]|k?Wh|lu?x|dBm?|Hz|rpm|[\\p{L}]{1,3}/[\\p{L}]\\^?[23²³]?)";

  private static final Pattern PAIR =
      Pattern.compile(
          "(%s)\\h*+[:=]\\h*+(?:(%s)|(?>(%s))(%s)?(?![\\p{L}\\p{N}]|\\.\\d|[-/]\\d|\\h*[:=])|\"([^\"]*+)\"|([^\\h,;|:=]++)(?!\\h*[:=]))"
              .formatted(LABEL, TIME, NUMBER, UNIT));

  /** InfluxDB's line protocol ends with the time. */
  private static final Pattern TRAILING_TIME = Pattern.compile(" (" + CapturedLine.UNIX_TIME + ")");

  private static final Pattern LEADING_NUMBER =
      Pattern.compile("\\[? *(\\d[\\d.]*+)[\\]:]?[\\h,;]+");
  private static final Pattern COUNTER = Pattern.compile("[(\\[] *[\\d.]+[)\\]]");

  /** Null if the line has no labelled value. */
  static @Nullable LabelledLine of(CapturedLine line) {
    String text = line.text();
    Matcher pair = PAIR.matcher(text);
    if (text.length() > LONGEST
        || (text.indexOf(':') < 0 && text.indexOf('=') < 0)
        || !pair.find()) {
      return null;
    }
    Map<String, String> fields = new LinkedHashMap<>();
    Matcher leading = LEADING_NUMBER.matcher(text).region(0, pair.start());
    boolean prefixed = leading.lookingAt();
    String kind = text.substring(prefixed ? leading.end() : 0, pair.end(1));
    int end;
    do {
      String label = pair.group(1);
      for (int copy = 2; fields.containsKey(label); copy++) {
        label = pair.group(1) + " " + copy;
      }
      fields.put(label, value(pair));
      end = pair.end();
    } while (pair.find());
    if (prefixed) {
      fields.putIfAbsent(PREFIX_COLUMN, leading.group(1));
    }
    Matcher trailing = TRAILING_TIME.matcher(text).region(end, text.length());
    String time = trailing.matches() ? trailing.group(1) : line.time();
    return new LabelledLine(COUNTER.matcher(kind).replaceAll("").strip(), time, fields);
  }

  private static String value(Matcher pair) {
    if (pair.group(3) == null) {
      return pair.group(pair.group(2) != null ? 2 : pair.group(5) != null ? 5 : 6);
    }
    String withUnit =
        pair.group(3) + (pair.group(4) == null ? "" : pair.group(4).replace('*', '°'));
    return Cells.isNumber(withUnit) ? withUnit : pair.group(3);
  }
}
