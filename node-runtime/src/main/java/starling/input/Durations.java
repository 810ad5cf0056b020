package starling.input;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as people write them: {@code 250ms}, {@code 1.5 s}, {@code 10min}. */
public final class Durations {
  private record Unit(long nanos, List<String> names) {}

  /** Longest first. A bare "m" is left out: it could be minutes or a slip for "ms". */
  private static final List<Unit> UNITS =
      List.of(
          new Unit(86_400_000_000_000L, List.of("d", "day", "days")),
          new Unit(3_600_000_000_000L, List.of("h", "hr", "hrs", "hour", "hours")),
          new Unit(60_000_000_000L, List.of("min", "mins", "minute", "minutes")),
          new Unit(1_000_000_000L, List.of("s", "sec", "secs", "second", "seconds")),
          new Unit(1_000_000L, List.of("ms", "msec", "millis", "millisecond", "milliseconds")),
          new Unit(
              1_000L, List.of("us", "µs", "μs", "usec", "micros", "microsecond", "microseconds")),
          new Unit(1L, List.of("ns", "nsec", "nanos", "nanosecond", "nanoseconds")));

  private static final Pattern FORM =
      Pattern.compile("(\\d{1,20}(?:\\.\\d{0,20})?|\\.\\d{1,20})\\h*(\\p{L}+)");

  private Durations() {}

  /** A length of zero or more, in nanoseconds. */
  public static long parseNanos(String text) {
    Matcher form = FORM.matcher(text.strip());
    OptionalLong unit = form.matches() ? unitNanos(form.group(2)) : OptionalLong.empty();
    if (unit.isEmpty()) {
      throw new BadInputException(
          Quoting.quote(text)
              + " is not a duration: write a number and one of us, ms, s, min, h, d,"
              + " such as 500ms or 1.5s");
    }
    BigDecimal nanos = new BigDecimal(form.group(1)).multiply(BigDecimal.valueOf(unit.getAsLong()));
    if (nanos.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw new BadInputException(Quoting.quote(text) + " is too long: the limit is 292 years");
    }
    return nanos.setScale(0, RoundingMode.HALF_UP).longValueExact();
  }

  /** The length of a unit, by its symbol or name in any letter case. */
  public static OptionalLong unitNanos(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return UNITS.stream().filter(u -> u.names.contains(lower)).mapToLong(Unit::nanos).findFirst();
  }

  /** An exact, short text that {@link #parseNanos} reads back, if not negative. */
  public static String format(long nanos) {
    if (nanos == 0) {
      return "0s";
    }
    for (Unit unit : UNITS) {
      boolean decimal = unit.nanos <= 1_000_000_000L && Math.abs(nanos / unit.nanos) >= 1;
      if (decimal || nanos % unit.nanos == 0) {
        BigDecimal count = BigDecimal.valueOf(nanos).divide(BigDecimal.valueOf(unit.nanos));
        return count.stripTrailingZeros().toPlainString() + unit.names.get(0);
      }
    }
    throw new AssertionError("every length is a whole number of nanoseconds");
  }
}
