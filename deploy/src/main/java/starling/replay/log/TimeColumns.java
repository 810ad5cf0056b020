package starling.replay.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import starling.table.BadInputException;
import starling.table.Cells;
import starling.table.ColumnNames;
import starling.table.Row;
import starling.table.Table;

/** Finds the columns that hold a log's time, by what is in them and then by their names. */
final class TimeColumns {
  private static final Set<String> CLEAR_NAMES =
      Set.of(
          "time",
          "timestamp",
          "datetime",
          "date",
          "epoch",
          "unix",
          "unixtime",
          "elapsed",
          "uptime",
          "millis",
          "micros",
          "zeit",
          "temps",
          "tiempo",
          "tempo");

  /** These may also be readings (T for temperature), so they must rise from row to row. */
  private static final Set<String> DOUBTFUL_NAMES =
      Set.of(
          "t",
          "ts",
          "s",
          "sec",
          "secs",
          "second",
          "seconds",
          "ms",
          "us",
          "milliseconds",
          "microseconds",
          "minute",
          "minutes",
          "hour",
          "hours",
          "day",
          "days");

  private static final List<String> DATE_PARTS =
      List.of("year", "month", "day", "hour", "minute", "second");

  private final Table table;
  private final List<Row> rows;
  private final Set<Integer> taken;

  /** {@code taken} are the columns that have another use. */
  TimeColumns(Table table, Set<Integer> taken) {
    this.table = table;
    this.rows = table.firstRows();
    this.taken = taken;
  }

  /** The time columns, date first; none if the log has no time. */
  int[] find(List<String> stated) {
    if (stated.equals(List.of("none")) && table.find("none").isEmpty()) {
      return new int[0];
    } else if (!stated.isEmpty()) {
      int[] columns = stated.stream().mapToInt(table::column).toArray();
      boolean swapped = columns.length == 2 && isClock(columns[0]) && isDate(columns[1]);
      return swapped && !isClock(columns[1]) ? new int[] {columns[1], columns[0]} : columns;
    }
    OptionalInt whole = first(c -> isDate(c) && mostly(s -> s.clockNanos() > 0, c));
    OptionalInt date = first(this::isDate);
    OptionalInt clock = first(c -> isClock(c) && !date.equals(OptionalInt.of(c)));
    if (whole.isPresent()) {
      return new int[] {whole.getAsInt()};
    } else if (date.isPresent() && clock.isPresent()) {
      return new int[] {date.getAsInt(), clock.getAsInt()};
    } else if (date.isPresent()) {
      return besideDate(date.getAsInt());
    }
    return clock.isPresent() ? new int[] {clock.getAsInt()} : byName();
  }

  /** Whether these columns hold dates or times of day, not plain numbers. */
  boolean holdStamps(int[] columns) {
    return columns.length > 1 || isDate(columns[0]) || isClock(columns[0]);
  }

  private int[] besideDate(int date) {
    OptionalInt number =
        first(c -> c != date && (isNamed(c, CLEAR_NAMES) || isNamed(c, Set.of("hour"))));
    if (number.isEmpty() || mostly(stamp -> stamp.clockNanos() == 0, date)) {
      return new int[] {date};
    } else if (isNamed(number.getAsInt(), Set.of("hour"))) {
      return new int[] {date, number.getAsInt()};
    }
    throw new BadInputException(
        "%s: the time could be in %s, in %s or in both. Say which with --time."
            .formatted(
                table.name(),
                Cells.quote(table.header().get(date)),
                Cells.quote(table.header().get(number.getAsInt()))));
  }

  private int[] byName() {
    List<Integer> parts = new ArrayList<>();
    for (String part : DATE_PARTS) {
      OptionalInt column = table.find(part);
      if (column.isEmpty()) {
        break;
      }
      parts.add(column.getAsInt());
    }
    if (parts.size() >= 3) {
      return parts.stream().mapToInt(Integer::intValue).toArray();
    }
    OptionalInt found = first(c -> CLEAR_NAMES.contains(ColumnNames.stem(table.header().get(c))));
    if (found.isEmpty()) {
      found = first(c -> (isNamed(c, CLEAR_NAMES) || isNamed(c, DOUBTFUL_NAMES)) && rises(c));
    }
    return found.stream().toArray();
  }

  private OptionalInt first(IntPredicate test) {
    return IntStream.range(0, table.header().size())
        .filter(column -> !taken.contains(column) && test.test(column))
        .findFirst();
  }

  private boolean isNamed(int column, Set<String> names) {
    String[] words = words(table.header().get(column));
    boolean temperature = table.header().get(column).matches("T\\b.*(?<!s.)|T_.*");
    return words.length > 0
        && !temperature
        && (names.contains(words[0])
            || Arrays.stream(words).anyMatch(w -> w.startsWith("time") && names.contains(w)));
  }

  /** Whether nine in ten of the first rows go forward, by their digits, and some do. */
  private boolean rises(int column) {
    int up = 0;
    int down = 0;
    double previous = Double.NaN;
    for (Row row : rows) {
      String cell = row.cell(column).replace(',', '.');
      if (cell.matches("-?\\d+(\\.\\d*)?([eE][-+]?\\d+)?")) {
        double value = Double.parseDouble(cell);
        up += value > previous ? 1 : 0;
        down += value < previous ? 1 : 0;
        previous = value;
      }
    }
    return up > 0 && (down <= 1 || down * 9 <= up) && up > down;
  }

  private boolean isDate(int column) {
    // Digits alone, as in 20240131, may be a counter that happens to start like a date.
    boolean digits = rows.stream().allMatch(row -> row.cell(column).matches("[\\d]*([.,]\\d*)?"));
    if (digits
        && !rows.stream().allMatch(row -> row.cell(column).matches("\\d{8}|\\d{12}|\\d{14}"))) {
      return false;
    }
    Predicate<Stamp> dated =
        stamp ->
            Arrays.stream(DateOrder.values())
                .anyMatch(o -> o != DateOrder.TIME_OF_DAY && stamp.nanos(o) != Stamp.NONE);
    return digits ? !rows.isEmpty() && count(dated, column) == rows.size() : mostly(dated, column);
  }

  private boolean isClock(int column) {
    return mostly(stamp -> stamp.nanos(DateOrder.TIME_OF_DAY) != Stamp.NONE, column);
  }

  private boolean mostly(Predicate<Stamp> test, int column) {
    long filled = rows.stream().filter(row -> !Cells.isMissing(row.cell(column))).count();
    long count = count(test, column);
    return count > 0 && 2 * count >= filled;
  }

  private long count(Predicate<Stamp> test, int column) {
    return rows.stream()
        .map(row -> Stamp.of(row.cell(column)))
        .filter(stamp -> stamp != null && test.test(stamp))
        .count();
  }

  /** The words of a header in lower case: time and ms, for timeMs or "Time (ms)". */
  static String[] words(String header) {
    return Arrays.stream(header.split("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toArray(String[]::new);
  }

  /** The cells of the time columns as one text; empty if any of them is. */
  static String text(Row row, int[] columns) {
    String text = row.cell(columns[0]);
    for (int i = 1; i < columns.length; i++) {
      if (text.isEmpty() || row.cell(columns[i]).isEmpty()) {
        return "";
      }
      // A spreadsheet may write a date that has its own column with a time of midnight.
      boolean midnight = i == 1 && text.endsWith(":00");
      text =
          (midnight ? text.replaceFirst("[ T]0?0:00(:00)?$", "") : text)
              + " "
              + row.cell(columns[i]);
    }
    return text;
  }
}
