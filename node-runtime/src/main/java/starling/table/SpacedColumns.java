package starling.table;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts the cells of a short row in their columns, where spaces separate them. An empty field leaves
 * no cell, so those after it would otherwise move one column to the left.
 */
final class SpacedColumns {
  private static final int UNALIGNED = -1;

  /** A cell is taken to be in its column if it is this many times nearer to it than to a later. */
  private static final int RESEMBLANCE = 4;

  /** The columns of a full row, up to the last that holds a value. */
  final int width;

  private final Row example;
  private final boolean padded;

  /** For each column, the place in the line where every full row starts it, and ends it. */
  private final int[] starts;

  private final int[] ends;

  /** Learns from the first rows what a full row looks like. {@code typical} is a common row. */
  static SpacedColumns of(@Nullable Row header, List<Row> body, Row typical) {
    List<Row> data = body.stream().filter(row -> row.values() > 0).toList();
    if (header != null && data.stream().allMatch(row -> row.width() < header.width())) {
      // Either a column is empty throughout, or the header has names with spaces in them.
      SpacedColumns byHeader = new SpacedColumns(List.of(header), header.width());
      if (2 * data.stream().filter(row -> byHeader.bySpacing(row) != null).count() > data.size()) {
        return byHeader;
      }
    }
    // Cells beyond the typical row's count only if they are values: words there are a remark.
    int words = valueWidth(typical) - typical.values();
    Map<Integer, Integer> rowsOfWidth = new TreeMap<>();
    data.stream()
        .filter(row -> valueWidth(row) - row.values() <= words)
        .forEach(row -> rowsOfWidth.merge(valueWidth(row), 1, Integer::sum));
    int width = valueWidth(typical);
    for (Map.Entry<Integer, Integer> each : rowsOfWidth.entrySet()) {
      boolean fits =
          header == null
              ? each.getValue() * 20 > data.size() + 20
              : each.getKey() <= header.width();
      width = fits ? Math.max(width, each.getKey()) : width;
    }
    int full = width;
    List<Row> fullRows = data.stream().filter(row -> valueWidth(row) == full).toList();
    return new SpacedColumns(fullRows.isEmpty() ? List.of(typical) : fullRows, width);
  }

  private SpacedColumns(List<Row> full, int width) {
    this.width = width;
    example = full.get(full.size() - 1);
    padded = full.stream().anyMatch(row -> isPadded(row, width));
    starts = new int[width];
    ends = new int[width];
    for (int i = 0; i < width; i++) {
      starts[i] = start(example, i);
      ends[i] = end(example, i);
      for (Row row : full) {
        starts[i] = start(row, i) == starts[i] ? starts[i] : UNALIGNED;
        ends[i] = end(row, i) == ends[i] ? ends[i] : UNALIGNED;
      }
    }
  }

  /**
   * The row with an empty cell for each empty field, or null if it does not show which they are.
   */
  @Nullable Row place(Row row) {
    if (row.cells.length >= width || row.values() == 0) {
      return row;
    }
    Row placed = bySpacing(row);
    return placed == null && lacksOnlyItsEnd(row) ? row : placed;
  }

  private @Nullable Row bySpacing(Row row) {
    String[] cells = new String[Math.max(width, example.cells.length)];
    Arrays.fill(cells, "");
    int column = -1;
    for (int i = 0; i < row.cells.length; i++) {
      if (padded) {
        column = alignedColumn(row, i, column + 1);
      } else {
        column += i == 0 ? 1 + start(row, 0) : start(row, i) - end(row, i - 1);
      }
      if (column < 0 || column >= cells.length) {
        return null;
      }
      cells[column] = row.cells[i];
    }
    int fields = column + 1 + start(row, row.cells.length) - end(row, row.cells.length - 1);
    return padded || column >= width - 1 || fields == width ? new Row(row.line(), cells) : null;
  }

  private int alignedColumn(Row row, int cell, int from) {
    return IntStream.range(from, width)
        .filter(column -> starts[column] == start(row, cell) || ends[column] == end(row, cell))
        .findFirst()
        .orElse(-1);
  }

  /** Whether the last cell looks like its own column, and like none that it could have left. */
  private boolean lacksOnlyItsEnd(Row row) {
    int last = row.cells.length - 1;
    double own = distance(row.cell(last), example.cell(last));
    return IntStream.range(last + 1, width)
        .allMatch(later -> RESEMBLANCE * own < distance(row.cell(last), example.cell(later)));
  }

  private static double distance(String a, String b) {
    Numeral first = Numeral.of(a);
    Numeral second = Numeral.of(b);
    if (first == null || second == null) {
      return first == null && second == null ? 0 : Double.POSITIVE_INFINITY;
    }
    return Math.abs(
        Double.parseDouble(first.plain(DecimalMark.POINT))
            - Double.parseDouble(second.plain(DecimalMark.POINT)));
  }

  private static boolean isPadded(Row row, int width) {
    return start(row, 0) > 0
        || IntStream.range(1, width).anyMatch(i -> start(row, i) > end(row, i - 1) + 1);
  }

  private static int valueWidth(Row row) {
    int width = row.cells.length;
    while (width > 0 && !Cells.isValue(row.cells[width - 1])) {
      width--;
    }
    return width;
  }

  private static int start(Row row, int cell) {
    return row.starts[cell];
  }

  private static int end(Row row, int cell) {
    return row.starts[cell] + row.cells[cell].length();
  }
}
