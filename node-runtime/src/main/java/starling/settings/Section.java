package starling.settings;

import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.input.Spelling;
import starling.sensor.Settings;

/**
 * One table of a {@link Document}. Its values are strings, Longs, Doubles, Booleans, sections and
 * lists of these.
 */
public final class Section implements Settings {
  record Entry(Object value, Origin origin) {}

  final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Set<String> asked = new LinkedHashSet<>();
  private final Document document;
  private final String name;
  private final Origin origin;
  private boolean excused;

  Section(Document document, String name, Origin origin) {
    this.document = document;
    this.name = name;
    this.origin = origin;
  }

  /** A new, empty section that belongs under a key of this one. */
  Section child(String key, Origin at) {
    return new Section(document, fullName(key), at);
  }

  /** The keys, as written. */
  public List<String> keys() {
    return List.copyOf(entries.keySet());
  }

  @Override
  public boolean has(String key) {
    return value(key) != null;
  }

  @Override
  public boolean hasTable(String key) {
    return value(key) instanceof Section;
  }

  /** Whether the key is there and holds a string. */
  public boolean hasText(String key) {
    return value(key) instanceof String;
  }

  /** Whether the key is there and holds a list of lists. */
  public boolean hasMatrix(String key) {
    return value(key) instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof List;
  }

  @Override
  public boolean require(String key, String example) {
    if (!has(key)) {
      document.problems.error(
          origin, fullName(key) + " is missing; add a line such as " + key + " = " + example);
    }
    return has(key);
  }

  @Override
  public String text(String key, String fallback) {
    return typed(key, String.class, fallback, "must be text in quotes");
  }

  @Override
  public String choice(String key, String fallback, List<String> choices) {
    String chosen = text(key, fallback);
    if (!hasText(key) || choices.contains(chosen)) {
      return chosen;
    }
    problem(key, suggestion(chosen, choices));
    return fallback;
  }

  /** One of an enum's constants, written in lower case. The first is the default. */
  public <T extends Enum<T>> T choice(String key, T[] constants) {
    List<String> names =
        Arrays.stream(constants).map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
    return constants[names.indexOf(choice(key, names.get(0), names))];
  }

  @Override
  public boolean flag(String key, boolean fallback) {
    return typed(key, Boolean.class, fallback, "must be true or false, without quotes");
  }

  @Override
  public int integer(String key, int fallback, int min, int max) {
    Object value = value(key);
    if (value instanceof Number number && isWhole(number.doubleValue(), min, max)) {
      return number.intValue();
    }
    return wrong(key, fallback, "must be a whole number from " + min + " to " + max);
  }

  @Override
  public double number(String key, double fallback, double min, double max) {
    if (value(key) instanceof Number number) {
      double value = number.doubleValue();
      if (Double.isFinite(value) && value >= min && value <= max) {
        return value;
      }
    }
    String lower = min <= -Double.MAX_VALUE ? "" : ", at least " + plain(min);
    String upper = max >= Double.MAX_VALUE ? "" : ", at most " + plain(max);
    return wrong(key, fallback, "must be a number" + lower + upper);
  }

  /** Any finite number. */
  public double number(String key, double fallback) {
    return number(key, fallback, -Double.MAX_VALUE, Double.MAX_VALUE);
  }

  @Override
  public double positive(String key, double fallback) {
    if (value(key) instanceof Number number
        && number.doubleValue() > 0
        && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    return wrong(key, fallback, "must be a number above 0");
  }

  @Override
  public double[] numbers(String key) {
    double[] numbers = toNumbers(list(key));
    return numbers != null ? numbers : wrong(key, new double[0], "must be a list of numbers");
  }

  /** A list of whole numbers from {@code min} to {@code max}; empty if absent. */
  public int[] integers(String key, int min, int max) {
    double[] numbers = numbers(key);
    if (Arrays.stream(numbers).allMatch(number -> isWhole(number, min, max))) {
      return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
    }
    return wrong(key, new int[0], "must list whole numbers from " + min + " to " + max);
  }

  @Override
  public List<String> texts(String key) {
    List<?> list = list(key);
    if (list.stream().allMatch(String.class::isInstance)) {
      return list.stream().map(String.class::cast).toList();
    }
    return wrong(key, List.of(), "must be a list of names in quotes");
  }

  /** Rows of numbers, all as long as each other; none if absent. A flat list is one row. */
  public double[][] matrix(String key) {
    if (!hasMatrix(key)) {
      double[] row = numbers(key);
      return row.length == 0 ? new double[0][] : new double[][] {row};
    }
    List<double[]> rows = new ArrayList<>();
    for (Object item : list(key)) {
      double[] row = item instanceof List<?> list ? toNumbers(list) : null;
      if (row == null || row.length == 0 || (!rows.isEmpty() && row.length != rows.get(0).length)) {
        return wrong(
            key, new double[0][], "must be rows of numbers of one length, as [[1, 0], [0, 1]]");
      }
      rows.add(row);
    }
    return rows.toArray(double[][]::new);
  }

  @Override
  public long nanos(String key, long fallbackNanos) {
    if (!(value(key) instanceof String text)) {
      return wrong(key, fallbackNanos, "needs a unit, in quotes, such as \"500ms\" or \"10s\"");
    }
    try {
      long nanos = Durations.parseNanos(text);
      return nanos > 0 ? nanos : wrong(key, fallbackNanos, "must be longer than zero");
    } catch (BadInputException e) {
      return wrong(key, fallbackNanos, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public @Nullable Path path(String key) {
    String text = text(key, "");
    if (!hasText(key)) {
      return null;
    }
    try {
      Path file = document.folder().resolve(text);
      document.files.put(text, file);
      // A file inside the jar has only its own data beside it; any other is the user's.
      boolean packed = !file.getFileSystem().equals(FileSystems.getDefault());
      return packed && !Files.exists(file) ? Path.of(text) : file;
    } catch (InvalidPathException e) {
      problem(key, "is not a file's name: " + e.getReason());
      return null;
    }
  }

  @Override
  public Path folder() {
    return document.folder();
  }

  /** Whether the document is a file, and not a copy such as a recording's, which has no folder. */
  public boolean isFromFile() {
    return document.fromFile;
  }

  @Override
  public void carry(String file) {
    carry(file, folder().resolve(file));
  }

  /** Has {@code provision} carry a file from anywhere, under a name within the node's folder. */
  public void carry(String file, Path source) {
    document.files.put(file, source);
  }

  @Override
  public Section table(String key) {
    if (value(key) instanceof Section section) {
      return section;
    }
    return wrong(key, child(key, origin), "must be a table, written [" + fullName(key) + "]");
  }

  /** The tables written {@code [[key]]}; none if absent. */
  public List<Section> tables(String key) {
    List<?> list = list(key);
    if (list.stream().allMatch(Section.class::isInstance)) {
      return list.stream().map(Section.class::cast).toList();
    }
    return wrong(key, List.of(), "must be tables, each written [[" + fullName(key) + "]]");
  }

  /** The tables within this one that hold a key. This asks for none of them. */
  public List<Section> tablesWith(String key) {
    return entries.values().stream()
        .map(Entry::value)
        .filter(value -> value instanceof Section inner && inner.entries.containsKey(key))
        .map(Section.class::cast)
        .toList();
  }

  @Override
  public void problem(String key, String message) {
    asked.add(key);
    document.problems.error(originOf(key), describe(key) + ": " + message);
  }

  /** Records something that works, but probably not as the user hopes. */
  public void warn(String key, String message) {
    asked.add(key);
    document.problems.warning(originOf(key), describe(key) + ": " + message);
  }

  @Override
  public void unknown(String key, String unknownName, List<String> known) {
    problem(key, Values.quote(unknownName) + " is unknown; " + suggestion(unknownName, known));
  }

  /** Leaves the keys that nobody asks for unreported, as when another mistake explains them. */
  public void excuse() {
    excused = true;
  }

  /** Whether any mistake has been found in the whole document so far. */
  public boolean anyProblems() {
    return document.problems.errorCount() > 0;
  }

  /** Sets a key on the program's behalf, to a string, Long, Double, Boolean or a list of them. */
  public void put(String key, Object value) {
    entries.put(key, new Entry(value, originOf(key)));
  }

  /** Removes a key, if it is there. */
  public void remove(String key) {
    entries.remove(key);
  }

  /** The table under a key, added if absent. */
  public Section open(String key) {
    if (!entries.containsKey(key)) {
      put(key, child(key, origin));
    }
    return table(key);
  }

  /** Adds an empty table to those written {@code [[key]]}. */
  public Section append(String key) {
    List<Section> tables = new ArrayList<>(tables(key));
    Section added = child(key, origin);
    tables.add(added);
    put(key, tables);
    return added;
  }

  /** A new, empty table that could go under a key, and is not yet in the document. */
  public Section detached(String key) {
    return child(key, origin);
  }

  /** Takes back {@link #excuse}, for a table that is read after the rest of its document. */
  public void unexcuse() {
    excused = false;
  }

  /** Reports the keys that nobody asked for, here and in the tables within. */
  void reportUnasked() {
    if (excused) {
      return;
    }
    for (String key : keys()) {
      if (!asked.contains(key)) {
        List<String> known = List.copyOf(asked);
        document.problems.error(
            originOf(key), fullName(key) + " is an unknown key; " + suggestion(key, known));
        continue;
      }
      for (Object item : list(key)) {
        if (item instanceof Section section && !section.asked.isEmpty()) {
          section.reportUnasked();
        }
      }
    }
  }

  private static String suggestion(String word, List<String> known) {
    Optional<String> closest = Spelling.closest(word, known);
    return closest
        .map(match -> "did you mean " + Values.quote(match) + "?")
        .orElse("use one of " + String.join(", ", known));
  }

  private @Nullable Object value(String key) {
    asked.add(key);
    Entry entry = entries.get(key);
    return entry == null ? null : entry.value;
  }

  private List<?> list(String key) {
    Object value = value(key);
    return value == null ? List.of() : value instanceof List<?> list ? list : List.of(value);
  }

  private <T> T typed(String key, Class<T> type, T fallback, String message) {
    Object value = value(key);
    return type.isInstance(value) ? type.cast(value) : wrong(key, fallback, message);
  }

  /** The fallback, with a problem recorded unless the key is simply absent. */
  private <T> T wrong(String key, T fallback, String message) {
    if (has(key)) {
      problem(key, message);
    }
    return fallback;
  }

  private static double @Nullable [] toNumbers(List<?> list) {
    double[] numbers = new double[list.size()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = list.get(i) instanceof Number number ? number.doubleValue() : Double.NaN;
    }
    return Arrays.stream(numbers).allMatch(Double::isFinite) ? numbers : null;
  }

  private static boolean isWhole(double value, int min, int max) {
    return value == Math.rint(value) && value >= min && value <= max;
  }

  private static String plain(double bound) {
    return bound == Math.rint(bound) && Math.abs(bound) < 1e15
        ? Long.toString((long) bound)
        : Double.toString(bound);
  }

  private Origin originOf(String key) {
    Entry entry = entries.get(key);
    return entry == null ? origin : entry.origin;
  }

  private String describe(String key) {
    Entry entry = entries.get(key);
    return entry == null || entry.value instanceof Section
        ? fullName(key)
        : fullName(key) + " = " + Values.show(entry.value);
  }

  private String fullName(String key) {
    return name.isEmpty() ? Values.key(key) : name + "." + Values.key(key);
  }
}
