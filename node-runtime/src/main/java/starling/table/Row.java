package starling.table;

/** One row of a table, with its cells trimmed. */
public final class Row {
  private static final int[] NO_STARTS = {};

  private final long line;
  final String[] cells;

  /** Where spaces separate the cells: the place of each in the line, then the line's length. */
  final int[] starts;

  Row(long line, String[] cells) {
    this(line, cells, NO_STARTS);
  }

  Row(long line, String[] cells, int[] starts) {
    this.line = line;
    this.cells = cells;
    this.starts = starts;
  }

  /** The line of the file on which the row starts, from 1. */
  public long line() {
    return line;
  }

  /** The cell's text; empty where the row is too short to have it. */
  public String cell(int column) {
    return column < cells.length ? cells[column] : "";
  }

  /** The number of cells up to the last that holds anything. */
  int width() {
    int width = cells.length;
    while (width > 0 && cells[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }

  int values() {
    int count = 0;
    for (String cell : cells) {
      count += Cells.isValue(cell) ? 1 : 0;
    }
    return count;
  }
}
