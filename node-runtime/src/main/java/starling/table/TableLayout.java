package starling.table;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import starling.input.FileLimits;

/** Where a table's header and data are, judged from its first lines under one separator. */
final class TableLayout {
  private static final Pattern UNIT =
      Pattern.compile("|[(\\[].*[)\\]]|.*[°%].?|(?i:[mu]?s|sec|deg ?[CF]?|[hk]?Pa|ppm)");

  /** Below this fit, spaces are tried: they also occur inside dates and names. */
  private static final double POOR_FIT = 0.5;

  final Separator separator;

  /** The columns that hold numbers, dates or times. */
  final BitSet valueColumns = new BitSet();

  final @Nullable Row header;
  final List<String> names;

  /** The rows from the first with data on, blank ones included. */
  final List<Row> body;

  /** The line on which the body starts. */
  final long firstLine;

  private final @Nullable SpacedColumns spaced;
  private final List<Row> rows = new ArrayList<>();
  private final int named;

  /** Tries each separator. {@code wanted} are names that the header is expected to hold. */
  static TableLayout find(String head, String name, List<String> wanted) throws IOException {
    TableLayout best = new TableLayout(head, name, Separator.COMMA, wanted);
    for (Separator separator : Separator.values()) {
      if (separator != Separator.COMMA && (separator != Separator.SPACES || best.isPoor(wanted))) {
        TableLayout layout = new TableLayout(head, name, separator, wanted);
        best = layout.score() > best.score() ? layout : best;
      }
    }
    return best;
  }

  /** The layout of comma-separated rows whose names are known, and are not in the file. */
  TableLayout(List<String> names) {
    this.names = names;
    separator = Separator.COMMA;
    header = null;
    body = List.of();
    firstLine = 1;
    spaced = null;
    named = 0;
  }

  TableLayout(String head, String name, Separator separator, List<String> wanted)
      throws IOException {
    this.separator = separator;
    try (RowReader reader = new RowReader(new StringReader(head), name, separator, 1)) {
      for (Row row = reader.next(); row != null; row = reader.next()) {
        rows.add(row);
      }
    }
    Row typical = typicalRow();
    IntStream.range(0, typical.cells.length)
        .filter(column -> Cells.isValue(typical.cell(column)))
        .forEach(valueColumns::set);
    int start = findHeader(wanted, typical);
    header = start < 0 ? null : rows.get(start);
    start++;
    while (start < rows.size() && isAboveData(rows.get(start))) {
      start++;
    }
    List<Row> below = rows.subList(start, rows.size());
    firstLine = below.isEmpty() ? 0 : below.get(0).line();
    boolean spaces = separator == Separator.SPACES && !valueColumns.isEmpty();
    spaced = spaces ? SpacedColumns.of(withoutCommentMark(header), below, typical) : null;
    int width = Math.max(typical.width(), spaced == null ? 0 : spaced.width);
    names =
        header != null
            ? namesIn(header)
            : IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList();
    named = matched(names, wanted);
    body = below.stream().map(this::place).filter(Objects::nonNull).toList();
  }

  /** The row with each cell in its column, or null if that cannot be known. */
  @Nullable Row place(Row row) {
    return spaced == null ? row : spaced.place(row);
  }

  private static @Nullable Row withoutCommentMark(@Nullable Row header) {
    if (header == null || !header.cell(0).equals("#")) {
      return header;
    }
    return new Row(
        header.line(),
        Arrays.copyOfRange(header.cells, 1, header.cells.length),
        Arrays.copyOfRange(header.starts, 1, header.starts.length));
  }

  /** The last row with the commonest non-zero count of values, weighing fuller rows more. */
  private Row typicalRow() {
    int[] counts = rows.stream().mapToInt(Row::values).toArray();
    int[] weights = new int[Arrays.stream(counts).max().orElse(0) + 1];
    Row typical = new Row(0, new String[0]);
    int heaviest = 1;
    for (int i = 0; i < counts.length; i++) {
      weights[counts[i]] += counts[i];
      if (weights[counts[i]] >= heaviest) {
        heaviest = weights[counts[i]];
        typical = rows.get(i);
      }
    }
    return typical;
  }

  /**
   * Of the rows above the data, the one with the most wanted names, then the fullest, then the last
   * that is not a row of units.
   */
  private int findHeader(List<String> wanted, Row typical) {
    int best = -1;
    long bestScore = 0;
    int dataRows = 0;
    for (int i = 0; i < rows.size() && dataRows < 2; i++) {
      Row row = rows.get(i);
      boolean words = valueColumns.stream().anyMatch(column -> Cells.isWord(row.cell(column)));
      if (!words && !valueColumns.isEmpty()) {
        dataRows += 2 * row.values() > valueColumns.cardinality() ? 1 : 0;
        continue;
      }
      long filled = Arrays.stream(row.cells).filter(cell -> !cell.isEmpty()).count();
      boolean units = Arrays.stream(row.cells).allMatch(cell -> UNIT.matcher(cell).matches());
      long score = Math.min(filled, Math.max(typical.width(), 1)) * 4L;
      score += filled == 0 ? 0 : (units ? 0 : 1) + (row.values() == 0 ? 2 : 0);
      score += (long) matched(namesIn(row), wanted) << Integer.SIZE;
      if (score > bestScore || (score == bestScore && score > 0 && replaces(i, best, dataRows))) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }

  private boolean replaces(int row, int earlier, int dataRows) {
    return dataRows == 0
        && !valueColumns.isEmpty()
        && !Arrays.equals(rows.get(row).cells, rows.get(earlier).cells);
  }

  /** A blank line, or a row of units or remarks, between the header and the data. */
  private boolean isAboveData(Row row) {
    return row.width() == 0
        || (row.values() == 0 && valueColumns.stream().anyMatch(i -> Cells.isWord(row.cell(i))));
  }

  private List<String> namesIn(Row row) {
    List<String> found = new ArrayList<>(Arrays.asList(row.cells).subList(0, row.width()));
    // Some programs write their header as a comment.
    if (separator == Separator.SPACES && row.cell(0).equals("#")) {
      found.remove(0);
    } else if (row.cell(0).startsWith("# ")) {
      found.set(0, row.cell(0).substring(1).strip());
    }
    return List.copyOf(found);
  }

  private static int matched(List<String> names, List<String> wanted) {
    return (int) wanted.stream().filter(w -> ColumnNames.matches(names, w).length > 0).count();
  }

  /**
   * One column that lacks the wanted names may be "5 300" taken for a number with a space in it.
   */
  private boolean isPoor(List<String> wanted) {
    boolean unnamed = named == 0 && wanted.stream().anyMatch(Cells::isWord);
    return fit() < POOR_FIT || (separator == Separator.NONE && unnamed);
  }

  /** The mean number of values in a row, counting none in rows that do not fit the header. */
  private double fit() {
    int width = header == null ? names.size() : header.cells.length;
    int fewest = separator == Separator.NONE ? 1 : 2;
    return body.stream()
        .filter(row -> row.width() > 0)
        .mapToInt(row -> width >= fewest && row.cells.length >= fewest ? valuesIn(row, width) : 0)
        .average()
        .orElse(0);
  }

  private int valuesIn(Row row, int width) {
    if (separator == Separator.NONE) {
      return Numeral.of(row.cell(0)) == null ? 0 : 1;
    }
    return hasValueBeyond(row, width) ? 0 : row.values();
  }

  static boolean hasValueBeyond(Row row, int width) {
    for (int column = width; column < row.cells.length; column++) {
      if (Cells.isValue(row.cells[column])) {
        return true;
      }
    }
    return false;
  }

  /** Wanted names count most, so that a file with a fault is read as it was meant and reported. */
  private double score() {
    double fit = fit();
    double headed = header != null && names.size() > 1 && separator != Separator.SPACES ? 0.01 : 0;
    return fit + headed + (fit > 0 || headed > 0 ? named * (double) FileLimits.COLUMNS : 0);
  }
}
