package starling.replay.log;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.input.Quoting;
import starling.replay.format.LogFile;
import starling.table.DecimalMark;

/** The arguments that say how to read a log: a picocli mixin. */
public final class LogOptions {
  @Parameters(
      index = "0",
      paramLabel = "DATA.csv",
      description = "The log: CSV, JSON Lines, a serial capture or .xlsx; - for stdin.")
  String file = "";

  @Option(
      names = "--value",
      split = ",",
      paramLabel = "COL",
      description = "The columns of readings, by name or number.")
  List<String> values = new ArrayList<>();

  @Option(
      names = "--time",
      split = ",",
      paramLabel = "COL",
      description = "The time column, or the date and time columns, or none. Default: found.")
  List<String> time = new ArrayList<>();

  @Option(
      names = "--node",
      paramLabel = "COL",
      description = "The column that names each row's node, or none. Default: one called node.")
  @Nullable String node;

  @Option(
      names = "--node-columns",
      split = ",",
      paramLabel = "COL",
      description = "For a log with one column per node. --value then names the quantity.")
  List<String> nodeColumns = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "COL=VALUE",
      description = "Reads only the rows with this value. May be repeated.")
  List<String> where = new ArrayList<>();

  @Option(
      names = "--hold",
      description = "For a log written only on change: each value lasts until the next row.")
  boolean hold;

  @Option(
      names = "--angles",
      split = ",",
      paramLabel = "COL",
      description = "Those of --value that are directions in degrees, and wrap.")
  List<String> angles = new ArrayList<>();

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of an .xlsx workbook. Default: the first that has the columns.")
  @Nullable String sheet;

  @Option(
      names = "--period",
      paramLabel = "P",
      description = "The length of a step, such as 100ms, 1s or 10min. Default: found.")
  private @Nullable String period;

  @Option(
      names = "--missing",
      paramLabel = "V",
      description = "A value that stands for no reading, such as -200. May be repeated.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "Of times that are plain numbers: ns, us, ms, s, min, h, d or excel.")
  @Nullable String timeUnit;

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      description = "How to read 01/02/03: day-first, month-first, year-first or time-of-day.")
  private @Nullable String dates;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of local times that follow summer time, such as Europe/Rome.")
  private @Nullable String zone;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "How to read 1,234 and 1.234: the decimal mark is a point or a comma.")
  private @Nullable String decimal;

  @Option(
      names = "--clock-jumps",
      paramLabel = "HOW",
      description = "Where the clock jumps: join the stretches, or keep the times as written.")
  private @Nullable String clockJumps;

  /** The columns given with {@code --value}; empty if there were none. */
  public List<String> valueColumns() {
    return List.copyOf(values);
  }

  /** Whether the log has a column for each node. */
  public boolean hasNodeColumns() {
    return !nodeColumns.isEmpty();
  }

  /** Whether {@code --period} was given. */
  public boolean hasPeriod() {
    return period != null;
  }

  /** The log's name, for titles and messages. */
  public String fileName() {
    return file.equals("-") ? "standard input" : file;
  }

  /**
   * Reads the log through, and refuses it now if anything is wrong or ambiguous.
   *
   * @param fallbackPeriodNanos the period to use without {@code --period}; 0 to find it
   * @param columns the columns to read; empty for those of {@code --value}
   * @param notes is told what was decided, and what was skipped
   * @throws BadInputException with the cause, and the flag that settles it
   */
  public ReadingLog open(long fallbackPeriodNanos, List<String> columns, Consumer<String> notes) {
    // A mistyped flag is refused before a long file is read, even if this file has no use for it.
    periodNanos();
    dateOrder();
    decimalMark();
    jumpPolicy();
    zoneId();
    if (timeUnit != null
        && !timeUnit.equalsIgnoreCase("excel")
        && Durations.unitNanos(timeUnit).isEmpty()) {
      throw new BadInputException(
          "--time-unit "
              + Quoting.quote(timeUnit)
              + " is not one of ns, us, ms, s, min, h, d, excel");
    }
    LogFile source = LogFile.of(file);
    try {
      return new LogOpener(this, source, columns.isEmpty() ? values : columns, notes)
          .open(fallbackPeriodNanos);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** Whether the user said that all rows are one node's. */
  boolean hasOneNode() {
    return "none".equals(node);
  }

  /** The stated period, or 0. */
  long periodNanos() {
    if (period == null) {
      return 0;
    }
    long nanos;
    try {
      nanos = Durations.parseNanos(period.matches("[\\d.]+") ? period + "s" : period);
    } catch (BadInputException e) {
      throw new BadInputException("--period: " + e.getMessage());
    }
    if (nanos == 0) {
      throw new BadInputException("--period must be longer than zero");
    }
    return nanos;
  }

  @Nullable DateOrder dateOrder() {
    return choice("--dates", dates, DateOrder.values());
  }

  @Nullable DecimalMark decimalMark() {
    return choice("--decimal", decimal, DecimalMark.values());
  }

  ClockJumps.@Nullable Policy jumpPolicy() {
    return choice("--clock-jumps", clockJumps, ClockJumps.Policy.values());
  }

  @Nullable ZoneId zoneId() {
    try {
      return zone == null ? null : ZoneId.of(zone);
    } catch (DateTimeException e) {
      throw new BadInputException(
          "--zone " + zone + " is not a zone such as Europe/Rome or +02:00");
    }
  }

  /** How a choice is written on the command line. */
  static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static <E extends Enum<E>> @Nullable E choice(
      String flag, @Nullable String typed, E[] all) {
    if (typed == null) {
      return null;
    }
    List<String> words = new ArrayList<>();
    for (E choice : all) {
      if (word(choice).equalsIgnoreCase(typed)) {
        return choice;
      }
      words.add(word(choice));
    }
    throw new BadInputException(
        "%s %s is not one of %s".formatted(flag, Quoting.quote(typed), String.join(", ", words)));
  }
}
