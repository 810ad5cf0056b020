package starling.table;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import starling.input.BadInputException;
import starling.input.FileLimits;

/** Some columns of a table, held in memory as numbers: a recording, a layout or a track. */
public final class NumberTable {
  private static final String DECIMAL_FIX = "Save the file with decimal points and no grouping.";

  private final List<NumberColumn> columns;
  private double[] values = new double[0];
  private int rows;
  private int filled;

  private NumberTable(List<NumberColumn> columns) {
    this.columns = columns;
  }

  /** The names of a file's columns. */
  public static List<String> header(Path file) {
    return Table.open(file, file.toString(), List.of(), note -> {}).header();
  }

  /**
   * Reads the named columns, in the order given. There is at least one row.
   *
   * @param notes is told what was decided about the file, and what was skipped
   * @throws BadInputException if the file cannot be read, is ambiguous or is too large
   */
  public static NumberTable read(Path file, List<String> columns, Consumer<String> notes) {
    Table table = Table.open(file, file.toString(), columns, notes);
    NumberTable numbers =
        new NumberTable(
            columns.stream().map(c -> new NumberColumn(table, table.column(c))).toList());
    table.forEach(row -> numbers.observe(row, file), notes);
    if (numbers.rows == 0) {
      throw new BadInputException(file + " has no rows of data");
    }
    numbers.columns.forEach(column -> column.settle(null, DECIMAL_FIX, notes));
    numbers.values = new double[numbers.rows * columns.size()];
    table.forEach(numbers::store, note -> {});
    if (numbers.filled < numbers.values.length) {
      throw new BadInputException(file + " changed while it was read. Read a copy of it.");
    }
    return numbers;
  }

  private void observe(Row row, Path file) {
    int most = FileLimits.TABLE_CELLS / Math.max(1, columns.size());
    if (++rows > most) {
      throw new BadInputException(
          "%s has more than the limit of %d rows (%d numbers in all). Use a part of it."
              .formatted(file, most, FileLimits.TABLE_CELLS));
    }
    columns.forEach(column -> column.observe(row));
  }

  private void store(Row row) {
    for (int i = 0; i < columns.size() && filled < values.length; i++) {
      String number = columns.get(i).plain(row);
      values[filled++] = number == null ? Double.NaN : Double.parseDouble(number);
    }
  }

  public int rows() {
    return rows;
  }

  /** The number in a cell, or NaN if it has none. {@code column} counts the columns asked for. */
  public double value(int row, int column) {
    return values[row * columns.size() + column];
  }
}
