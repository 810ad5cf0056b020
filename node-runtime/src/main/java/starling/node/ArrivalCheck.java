package starling.node;

import static starling.problem.ProblemList.NO_AXIS;

import java.util.Arrays;
import java.util.Comparator;
import starling.fusion.SensorSpec;
import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;
import starling.sensor.Viewpoint;

/**
 * Finds sensors of the network file whose readings have stopped, or never began. Each is timed
 * against its own usual gap, so neither a slow chip nor a lossy chain of relays raises a problem.
 * Only the cause is reported: a dead node or a failed chip is not also a silent sensor.
 */
final class ArrivalCheck implements Check {
  private static final int GAPS_AVERAGED = 16;

  private final NodePlan plan;
  private final NeighbourCheck neighbours;
  private final OwnSensors own;
  private final SensorSpec[] sensors;
  private final int[] keys;
  private final int axes;
  private final long bootNanos;

  // For each sensor and axis.
  private final boolean[] arrived;
  private final int[] arrivals;
  private final long[] lastNanos;
  private final long[] meanGapNanos;

  ArrivalCheck(NodePlan plan, NeighbourCheck neighbours, OwnSensors own, long bootNanos) {
    this.plan = plan;
    this.neighbours = neighbours;
    this.own = own;
    this.bootNanos = bootNanos;
    // A sensor whose noise varies sights a target, and rightly says nothing while it sees none.
    sensors =
        plan.knownSensors().stream()
            .filter(sensor -> !sensor.varying() && !mayLoseSight(sensor))
            .sorted(Comparator.comparingInt(ArrivalCheck::key))
            .toArray(SensorSpec[]::new);
    keys = Arrays.stream(sensors).mapToInt(ArrivalCheck::key).toArray();
    axes = plan.subject().axes().size();
    arrived = new boolean[keys.length * axes];
    arrivals = new int[arrived.length];
    lastNanos = new long[arrived.length];
    meanGapNanos = new long[arrived.length];
  }

  private static boolean mayLoseSight(SensorSpec sensor) {
    Viewpoint from = sensor.viewpoint();
    return from != null && from.isLimited();
  }

  private static int key(SensorSpec sensor) {
    return Roster.key(sensor.node(), sensor.index());
  }

  /** A value has come, whatever the vote made of it. */
  void note(int node, int sensor, int axis) {
    int at = Arrays.binarySearch(keys, Roster.key(node, sensor));
    if (at >= 0) {
      arrived[at * axes + axis] = true;
    }
  }

  @Override
  public void run(long nowNanos, ProblemList problems) {
    for (int i = 0; i < sensors.length; i++) {
      SensorSpec sensor = sensors[i];
      for (int axis = 0; axis < axes; axis++) {
        int at = i * axes + axis;
        if (arrived[at]) {
          learnGap(at, nowNanos);
        } else if (sensor.measures(axis) && isOverdue(at, nowNanos) && !isExplained(sensor)) {
          report(sensor, axis, at, problems);
        }
      }
    }
  }

  private void report(SensorSpec sensor, int axis, int at, ProblemList problems) {
    int node = sensor.node();
    if (arrivals[at] == 0) {
      String name = plan.subject().axes().get(axis);
      problems.report(ProblemCode.AXIS_SHORT, node, sensor.index(), axis, name, bootNanos);
    } else {
      problems.report(ProblemCode.SENSOR_SILENT, node, sensor.index(), NO_AXIS, "", lastNanos[at]);
    }
  }

  private void learnGap(int at, long nowNanos) {
    if (arrivals[at] > 0) {
      // An outage is not a usual gap, but a sensor that has slowed for good must be learnt.
      long gapNanos = Math.min(nowNanos - lastNanos[at], patienceNanos(at));
      meanGapNanos[at] += (gapNanos - meanGapNanos[at]) / arrivals[at];
    }
    arrived[at] = false;
    arrivals[at] = Math.min(arrivals[at] + 1, GAPS_AVERAGED);
    lastNanos[at] = nowNanos;
  }

  private boolean isOverdue(int at, long nowNanos) {
    return arrivals[at] == 0 || nowNanos - lastNanos[at] > patienceNanos(at);
  }

  /**
   * How long a sensor may be silent. Until it has given two readings its pace is unknown, so it is
   * allowed a minute, as the slowest chip needs.
   */
  private long patienceNanos(int at) {
    long leastNanos = NeighbourCheck.LEAST_PATIENCE_NANOS * (arrivals[at] == 1 ? 12 : 1);
    return Math.max(
        leastNanos, NeighbourCheck.PATIENCE_SENDS * Math.max(meanGapNanos[at], plan.sendNanos()));
  }

  /**
   * Whether a sensor's readings still come. A sensor that may lose sight of its target has no usual
   * gap, so it counts as heard while its node is.
   */
  boolean isHeard(int node, int sensor, int axis, long nowNanos) {
    int at = Arrays.binarySearch(keys, Roster.key(node, sensor));
    if (at < 0) {
      return node == plan.id() || neighbours.hears(node);
    }
    return !isOverdue(at * axes + axis, nowNanos);
  }

  private boolean isExplained(SensorSpec sensor) {
    return sensor.node() == plan.id()
        ? !own.get(sensor.index()).problem().isEmpty()
        : neighbours.explainsSilenceOf(sensor.node());
  }
}
