package starling.replay.format;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line as a serial monitor or an MQTT client saved it.
 *
 * @param time what the capturing program put in front, or nothing
 * @param arrow whether an arrow follows the time, as in the Arduino IDE and PlatformIO
 * @param text what the device sent
 */
record CapturedLine(String time, boolean arrow, String text) {
  /** The column that holds {@link #time}. */
  static final String TIME_COLUMN = "capture_time";

  /** Seconds to nanoseconds since 1970. */
  static final String UNIX_TIME = "[12]\\d{9}(?:\\d{3}){0,3}(?:\\.\\d{1,9})?";

  private static final Pattern PREFIX =
      Pattern.compile(
          "\\h*+\\[?((?:(?:\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}|\\p{L}{3} +\\d\\d?,? \\d{4})[T ])?"
              + "\\d\\d?:\\d\\d:\\d\\d(?:[.:]\\d{1,9}|,\\d{3}(?= ))?(?: ?[AP]M)?(?:Z|[-+]\\d\\d:?\\d\\d)?|"
              + UNIX_TIME
              + ")(?:\\]?\\h*+(-?>)|\\]:?|[\\h,;|]|: )\\h*+");
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*m");

  static CapturedLine of(String line) {
    String plain = line.indexOf('\033') < 0 ? line : COLOUR.matcher(line).replaceAll("");
    Matcher prefix = PREFIX.matcher(plain);
    return prefix.lookingAt()
        ? new CapturedLine(
            prefix.group(1), prefix.group(2) != null, plain.substring(prefix.end()).strip())
        : new CapturedLine("", false, plain.strip());
  }

  boolean hasDigits() {
    return text.chars().anyMatch(Character::isDigit);
  }
}
