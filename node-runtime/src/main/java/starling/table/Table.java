package starling.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.input.Quoting;
import starling.input.Spelling;

/**
 * A table in a text file, as people save it. Opening finds the encoding, the separator and the
 * header; each walk reads the file again and holds one row at a time.
 */
public final class Table {
  private static final int HEAD_CHARS = 1 << 16;
  private static final int FEWEST_HEAD_LINES = 3;
  private static final int LISTED_COLUMNS = 30;

  /** Rows that fail {@code test} are skipped for {@code reason}. */
  private record Requirement(Predicate<Row> test, String reason) {}

  private final Path file;
  private final String name;
  private final TableLayout layout;
  private final List<Requirement> requirements;
  private final List<Row> firstRows;

  private Table(Path file, String name, TableLayout layout, List<Requirement> requirements) {
    this.file = file;
    this.name = name;
    this.layout = layout;
    this.requirements = requirements;
    List<Row> first = new ArrayList<>();
    if (requirements.isEmpty() && !layout.body.isEmpty()) {
      first.addAll(layout.body);
    } else {
      long[] cells = {0};
      walk(
          row -> {
            first.add(row);
            cells[0] += Arrays.stream(row.cells).mapToInt(cell -> cell.length() + 1).sum();
          },
          () -> first.size() >= FileLimits.HEAD_LINES || cells[0] > FileLimits.LINE_CHARS,
          note -> {});
    }
    firstRows = first.stream().filter(row -> row.values() > 0).toList();
  }

  /**
   * Opens a table.
   *
   * @param name what messages call the file
   * @param wanted column names that the caller will ask for; they tell the header from a preamble
   */
  public static Table open(Path file, String name, List<String> wanted, Consumer<String> notes) {
    try (TextReader text = TextReader.open(file, name)) {
      TableLayout layout = TableLayout.find(head(text, name), name, wanted);
      return described(file, name, layout, layout.separator.description, notes);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, name, e);
    }
  }

  /**
   * Opens the comma-separated copy of a file in another format.
   *
   * @param format what the notes call that format
   * @param header the columns' names; empty if they are to be found among the rows
   */
  public static Table openCopy(
      Path copy,
      String name,
      String format,
      List<String> header,
      List<String> wanted,
      Consumer<String> notes) {
    if (!header.isEmpty()) {
      notes.accept(name + ": " + format);
      return new Table(copy, name, new TableLayout(header), List.of());
    }
    try (TextReader text = TextReader.open(copy, name)) {
      TableLayout layout = new TableLayout(head(text, name), name, Separator.COMMA, wanted);
      return described(copy, name, layout, format, notes);
    } catch (IOException e) {
      throw TextFiles.unreadable(copy, name, e);
    }
  }

  private static Table described(
      Path file, String name, TableLayout layout, String format, Consumer<String> notes) {
    if (layout.names.size() > FileLimits.COLUMNS) {
      throw new BadInputException(
          "%s has %d columns; the limit is %d"
              .formatted(name, layout.names.size(), FileLimits.COLUMNS));
    }
    if (layout.body.isEmpty()) {
      throw new BadInputException(name + " has no rows of data");
    }
    String header =
        layout.header == null
            ? "no header, so the columns are called 1, 2, ..."
            : "header on line " + layout.header.line();
    notes.accept("%s: %s, %s, data from line %d".formatted(name, format, header, layout.firstLine));
    return new Table(file, name, layout, List.of());
  }

  private static String head(TextReader text, String name) throws IOException {
    StringBuilder head = new StringBuilder();
    int lines = 0;
    int lineStart = 0;
    for (int c = text.read(); c >= 0; c = text.read()) {
      head.append((char) c);
      if (c == '\n') {
        lineStart = head.length();
        lines++;
        if (lines == FileLimits.HEAD_LINES
            || (lines >= FEWEST_HEAD_LINES && lineStart > HEAD_CHARS)) {
          break;
        }
      } else if (head.length() - lineStart > FileLimits.LINE_CHARS) {
        throw RowReader.tooLong(name, lines + 1);
      }
    }
    String start = head.substring(0, Math.min(head.length(), 100)).strip();
    if (start.isEmpty() && head.toString().isBlank()) {
      throw new BadInputException(name + " is empty");
    } else if (start.matches("(?is)(\\[\\s*)?\\{\\s*\".*|<(\\?xml|!doctype|html|table).*")) {
      throw new BadInputException(
          name + " is a JSON, XML or HTML document, not a table. Save it as CSV.");
    }
    return head.toString();
  }

  /** What messages call the file. */
  public String name() {
    return name;
  }

  public List<String> header() {
    return layout.names;
  }

  /** The first rows, enough to see what a column holds. Some may not be data. */
  public List<Row> firstRows() {
    return firstRows;
  }

  /** Whether the column holds numbers, dates or times rather than words. */
  public boolean holdsValues(int column) {
    long values = firstRows.stream().filter(row -> Cells.isValue(row.cell(column))).count();
    return values > 0
        && values >= firstRows.stream().filter(row -> Cells.isWord(row.cell(column))).count();
  }

  /** Whether the column holds numbers, and not dates or times. */
  public boolean holdsNumbers(int column) {
    return holdsValues(column)
        && firstRows.stream().anyMatch(row -> Cells.isNumber(row.cell(column)));
  }

  /** The column with this name, if there is exactly one. */
  public OptionalInt find(String column) {
    int[] found = ColumnNames.matches(header(), column);
    return found.length == 1 ? OptionalInt.of(found[0]) : OptionalInt.empty();
  }

  /** The column with this name or, failing that, this number counted from 1. */
  public int column(String column) {
    int[] found = ColumnNames.matches(header(), column);
    if (found.length == 1) {
      return found[0];
    } else if (found.length > 1) {
      String choices =
          Arrays.stream(found)
              .limit(LISTED_COLUMNS)
              .mapToObj(i -> (i + 1) + " for " + Quoting.quote(header().get(i)))
              .collect(Collectors.joining(", "));
      throw new BadInputException(
          "%s has several columns called %s. Give the column's number instead: %s"
              .formatted(name, Quoting.quote(column), choices));
    } else if (column.matches("[1-9]\\d{0,3}") && Integer.parseInt(column) <= header().size()) {
      return Integer.parseInt(column) - 1;
    }
    String hint =
        Spelling.closest(column, header())
            .map(
                meant ->
                    "; did you mean " + Quoting.quote(reference(header().indexOf(meant))) + "?")
            .orElse(".");
    throw new BadInputException(
        "%s has no column %s%s %s".formatted(name, Quoting.quote(column), hint, listColumns()));
  }

  /** What to type for this column: its name if that finds it and fits in a flag, or its number. */
  public String reference(int column) {
    String title = header().get(column);
    boolean usable = title.matches("[^,=\\p{Cc}@-][^,=\\p{Cc}]{0,59}") && find(title).isPresent();
    return usable ? title : Integer.toString(column + 1);
  }

  /** Whether the columns have names, and not only numbers. */
  public boolean hasNames() {
    return layout.header != null || !header().get(0).equals("1");
  }

  /** A sentence that lists the columns, for messages. */
  public String listColumns() {
    if (!hasNames()) {
      return "It has no header, so its columns go by number, 1 to " + header().size() + ".";
    }
    return header().stream()
        .limit(LISTED_COLUMNS)
        .map(Quoting::quote)
        .collect(
            Collectors.joining(
                ", ", "Its columns are ", header().size() > LISTED_COLUMNS ? ", ..." : "."));
  }

  /** This table without the rows that fail {@code test}, which are counted under {@code reason}. */
  public Table where(Predicate<Row> test, String reason) {
    List<Requirement> all = new ArrayList<>(requirements);
    all.add(new Requirement(test, reason));
    return new Table(file, name, layout, all);
  }

  /** Gives each row of data to {@code sink}, then tells {@code notes} what was skipped and why. */
  public void forEach(Consumer<Row> sink, Consumer<String> notes) {
    walk(sink, () -> false, notes);
  }

  private void walk(Consumer<Row> sink, BooleanSupplier done, Consumer<String> notes) {
    SkippedRows skipped = new SkippedRows();
    Consumer<Row> filter =
        row -> {
          for (Requirement requirement : requirements) {
            if (!requirement.test.test(row)) {
              skipped.add(requirement.reason, row.line());
              return;
            }
          }
          sink.accept(row);
        };
    try (TextReader text = TextReader.open(file, name)) {
      new DataRows(name, layout).walk(text, filter, done, notes);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, name, e);
    }
    skipped.report(name, notes);
  }

  boolean hasSemicolons() {
    return layout.separator == Separator.SEMICOLON;
  }
}
