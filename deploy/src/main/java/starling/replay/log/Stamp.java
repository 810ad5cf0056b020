package starling.replay.log;

import static starling.replay.log.TimeStyle.DAY_NANOS;
import static starling.replay.log.TimeStyle.HOUR_NANOS;
import static starling.replay.log.TimeStyle.SECOND_NANOS;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, taken apart before the order of the date's fields is known.
 *
 * @param date its three fields as written, or none
 * @param dotted whether points stand between them
 * @param clockNanos the time of day, or {@link #NONE}
 * @param offsetNanos how far the zone is ahead of UTC, or {@link #NONE}
 * @param wrapNanos for a time with no date, the length after which the clock starts again
 */
record Stamp(List<String> date, boolean dotted, long clockNanos, long offsetNanos, long wrapNanos) {
  static final long NONE = Long.MIN_VALUE;

  /** Nanoseconds from 1970 fit in a long for these years, with room for differences. */
  static final int FIRST_YEAR = 1890;

  static final int LAST_YEAR = 2170;

  private static final int LONGEST = 80;
  private static final int CENTURY_PIVOT = 69;
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?";
  private static final Pattern DATE =
      Pattern.compile(
          WEEKDAY
              + "(\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/. ]) *(\\d\\d?|[a-z]{3,9})(?:st|nd|rd|th)?"
              + "[-/., ] *(\\d{4}|\\d\\d?)\\.?(?:(?:t|,? +(?:at |- )?|[_:-])(.+))?");
  private static final Pattern COMPACT_DATE =
      Pattern.compile("(\\d{4})()(\\d\\d)(\\d\\d)(?:[t_ -]?(\\d.+))?");
  private static final String ZONE =
      " *(?:([ap])\\.?m\\.?)? *(?:(z|utc|gmt)|[a-z]{2,3}t)? *(?:([-+])(\\d\\d?):?(\\d\\d)?)?"
          + "(?: utc|\\[.*])?";
  private static final Pattern CLOCK =
      Pattern.compile("(\\d{1,4})(?:([:. -])(\\d\\d?)(?:\\2(\\d\\d?))?(?:[.,:](\\d+))?)?" + ZONE);
  private static final Pattern COMPACT_CLOCK =
      Pattern.compile("(\\d\\d)()(\\d\\d)(\\d\\d)?(?:[.,](\\d+))?" + ZONE);

  /** As the date command prints it: the year comes after the time. */
  private static final Pattern YEAR_LAST =
      Pattern.compile(WEEKDAY + "([a-z]{3} +\\d\\d?) (\\d\\d:.*) (\\d{4})");

  /** Null if the text is neither a date nor a time of day. */
  static @Nullable Stamp of(String cell) {
    if (cell.length() > LONGEST || cell.isEmpty()) {
      return null;
    }
    String text =
        cell.toLowerCase(Locale.ROOT).replace((char) 0x202F, ' ').replace((char) 0xA0, ' ');
    if (text.startsWith("[") && text.endsWith("]")) {
      text = text.substring(1, text.length() - 1);
    } else if (Character.isLetter(text.charAt(0))) {
      text = YEAR_LAST.matcher(text).replaceFirst("$1 $3 $2");
    }
    Matcher date = DATE.matcher(text);
    if (date.matches() || date.usePattern(COMPACT_DATE).matches()) {
      List<String> fields = List.of(date.group(1), date.group(3), date.group(4));
      boolean dotted = date.group(2).equals(".");
      return date.group(5) == null
          ? new Stamp(fields, dotted, NONE, NONE, DAY_NANOS)
          : withClock(fields, dotted, date.group(5));
    }
    boolean clock = text.contains(":") || text.matches("\\d\\d?\\.\\d\\d\\.\\d\\d[.,]\\d+");
    return clock ? withClock(List.of(), false, text) : null;
  }

  private static @Nullable Stamp withClock(List<String> date, boolean dotted, String text) {
    Matcher clock = COMPACT_CLOCK.matcher(text);
    if ((date.isEmpty() || !clock.matches()) && !clock.usePattern(CLOCK).matches()) {
      return null;
    }
    long hour = number(clock.group(1));
    long minute = number(clock.group(3));
    long second = number(clock.group(4));
    long fraction =
        clock.group(5) == null ? 0 : number((clock.group(5) + "00000000").substring(0, 9));
    long wrap = DAY_NANOS;
    if (clock.group(4) == null && clock.group(5) != null) {
      // Spreadsheets show a time with decimals as minutes and seconds alone.
      if (!date.isEmpty() || hour > 59) {
        return null;
      }
      second = minute;
      minute = hour;
      hour = 0;
      wrap = HOUR_NANOS;
    }
    if (clock.group(6) != null && hour <= 12) {
      hour = hour % 12 + (clock.group(6).equals("p") ? 12 : 0);
    }
    if (minute > 59 || second > 60 || (hour > 24 && !date.isEmpty())) {
      return null;
    }
    long nanos = ((hour * 60 + minute) * 60 + second) * SECOND_NANOS + fraction;
    return new Stamp(date, dotted, nanos, offset(clock), wrap);
  }

  private static long offset(Matcher clock) {
    if (clock.group(8) == null) {
      return clock.group(7) == null ? NONE : 0;
    }
    long nanos = (number(clock.group(9)) * 60 + number(clock.group(10))) * 60 * SECOND_NANOS;
    return clock.group(8).equals("-") ? -nanos : nanos;
  }

  /**
   * Nanoseconds from 1970 or from midnight, or {@link #NONE} if it cannot be read in this order.
   */
  long nanos(DateOrder order) {
    if (date.isEmpty()) {
      return order == DateOrder.TIME_OF_DAY ? clockNanos - (zoned() ? offsetNanos : 0) : NONE;
    }
    String a = date.get(0);
    String b = date.get(1);
    String c = date.get(2);
    // Nobody writes the month first with points between the numbers.
    long day =
        switch (order) {
          case DAY_FIRST -> midnight(c, b, a);
          case MONTH_FIRST -> dotted && !isName(a) ? NONE : midnight(c, a, b);
          case YEAR_FIRST -> midnight(a, b, c);
          case TIME_OF_DAY -> dotted && clockNanos == NONE ? dottedClock(a, b, c) : NONE;
        };
    return day == NONE || clockNanos == NONE ? day : day + clockNanos - (zoned() ? offsetNanos : 0);
  }

  boolean zoned() {
    return offsetNanos != NONE;
  }

  private static long dottedClock(String hour, String minute, String second) {
    if (isName(hour) || isName(minute) || second.length() != 2 || minute.length() != 2) {
      return NONE;
    }
    return number(hour) > 23 || number(minute) > 59 || number(second) > 59
        ? NONE
        : ((number(hour) * 60 + number(minute)) * 60 + number(second)) * SECOND_NANOS;
  }

  private static long midnight(String yearText, String monthText, String dayText) {
    if (isName(yearText) || isName(dayText) || dayText.length() > 2 || yearText.length() % 2 == 1) {
      return NONE;
    }
    int year = (int) number(yearText);
    if (yearText.length() == 2) {
      year += year < CENTURY_PIVOT ? 2000 : 1900;
    }
    int month = month(monthText);
    int day = (int) number(dayText);
    if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > 12 || day < 1) {
      return NONE;
    }
    return day > Month.of(month).length(Year.isLeap(year))
        ? NONE
        : LocalDate.of(year, month, day).toEpochDay() * DAY_NANOS;
  }

  private static int month(String text) {
    if (!isName(text)) {
      return (int) number(text);
    }
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, text, 0, text.length())) {
        return month.getValue();
      }
    }
    return 0;
  }

  private static boolean isName(String field) {
    return field.charAt(0) > '9';
  }

  private static long number(@Nullable String digits) {
    return digits == null ? 0 : Long.parseLong(digits);
  }
}
