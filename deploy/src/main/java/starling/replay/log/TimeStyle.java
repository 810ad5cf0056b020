package starling.replay.log;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** What a log's times count from, which decides how they are written. */
public enum TimeStyle {
  /** Seconds from a start that the log does not state. */
  SECONDS,
  /** Plain numbers that count from 1970. */
  UNIX,
  /** Hours, minutes and seconds with no date. */
  TIME_OF_DAY,
  /** Dates with no zone. */
  LOCAL,
  UTC;

  static final long SECOND_NANOS = 1_000_000_000L;
  static final long HOUR_NANOS = 3600 * SECOND_NANOS;
  static final long DAY_NANOS = 24 * HOUR_NANOS;

  /** ISO 8601 for dates and times of day, and seconds for plain numbers. */
  public String text(long nanos) {
    return switch (this) {
      case SECONDS, UNIX -> BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
      case TIME_OF_DAY ->
          DateTimeFormatter.ISO_LOCAL_TIME.format(
              LocalTime.ofNanoOfDay(Math.floorMod(nanos, DAY_NANOS)));
      case LOCAL -> DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(dateTime(nanos));
      case UTC -> DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(dateTime(nanos)) + "Z";
    };
  }

  static LocalDateTime dateTime(long nanos) {
    return LocalDateTime.ofInstant(Instant.ofEpochSecond(0, nanos), ZoneOffset.UTC);
  }
}
