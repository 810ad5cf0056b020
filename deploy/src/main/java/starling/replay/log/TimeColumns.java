package starling.replay.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.table.Cells;
import starling.table.ColumnNames;
import starling.table.Row;
import starling.table.Table;

/** Finds the columns that hold a log's time, by what is in them, how it moves, and their names. */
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
          "tst",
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

  /** Words in the name of a column that says when something happened within a row's interval. */
  private static final Pattern EVENT =
      Pattern.compile(
          "t?(max|min)(imum|time)?|tm[xn]|mx|mn|peak|gust|hi|high|lo|low|sunrise|sunset");

  /** Times are irregular if this share of their intervals is. */
  private static final double IRREGULAR = 0.3;

  private static final int MOST_OF_A_KIND = 16;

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
    List<TimeCandidate> candidates =
        candidates().stream().map(columns -> TimeCandidate.of(columns, rows)).toList();
    int[] best = best(candidates);
    if (best.length != 1 || isClock(best[0])) {
      return best;
    }
    // A number may count the time within a day, even if the first rows all have the same date.
    int[] days = all(c -> isDate(c) && mostly(stamp -> stamp.clockNanos() == Stamp.NONE, c));
    boolean withinDay = !isDate(best[0]) && days.length > 0 && isPartOfDay(best[0]);
    return withinDay ? besideDate(days[0]) : isDate(best[0]) ? besideDate(best[0]) : best;
  }

  /** The ways of reading a time, in order of preference. */
  private List<int[]> candidates() {
    int[] dates = all(this::isDate);
    int[] clocks = all(this::isClock);
    List<int[]> found = new ArrayList<>();
    int[] whole = Arrays.stream(dates).filter(c -> mostly(s -> s.clockNanos() > 0, c)).toArray();
    Arrays.stream(whole).forEach(column -> found.add(new int[] {column}));
    int[] days = Arrays.stream(dates).filter(c -> Arrays.binarySearch(whole, c) < 0).toArray();
    for (int day : days) {
      Arrays.stream(clocks).filter(c -> c != day).forEach(c -> found.add(new int[] {day, c}));
    }
    Arrays.stream(days).forEach(column -> found.add(new int[] {column}));
    if (days.length == 0) {
      Arrays.stream(clocks).forEach(column -> found.add(new int[] {column}));
    }
    found.addAll(byName());
    return found;
  }

  /**
   * The first that advances with the rows. Passed over are a constant, the time of an event such as
   * a daily maximum, and a time that is shared by rows that another tells apart.
   */
  private int[] best(List<TimeCandidate> all) {
    List<TimeCandidate> left = preferring(all, candidate -> candidate.times() > 1);
    left = preferring(left, candidate -> !isNamedAsEvent(candidate));
    List<TimeCandidate> stamps = preferring(left, candidate -> holdStamps(candidate.columns()));
    long most = stamps.stream().mapToLong(TimeCandidate::times).max().orElse(0);
    left = preferring(stamps, candidate -> 3 * candidate.times() > 2 * most);
    left =
        preferring(
            left, candidate -> candidate.irregularity() < IRREGULAR || isNamedAsTime(candidate));
    return left.isEmpty() ? new int[0] : left.get(0).columns();
  }

  /** Those that pass, or all if none does. */
  private static List<TimeCandidate> preferring(
      List<TimeCandidate> all, Predicate<TimeCandidate> test) {
    List<TimeCandidate> passed = all.stream().filter(test).toList();
    return passed.isEmpty() ? all : passed;
  }

  private boolean isNamedAsEvent(TimeCandidate candidate) {
    return holdStamps(candidate.columns())
        && candidate.irregularity() > IRREGULAR / 2
        && Arrays.stream(words(lastName(candidate).replaceFirst("[(\\[].*", "")))
            .anyMatch(EVENT.asMatchPredicate());
  }

  private boolean isNamedAsTime(TimeCandidate candidate) {
    return CLEAR_NAMES.contains(ColumnNames.stem(lastName(candidate)));
  }

  private String lastName(TimeCandidate candidate) {
    return name(candidate.columns()[candidate.columns().length - 1]);
  }

  private String name(int column) {
    return ColumnNames.member(table.header().get(column));
  }

  /** Whether these columns hold dates or times of day, not plain numbers. */
  boolean holdStamps(int[] columns) {
    return columns.length > 1 || isDate(columns[0]) || isClock(columns[0]);
  }

  private int[] besideDate(int date) {
    int[] numbers = all(this::isPartOfDay);
    // A date that has a row to itself needs nothing more to tell its rows apart.
    boolean daily = TimeCandidate.of(new int[] {date}, rows).times() == rows.size();
    if (numbers.length == 0 || mostly(stamp -> stamp.clockNanos() != Stamp.NONE, date)) {
      return new int[] {date};
    } else if (isNamed(numbers[0], Set.of("hour"))
        && Arrays.stream(words(name(numbers[0]))).noneMatch(EVENT.asMatchPredicate())) {
      return new int[] {date, numbers[0]};
    } else if (daily) {
      return new int[] {date};
    }
    String number = Quoting.argument(table.reference(numbers[0]));
    int[] both = {date, numbers[0]};
    boolean clock = rows.stream().allMatch(row -> Stamp.of(text(row, both)) != null);
    throw new BadInputException(
        "%s: the time could be in %s, in %s or in both. Give --time %s if that counts the time%s."
            .formatted(
                table.name(),
                Quoting.quote(table.header().get(date)),
                Quoting.quote(table.header().get(numbers[0])),
                number,
                clock
                    ? ", or --time %s,%s if it is a time of day"
                        .formatted(Quoting.argument(table.reference(date)), number)
                    : ""));
  }

  private boolean isPartOfDay(int column) {
    return table.holdsNumbers(column)
        && !isDate(column)
        && (isNamed(column, CLEAR_NAMES) || isNamed(column, Set.of("hour")));
  }

  private List<int[]> byName() {
    List<int[]> found = new ArrayList<>();
    int[] parts =
        DATE_PARTS.stream()
            .map(table::find)
            .takeWhile(OptionalInt::isPresent)
            .mapToInt(OptionalInt::getAsInt)
            .toArray();
    if (parts.length >= 3) {
      found.add(parts);
    }
    IntStream.concat(
            Arrays.stream(all(c -> CLEAR_NAMES.contains(ColumnNames.stem(name(c))))),
            Arrays.stream(
                all(c -> (isNamed(c, CLEAR_NAMES) || isNamed(c, DOUBTFUL_NAMES)) && rises(c))))
        .filter(column -> !isDate(column) && !isClock(column))
        .forEach(column -> found.add(new int[] {column}));
    return found;
  }

  private int[] all(IntPredicate test) {
    return IntStream.range(0, table.header().size())
        .filter(column -> !taken.contains(column) && test.test(column))
        .limit(MOST_OF_A_KIND)
        .toArray();
  }

  private boolean isNamed(int column, Set<String> names) {
    String[] words = words(name(column));
    boolean temperature = name(column).matches("T\\b.*(?<!s.)|T_.*");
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
