package starling.simulation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.input.BadInputException;
import starling.settings.Section;
import starling.table.NumberTable;

/** A recorded truth: a row for each step or, with a column of seconds, a line through the rows. */
final class RecordedTrack implements Trajectory.Motion {
  private final NumberTable rows;
  private final int axes;
  private final boolean timed;
  private final double seconds;
  private int row;

  private RecordedTrack(NumberTable rows, int axes, boolean timed, double seconds) {
    this.rows = rows;
    this.axes = axes;
    this.timed = timed;
    this.seconds = seconds;
  }

  static Trajectory read(
      Section table, @Nullable Path file, Network network, Consumer<String> notes) {
    List<String> axes = network.subject().axes();
    List<String> columns = new ArrayList<>(table.has("columns") ? table.texts("columns") : axes);
    String time = table.text("time", "time");
    if (columns.size() != axes.size()) {
      table.problem("columns", "needs a column for each of the " + axes.size() + " axes");
    } else if (file != null) {
      try {
        boolean timed =
            !time.isEmpty()
                && (table.has("time")
                    || NumberTable.header(file).stream().anyMatch(time::equalsIgnoreCase));
        if (timed) {
          columns.add(time);
        }
        NumberTable rows = NumberTable.read(file, columns, DataNotes.unlessBuiltIn(file, notes));
        double seconds = network.periodNanos() / 1e9;
        int steps = new RecordedTrack(rows, axes.size(), timed, seconds).checkedSteps(columns);
        return new Trajectory(
            steps, false, random -> new RecordedTrack(rows, axes.size(), timed, seconds));
      } catch (BadInputException e) {
        table.problem("file", String.valueOf(e.getMessage()));
      }
    }
    return new Trajectory(
        SimulatedWorld.MAX_STEPS, false, random -> (step, values, rates, state) -> {});
  }

  private int checkedSteps(List<String> columns) {
    if (rows.rows() < 2) {
      throw new BadInputException("a track needs two rows or more");
    }
    for (int at = 0; at < rows.rows(); at++) {
      for (int column = 0; column < columns.size(); column++) {
        if (!Double.isFinite(rows.value(at, column))) {
          throw new BadInputException(
              "data row %d has no number under %s%s"
                  .formatted(
                      at + 1,
                      columns.get(column),
                      column < axes ? "" : "; give seconds, or time = \"\" for a row a step"));
        }
      }
      if (at > 0 && timeOf(at) <= timeOf(at - 1)) {
        throw new BadInputException("the time does not rise at data row " + (at + 1));
      }
    }
    return (int)
        Math.min(timeOf(rows.rows() - 1) / seconds + 1 + 1e-6, SimulatedWorld.MAX_STEPS - 1);
  }

  private double timeOf(int at) {
    return timed ? rows.value(at, axes) - rows.value(0, axes) : at * seconds;
  }

  @Override
  public void next(long step, double[] values, double[] rates, double[] state) {
    double time = step * seconds;
    while (row + 2 < rows.rows() && timeOf(row + 1) <= time) {
      row++;
    }
    for (int axis = 0; axis < axes; axis++) {
      rates[axis] =
          (rows.value(row + 1, axis) - rows.value(row, axis)) / (timeOf(row + 1) - timeOf(row));
      values[axis] = rows.value(row, axis) + rates[axis] * (time - timeOf(row));
    }
  }
}
