package starling.report;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import starling.replay.log.ReadingLog;
import starling.replay.log.TimeStyle;

/** Axes of time, whose values are seconds: ticks fall on round clock times and dates. */
final class TimeAxis {
  private static final long DAY = 86_400;
  private static final long[] STRIDES = {
    1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY,
    2 * DAY, 4 * DAY, 7 * DAY, 14 * DAY
  };
  private static final int[] MONTH_STRIDES = {1, 2, 3, 6, 12, 24, 60, 120, 240, 600};

  private static final int MOST_TICKS = 6;

  /** Times with seconds take more room. */
  private static final int MOST_LONG_TICKS = 4;

  /** A unit for time that is counted from a start. */
  enum Unit {
    SECOND("s", 1),
    MINUTE("min", 60),
    HOUR("h", 3600),
    DAY("days", 86_400);

    final String symbol;
    final double seconds;

    Unit(String symbol, double seconds) {
      this.symbol = symbol;
      this.seconds = seconds;
    }

    static Unit suiting(double spanSeconds) {
      if (spanSeconds <= 3000) {
        return SECOND;
      }
      return spanSeconds <= 5 * HOUR.seconds ? MINUTE : spanSeconds <= 5 * DAY.seconds ? HOUR : DAY;
    }
  }

  private TimeAxis() {}

  /** The time of a step, for a sentence. */
  static String moment(ReadingLog log, long step) {
    return switch (log.timeStyle()) {
      case SECONDS -> log.timeText(step) + " s";
      case UNIX -> TimeStyle.UTC.text(log.timeNanos(step));
      default -> log.timeText(step);
    };
  }

  static ChartAxis of(TimeStyle style, double from, double to) {
    if (style == TimeStyle.SECONDS) {
      return ChartAxis.exact("time (s)", from, to);
    }
    String zone = style == TimeStyle.UTC || style == TimeStyle.UNIX ? " (UTC)" : "";
    String start =
        format(from, style == TimeStyle.TIME_OF_DAY ? "HH:mm:ss" : "d MMM uuuu HH:mm:ss");
    if (to - from < 3) {
      double whole = Math.floor(from);
      ChartAxis seconds = ChartAxis.exact("", from - whole, to - whole);
      List<ChartAxis.Tick> ticks =
          seconds.ticks().stream()
              .map(t -> new ChartAxis.Tick(whole + t.value(), t.label()))
              .toList();
      return new ChartAxis(
          "seconds after " + start + zone,
          whole + seconds.low(),
          whole + seconds.high(),
          false,
          ticks);
    }
    long stride =
        LongStream.of(STRIDES)
            .filter(s -> (to - from) / s <= (s < 60 ? MOST_LONG_TICKS : MOST_TICKS))
            .findFirst()
            .orElse(0);
    List<ChartAxis.Tick> ticks = stride == 0 ? months(from, to) : clock(from, to, stride, style);
    return new ChartAxis(
        "time" + zone + ", from " + start.replaceFirst(":00$", ""), from, to, false, ticks);
  }

  private static List<ChartAxis.Tick> clock(double from, double to, long stride, TimeStyle style) {
    List<ChartAxis.Tick> ticks = new ArrayList<>();
    for (double at = Math.ceil(from / stride) * stride; at <= to; at += stride) {
      boolean date = at % DAY == 0 && stride >= 60 && style != TimeStyle.TIME_OF_DAY;
      ticks.add(
          new ChartAxis.Tick(at, format(at, date ? "d MMM" : stride < 60 ? "HH:mm:ss" : "HH:mm")));
    }
    return ticks;
  }

  private static List<ChartAxis.Tick> months(double from, double to) {
    int stride = MONTH_STRIDES[0];
    for (int i = 1;
        i < MONTH_STRIDES.length && (to - from) / (30.5 * DAY * stride) > MOST_TICKS;
        i++) {
      stride = MONTH_STRIDES[i];
    }
    List<ChartAxis.Tick> ticks = new ArrayList<>();
    LocalDate month = LocalDate.of(dateTime(from).getYear() / 50 * 50, 1, 1);
    for (double at = from - 1; at <= to; month = month.plusMonths(stride)) {
      at = (double) month.toEpochDay() * DAY;
      if (at >= from && at <= to) {
        ticks.add(new ChartAxis.Tick(at, format(at, month.getMonthValue() == 1 ? "uuuu" : "MMM")));
      }
    }
    return ticks;
  }

  private static LocalDateTime dateTime(double seconds) {
    return LocalDateTime.ofEpochSecond((long) Math.floor(seconds), 0, ZoneOffset.UTC);
  }

  private static String format(double seconds, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(dateTime(seconds));
  }
}
