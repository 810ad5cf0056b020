package starling.replay.log;

import static starling.replay.log.TimeStyle.DAY_NANOS;
import static starling.replay.log.TimeStyle.SECOND_NANOS;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.input.Quoting;
import starling.table.NumberColumn;
import starling.table.Row;
import starling.table.Table;

/** Times that are plain numbers: seconds, a counter, Unix time or a spreadsheet's days. */
final class NumberTimes implements Times {
  private static final long[] UNIX_UNITS = {SECOND_NANOS, 1_000_000, 1_000, 1};

  /** The years 1995 to 2096. */
  private static final double UNIX_FROM_SECONDS = 8e8;

  private static final double UNIX_TO_SECONDS = 4e9;

  /** A spreadsheet's day numbers for 1970, and for 1995 to 2064. */
  private static final long EXCEL_1970 = 25_569;

  private static final double EXCEL_FROM = 35_000;
  private static final double EXCEL_TO = 60_000;

  /** Half the range of a long, so that differences fit too. */
  private static final BigDecimal LARGEST_NANOS = new BigDecimal("4500000000000000000");

  private static final long COUNTER_RANGE = 1L << 32;

  private final Table table;
  private final int column;
  private final LogOptions options;
  private final NumberColumn numbers;
  private final long[] unixRows = new long[UNIX_UNITS.length];
  private long rows;
  private long excelRows;

  /** Rows that, read as days, fall on a whole second. Seconds with long fractions would not. */
  private long roundExcelRows;

  private boolean longFractions;
  private long unitNanos = SECOND_NANOS;
  private boolean assumed;
  private TimeStyle style = TimeStyle.SECONDS;

  NumberTimes(Table table, int column, LogOptions options) {
    this.table = table;
    this.column = column;
    this.options = options;
    numbers = new NumberColumn(table, column);
  }

  @Override
  public void observe(Row row) {
    String plain = numbers.plain(row);
    if (plain == null) {
      return;
    }
    numbers.observe(row);
    double value = Double.parseDouble(plain);
    rows++;
    if (value >= EXCEL_FROM && value <= EXCEL_TO) {
      excelRows++;
      double seconds = value * 86_400;
      boolean round =
          Math.abs(Math.IEEEremainder(seconds, 1)) < 0.02
              || Math.abs(Math.IEEEremainder(seconds, 60)) < 0.5;
      roundExcelRows += round ? 1 : 0;
      longFractions |= plain.length() > "45000.1234".length();
    }
    for (int i = 0; i < UNIX_UNITS.length; i++) {
      double seconds = value * UNIX_UNITS[i] / SECOND_NANOS;
      unixRows[i] += seconds >= UNIX_FROM_SECONDS && seconds <= UNIX_TO_SECONDS ? 1 : 0;
    }
  }

  @Override
  public void settle(Consumer<String> notes) {
    numbers.settle(options.decimalMark(), LogOpener.DECIMAL_FIX, notes);
    String header = table.header().get(column).toLowerCase(Locale.ROOT);
    String stated = options.timeUnit;
    boolean spreadsheet =
        rows > 0
            && excelRows == rows
            && (header.contains("date") || (rows > 2 && roundExcelRows == rows && longFractions));
    if (stated == null ? spreadsheet : stated.equalsIgnoreCase("excel")) {
      unitNanos = DAY_NANOS;
      style = TimeStyle.LOCAL;
      return;
    }
    OptionalLong unit = stated == null ? writtenUnit() : Durations.unitNanos(stated);
    unitNanos = unit.orElse(SECOND_NANOS);
    for (int i = 0; i < UNIX_UNITS.length; i++) {
      if (2 * unixRows[i] >= rows && (unit.isEmpty() || unitNanos == UNIX_UNITS[i])) {
        unitNanos = UNIX_UNITS[i];
        style = TimeStyle.UNIX;
      }
    }
    assumed = unit.isEmpty() && style == TimeStyle.SECONDS;
  }

  /** A unit in the cells, or at the end of a header such as time_us, timeMs or "Time (min)". */
  private OptionalLong writtenUnit() {
    String[] words = TimeColumns.words(table.header().get(column));
    OptionalLong unit = Durations.unitNanos(numbers.unit());
    return unit.isPresent() || words.length == 0
        ? unit
        : Durations.unitNanos(words[words.length - 1]);
  }

  /**
   * Where seconds were only assumed, takes the unit in which the rows are a stated period apart.
   *
   * @return whether the unit changed
   */
  boolean fitUnit(long intervalNanos, long periodNanos) {
    for (int i = 1; assumed && i < UNIX_UNITS.length; i++) {
      double interval = (double) intervalNanos * UNIX_UNITS[i] / SECOND_NANOS;
      if (Math.abs(interval / periodNanos - 1) < 0.1) {
        unitNanos = UNIX_UNITS[i];
        assumed = false;
        return true;
      }
    }
    return false;
  }

  @Override
  public Cursor cursor(int nodes) {
    long[] previous = new long[nodes];
    Arrays.fill(previous, Stamp.NONE);
    boolean counter = style == TimeStyle.SECONDS && unitNanos < SECOND_NANOS;
    return (row, node) -> {
      long nanos = written(row);
      if (nanos != Stamp.NONE && counter) {
        nanos = unwrapped(nanos, previous[node]);
        previous[node] = nanos;
      }
      return nanos;
    };
  }

  /** A 32-bit microsecond counter starts again every 72 minutes. */
  private long unwrapped(long nanos, long previous) {
    long range = COUNTER_RANGE * unitNanos;
    if (previous <= nanos || nanos < 0 || nanos >= range) {
      return nanos;
    }
    long later = nanos + (previous - nanos + range / 2) / range * range;
    return Math.abs(later - previous) < range / 16 ? later : nanos + previous / range * range;
  }

  private long written(Row row) {
    String plain = numbers.plain(row);
    if (plain == null || plain.equals("NaN") || plain.endsWith("Infinity")) {
      return Stamp.NONE;
    }
    BigDecimal value = new BigDecimal(plain);
    if (style == TimeStyle.LOCAL) {
      value = value.subtract(BigDecimal.valueOf(EXCEL_1970));
    }
    value = value.multiply(BigDecimal.valueOf(unitNanos));
    if (value.abs().compareTo(LARGEST_NANOS) > 0) {
      throw new BadInputException(
          "%s line %d: the time %s is over a century, in %s. If the unit is wrong, give --time-unit."
              .formatted(table.name(), row.line(), Quoting.quote(text(row)), unitName()));
    }
    // A spreadsheet's days are good to a millisecond at best.
    int scale = style != TimeStyle.LOCAL ? 0 : roundExcelRows == rows ? -9 : -6;
    return value.setScale(scale, RoundingMode.HALF_UP).longValue();
  }

  private String unitName() {
    return Durations.format(unitNanos).substring(1);
  }

  @Override
  public Set<String> flagsUsed() {
    return numbers.isDoubtful() ? Set.of("--time-unit", "--decimal") : Set.of("--time-unit");
  }

  @Override
  public TimeStyle style() {
    return style;
  }

  @Override
  public String text(Row row) {
    return row.cell(column);
  }

  @Override
  public String description() {
    String form =
        switch (style) {
          case LOCAL -> "a spreadsheet's day numbers";
          case UNIX -> "Unix time in " + unitName();
          default ->
              assumed
                  ? "plain numbers taken as seconds (--time-unit changes that)"
                  : "plain numbers in " + unitName();
        };
    return "time from " + Quoting.quote(table.header().get(column)) + ", " + form;
  }
}
