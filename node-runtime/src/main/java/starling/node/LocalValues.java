package starling.node;

import java.util.List;
import java.util.stream.IntStream;
import starling.filter.Status;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.trust.Trust;
import starling.fusion.trust.Verdict;
import starling.node.local.LocalAxis.Finding;
import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;

/** A node's local axes. It keeps other places' readings of them from the vote and the estimator. */
final class LocalValues implements Check {
  final LocalValue[] axes;

  private final int id;
  private final List<String> names;
  private final Trust trust;
  private final Journal journal;

  LocalValues(NodePlan plan, Trust trust, Journal journal) {
    id = plan.id();
    names = plan.subject().axes();
    this.trust = trust;
    this.journal = journal;
    axes =
        IntStream.range(0, plan.subject().axes().size())
            .filter(plan.local()::has)
            .mapToObj(axis -> new LocalValue(plan, axis))
            .toArray(LocalValue[]::new);
  }

  /** Takes a step's readings before they are judged, and removes what other places have read. */
  void take(Readings readings) {
    for (LocalValue local : axes) {
      for (int i = 0; i < readings.size(); i++) {
        Reading reading = readings.get(i);
        if (!reading.has(local.axis)) {
          continue;
        }
        if (reading.origin != id) {
          local.takeHeard(reading);
          journal.verdict(reading, local.axis, Verdict.ACCEPTED);
          reading.axes &= ~(1 << local.axis);
        } else if (!trust.hasSeenBreak(reading.source, local.axis)) {
          // Several sensors at one place still vote among themselves.
          local.takeOwn(reading.values[local.axis]);
        }
      }
    }
    if (axes.length > 0) {
      readings.removeEmpty();
    }
  }

  /** Replaces the local axes of a result, and makes its status and sources those of the whole. */
  void publish(StepResult result) {
    if (axes.length == 0) {
      return;
    }
    for (LocalValue local : axes) {
      local.publish(result);
    }
    Status whole = null;
    int sources = 0;
    for (int axis = 0; axis < result.statuses.length; axis++) {
      if (result.axisStatuses[axis] != AxisStatus.ABSENT) {
        whole = whole == null ? result.statuses[axis] : combined(whole, result.statuses[axis]);
        sources = Math.max(sources, result.sources[axis]);
      }
    }
    result.estimate.status = whole == null ? Status.STARTING : whole;
    result.estimate.sources = sources;
  }

  /**
   * The status of a row from those of two axes: no number if either has none, and else ok if either
   * is ok. Shared axes follow the same rule.
   */
  private static Status combined(Status a, Status b) {
    if (a == Status.STALE || b == Status.STALE) {
      return Status.STALE;
    }
    return a == Status.STARTING || b == Status.STARTING ? Status.STARTING : a == Status.OK ? a : b;
  }

  @Override
  public void run(long nowNanos, ProblemList problems) {
    for (LocalValue local : axes) {
      Finding finding = local.finding();
      if (finding == Finding.STUCK || finding == Finding.DIFFERS) {
        problems.report(
            finding == Finding.STUCK ? ProblemCode.SENSOR_STUCK : ProblemCode.SENSOR_DIFFERS,
            id,
            local.sensor,
            local.axis,
            names.get(local.axis),
            nowNanos);
      }
    }
  }

  void restart() {
    for (LocalValue local : axes) {
      local.restart();
    }
  }
}
