package starling.node;

import static starling.problem.ProblemKey.NO_SENSOR;

import java.util.Arrays;
import starling.filter.Status;
import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;

/** Finds the axes that are stale, and those that have had nothing to start from for too long. */
final class StaleCheck implements Check {
  private static final long LEAST_START_NANOS = 60_000_000_000L;
  private static final int START_SENDS = 30;

  private final NodePlan plan;
  private final StepResult last;
  private final long[] fedNanos;
  private final long startNanos;

  StaleCheck(NodePlan plan, StepResult last, long bootNanos) {
    this.plan = plan;
    this.last = last;
    fedNanos = new long[last.statuses.length];
    Arrays.fill(fedNanos, bootNanos);
    startNanos = Math.max(LEAST_START_NANOS, START_SENDS * plan.sendNanos());
  }

  @Override
  public void run(long nowNanos, ProblemList problems) {
    for (int axis = 0; axis < fedNanos.length; axis++) {
      Status status = last.statuses[axis];
      if (status == Status.OK
          || last.sources[axis] > 0
          || last.axisStatuses[axis] == AxisStatus.ABSENT) {
        fedNanos[axis] = nowNanos;
      }
      if (status == Status.STALE
          || (status == Status.STARTING && nowNanos - fedNanos[axis] > startNanos)) {
        String name = plan.subject().axes().get(axis);
        problems.report(ProblemCode.AXIS_STALE, plan.id(), NO_SENSOR, axis, name, fedNanos[axis]);
      }
    }
  }
}
