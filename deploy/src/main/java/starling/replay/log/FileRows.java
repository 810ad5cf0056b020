package starling.replay.log;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.table.DecimalMark;
import starling.table.Row;
import starling.table.SkippedRows;
import starling.table.Table;

/** A log's rows in the order of the file, which is read again for each walk. */
final class FileRows implements TimedRows {
  /** Takes a row of the table, with its time and its node. */
  @FunctionalInterface
  interface TimedSink {
    void row(Row row, long timeNanos, int node);
  }

  private static final String NO_TIME = "no time that can be read";
  private static final String NO_NODE = "no node";

  private final Table table;
  private final LogColumns columns;
  private final Times times;
  private final List<ValueColumn> values;
  private final NodeLabels labels;
  private final List<String> nodes;

  /**
   * Rows added after the first walk are left out, so that a log still being written can be read.
   */
  private long lastLine;

  /** Walks the file once to learn its nodes and how it writes numbers and times. */
  FileRows(
      Table table, LogColumns columns, Times times, LogOptions options, Consumer<String> notes) {
    this.table = table;
    this.columns = columns;
    this.times = times;
    values =
        Arrays.stream(columns.values())
            .mapToObj(column -> new ValueColumn(table, column, options.missing))
            .toList();
    labels = new NodeLabels(table.name());
    if (columns.perNode()) {
      Arrays.stream(columns.values()).forEach(c -> labels.add(table.header().get(c), 1));
    }
    table.forEach(this::observe, notes);
    times.settle(notes);
    if (columns.perNode()) {
      nodes = Arrays.stream(columns.values()).mapToObj(table.header()::get).toList();
    } else {
      nodes = columns.node() < 0 ? List.of("1") : labels.sort(notes);
    }
  }

  /** Decides how numbers are written. Until then {@link #firstValue} takes the usual way. */
  void settleValues(@Nullable DecimalMark mark, Consumer<String> notes) {
    values.forEach(column -> column.settle(mark, notes));
  }

  private void observe(Row row) {
    lastLine = row.line();
    times.observe(row);
    for (ValueColumn column : values) {
      column.observe(row);
    }
    // A footer or a line of noise has no time, and must not become a node.
    if (columns.node() >= 0 && !row.cell(columns.node()).isEmpty() && mayHaveTime(row)) {
      labels.add(row.cell(columns.node()), row.line());
    }
  }

  private boolean mayHaveTime(Row row) {
    return columns.time().length == 0 || times.text(row).chars().anyMatch(Character::isDigit);
  }

  List<String> nodes() {
    return nodes;
  }

  List<String> units() {
    return values.stream().limit(columns.names().size()).map(ValueColumn::unit).toList();
  }

  List<ValueColumn> values() {
    return values;
  }

  /** The row's reading in the first column of them, or NaN. */
  double firstValue(Row row) {
    return values.get(0).number(row);
  }

  /** Gives each row that has a time and a node to {@code sink}. */
  void forEachTimed(TimedSink sink) {
    table.forEach(new Walk(sink)::take, note -> {});
  }

  @Override
  public void forEach(Sink sink) {
    forEach(sink, note -> {});
  }

  /** Also reports the rows that were skipped, and refuses a file in which many are. */
  void forEach(Sink sink, Consumer<String> notes) {
    double[] numbers = new double[columns.names().size()];
    CellState[] states = new CellState[numbers.length];
    Walk walk =
        new Walk(
            (row, time, node) -> {
              for (int i = 0; i < values.size(); i++) {
                values.get(i).read(row, numbers, states, columns.perNode() ? 0 : i);
                if (columns.perNode() || i == values.size() - 1) {
                  sink.row(row.line(), time, columns.perNode() ? i : node, numbers, states);
                }
              }
            });
    table.forEach(walk::take, note -> {});
    Row bad = walk.firstWithoutTime;
    long badRows = walk.skipped.count(NO_TIME);
    if (bad != null && (walk.rows == 0 || (badRows > 2 && badRows * 10 > walk.rows))) {
      throw new BadInputException(
          ("%s line %d: cannot read the time %s, nor that of %d more rows. Write times as"
                  + " 2024-01-31 14:30:00 or as seconds, or name another column with --time.")
              .formatted(table.name(), bad.line(), Quoting.quote(times.text(bad)), badRows - 1));
    } else if (walk.rows == 0) {
      String lack =
          walk.skipped.count(NO_NODE) > 0 ? "nothing in its node column" : "no rows of data";
      throw new BadInputException(table.name() + " has " + lack);
    }
    walk.skipped.report(table.name(), notes);
  }

  private final class Walk {
    private final TimedSink sink;
    private final Times.Cursor cursor = times.cursor(nodes.size());
    final SkippedRows skipped = new SkippedRows();
    @Nullable Row firstWithoutTime;
    long rows;

    Walk(TimedSink sink) {
      this.sink = sink;
    }

    void take(Row row) {
      if (row.line() > lastLine) {
        return;
      }
      int node = columns.node() < 0 ? 0 : labels.index(row.cell(columns.node()));
      long time = node < 0 ? Stamp.NONE : cursor.nanos(row, node);
      if (node < 0 && mayHaveTime(row)) {
        skipped.add(NO_NODE, row.line());
      } else if (time == Stamp.NONE) {
        firstWithoutTime = firstWithoutTime == null ? row : firstWithoutTime;
        skipped.add(NO_TIME, row.line());
      } else {
        rows++;
        sink.row(row, time, node);
      }
    }
  }
}
