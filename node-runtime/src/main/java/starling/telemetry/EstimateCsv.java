package starling.telemetry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import starling.filter.Status;
import starling.fusion.Subject;
import starling.node.LocalPlan;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.table.CsvCells;

/** The columns of an estimate in CSV, at full precision and with empty cells for no number. */
public final class EstimateCsv {
  private final List<String> names = new ArrayList<>();
  private final List<String> lastNames = new ArrayList<>();
  private final int[] states;
  private final LocalPlan local;

  /** Columns for a node's plan, with its axes called by these names. */
  public EstimateCsv(NodePlan plan, List<String> axes) {
    local = plan.local();
    Subject subject = plan.subject();
    for (String axis : axes) {
      names.addAll(List.of(axis, axis + "_rate", axis + "_sd"));
      lastNames.addAll(List.of(axis + "_status", axis + "_sources"));
      if (local.has(axes.indexOf(axis))) {
        lastNames.add(axis + "_expected");
      }
    }
    List<String> stateColumns = subject.stateColumns();
    states =
        IntStream.range(0, stateColumns.size())
            .filter(i -> !stateColumns.get(i).isEmpty())
            .toArray();
    for (int state : states) {
      names.add(stateColumns.get(state));
    }
    names.addAll(plan.estimator().extraColumns());
    names.addAll(List.of("status", "sources"));
  }

  /** A status as users see it. */
  public static String word(Status status) {
    return status.name().toLowerCase(Locale.ROOT);
  }

  /** The names, from the first axis on, joined by commas. */
  public String header() {
    return join(names) + "," + join(lastNames);
  }

  private static String join(List<String> names) {
    return names.stream().map(CsvCells::text).collect(Collectors.joining(","));
  }

  /** The first line of a live node's output, or of its recording. */
  public String liveHeader() {
    return "time,node," + join(names) + ",step," + join(lastNames) + "\n";
  }

  /** A line under {@link #liveHeader}. */
  public String liveRow(StepResult result) {
    StringBuilder row = new StringBuilder();
    row.append(Instant.EPOCH.plusNanos(result.utcNanos));
    row.append(',').append(result.node).append(',');
    appendEstimate(result, row);
    row.append(',').append(result.step);
    appendAxisStatuses(result, row);
    return row.append('\n').toString();
  }

  /** Appends the cells under {@link #header}. */
  public void append(StepResult result, StringBuilder row) {
    appendEstimate(result, row);
    appendAxisStatuses(result, row);
  }

  /** These come last, so that a script that counts the columns of an older release still works. */
  private void appendAxisStatuses(StepResult result, StringBuilder row) {
    for (int axis = 0; axis < result.values.length; axis++) {
      if (result.sources[axis] == StepResult.NOT_RECORDED) {
        row.append(",,");
      } else {
        row.append(',').append(result.axisStatuses[axis].word());
        row.append(',').append(result.sources[axis]);
      }
      if (local.has(axis)) {
        row.append(',').append(Double.isFinite(result.expected[axis]) ? result.expected[axis] : "");
      }
    }
  }

  private void appendEstimate(StepResult result, StringBuilder row) {
    for (int axis = 0; axis < result.values.length; axis++) {
      cell(result.values[axis], row);
      cell(result.rates[axis], row);
      cell(result.deviations[axis], row);
    }
    for (int state : states) {
      cell(result.estimate.state[state], row);
    }
    for (double extra : result.estimate.extras) {
      cell(extra, row);
    }
    row.append(word(result.estimate.status)).append(',').append(result.estimate.sources);
  }

  private static void cell(double value, StringBuilder row) {
    if (Double.isFinite(value)) {
      row.append(value);
    }
    row.append(',');
  }
}
