package starling.replay.log;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.radio.frame.Frame;
import starling.replay.format.LogFile;

/** A log of readings on a grid of steps. It may be walked any number of times, by one thread. */
public final class ReadingLog implements AutoCloseable {
  /** Steps start at the earliest time, and a row belongs to the nearest step. */
  record Grid(long startNanos, long endNanos, long periodNanos, TimeStyle style) {
    long step(long timeNanos) {
      long offset = timeNanos - startNanos;
      return offset / periodNanos + (offset % periodNanos > (periodNanos - 1) / 2 ? 1 : 0);
    }

    long steps() {
      return step(endNanos) + 1;
    }
  }

  /**
   * The quantities.
   *
   * @param angles those that the user named as directions
   * @param likelyAngles others that look like directions, and what to type for each
   */
  record Contents(
      List<String> columns,
      List<String> units,
      List<String> angles,
      Map<String, String> likelyAngles) {}

  private final LogFile file;
  private final TimedRows rows;
  private final Contents contents;
  private final List<String> nodes;
  private final Grid grid;
  private final boolean hold;

  ReadingLog(
      LogFile file,
      TimedRows rows,
      Contents contents,
      List<String> nodes,
      Grid grid,
      boolean hold) {
    this.file = file;
    this.rows = rows;
    this.contents = contents;
    this.nodes = nodes;
    this.grid = grid;
    this.hold = hold;
  }

  /** The quantities, as the output should call them. */
  public List<String> columns() {
    return contents.columns;
  }

  /** The unit of each column, where the file states it; otherwise empty. */
  public List<String> units() {
    return contents.units;
  }

  /** Whether each value is repeated until the next row. */
  public boolean isHeld() {
    return hold;
  }

  /** The columns that {@code --angles} names. */
  public List<String> angles() {
    return contents.angles;
  }

  /** Suggests {@code --angles} for each column that looks like a direction, and is not yet one. */
  public void suggestAngles(Predicate<String> isAngle, Consumer<String> notes) {
    contents.likelyAngles.forEach(
        (column, typed) -> {
          if (!isAngle.test(column)) {
            notes.accept(
                ("%s: %s looks like a direction in degrees, where the mean of 359 and 1 is 0; if it"
                        + " is one, add --angles %s")
                    .formatted(file.name(), Quoting.quote(column), Quoting.argument(typed)));
          }
        });
  }

  /** The nodes' labels as in the file; "1" if it has no node column. */
  public List<String> nodes() {
    return nodes;
  }

  /** The id of each node: its label if all are ids, and otherwise its place from 1. */
  public List<Integer> nodeIds() {
    // Data-frame libraries write a column of ids that has a blank in it as 3.0.
    if (nodes.stream().allMatch(label -> label.matches("\\d{1,5}(\\.0+)?"))) {
      List<Integer> ids =
          nodes.stream().map(label -> (int) Double.parseDouble(label)).distinct().toList();
      if (ids.size() == nodes.size() && ids.stream().allMatch(id -> id <= Frame.MAX_NODE_ID)) {
        return ids;
      }
    }
    return IntStream.rangeClosed(1, nodes.size()).boxed().toList();
  }

  public long periodNanos() {
    return grid.periodNanos;
  }

  /** The number of steps, from step 0 to that of the last row. */
  public long steps() {
    return grid.steps();
  }

  public TimeStyle timeStyle() {
    return grid.style;
  }

  /** The time of a step, counted as {@link #timeStyle} says. */
  public long timeNanos(long step) {
    return grid.startNanos + step * grid.periodNanos;
  }

  /** The time of a step: ISO 8601 for dates and times of day, seconds for plain numbers. */
  public String timeText(long step) {
    return grid.style.text(timeNanos(step));
  }

  /** Gives every row to {@code sink}, in step order, and with {@code --hold} the held values. */
  public void forEach(RowSink sink) {
    long[] previous = {grid.startNanos};
    boolean[] present = new boolean[columns().size()];
    HeldValues last = hold ? new HeldValues(nodes.size(), present.length, sink) : null;
    rows.forEach(
        (line, time, node, values, states) -> {
          if (time < previous[0] || time > grid.endNanos) {
            throw new BadInputException(file.name() + " changed while it was read. Read a copy.");
          }
          previous[0] = time;
          if (last != null) {
            last.row(grid.step(time), node, values, states);
          }
          for (int i = 0; i < present.length; i++) {
            present[i] = states[i] == CellState.READING;
          }
          sink.row(grid.step(time), node, values, present);
        });
    if (last != null) {
      last.fillUpTo(steps());
    }
  }

  /** Removes any temporary copies of the file. */
  @Override
  public void close() {
    file.close();
  }
}
