package starling.node;

import java.util.Arrays;
import java.util.List;
import starling.filter.Status;
import starling.fusion.AxisTraits;
import starling.fusion.LearntStateCodec;
import starling.fusion.Reading;
import starling.fusion.SensorSpec;
import starling.node.local.LocalAxis;
import starling.node.local.LocalAxis.Finding;
import starling.node.local.TimeConstants;

/**
 * One local axis of a node. Its ordinary filter runs on the node's own readings alone; this decides
 * at each step whether that or the {@link LocalAxis} gives the value.
 */
final class LocalValue {
  /**
   * At a short period, the filter's value replaces a missing reading for at least this many steps.
   */
  private static final int LEAST_COASTING_STEPS = 3;

  final int axis;

  /** The first of the node's sensors of this axis; -1 if it has none. */
  final int sensor;

  private final int[] keys;
  private final AxisTraits traits;
  private final TimeConstants times;
  private final LocalAxis model;
  private double sum;
  private int count;
  private int filterAge;
  private int lastGap;
  private boolean everKnown;

  LocalValue(NodePlan plan, int axis) {
    this.axis = axis;
    List<SensorSpec> predictors = plan.local().predictors().get(axis);
    keys = predictors.stream().mapToInt(each -> Roster.key(each.node(), each.index())).toArray();
    SensorSpec own =
        plan.sensors().stream()
            .map(SensorPlan::spec)
            .filter(each -> each.measures(axis))
            .findFirst()
            .orElse(null);
    sensor = own == null ? -1 : own.index();
    double stated = own == null ? 0 : own.covariance()[axis * own.resolution().length + axis];
    traits = plan.subject().traits().get(axis);
    times = TimeConstants.of(plan.local().periodNanos());
    model = new LocalAxis(Math.max(1, keys.length), times, plan.batch() - 1, stated);
  }

  void takeOwn(double value) {
    sum += value;
    count++;
  }

  void takeHeard(Reading reading) {
    int at = Arrays.binarySearch(keys, Roster.key(reading.origin, reading.sensor));
    if (at >= 0) {
      model.hear(at, reading.values[axis], reading.age);
    }
  }

  /** Ends the step, in a result that holds the ordinary filter's numbers. */
  void publish(StepResult result) {
    if (sensor < 0) {
      result.axisStatuses[axis] = AxisStatus.ABSENT;
      return;
    }
    double reading = count == 0 ? Double.NaN : sum / count;
    if (count > 0) {
      model.read(reading);
    }
    sum = 0;
    count = 0;
    model.update(times.fast() ? filtered(result) : reading);
    result.expected[axis] = withinLimits(model.expected());
    Finding finding = model.finding();
    boolean read = finding == Finding.OK || finding == Finding.DIFFERS;
    boolean filterServes =
        finding == Finding.ALONE
            || (read && model.defersToFilter())
            || (finding == Finding.FILLED && Double.isNaN(model.value()));
    if (!filterServes) {
      show(result, read);
    }
    everKnown |= result.statuses[axis].hasNumber();
    if (everKnown && result.statuses[axis] == Status.STARTING) {
      result.statuses[axis] = Double.isNaN(reading) ? Status.STALE : Status.STARTING;
    }
    result.axisStatuses[axis] = name(finding, result.statuses[axis], filterServes);
  }

  /**
   * The filter's value, or NaN if its last reading is overdue. A chip that is slower than the
   * period gives a reading only at some steps, and the steps between are no gap.
   */
  private double filtered(StepResult result) {
    if (result.statuses[axis] == Status.OK) {
      lastGap = filterAge + 1;
      filterAge = 0;
    } else {
      filterAge = Math.min(filterAge + 1, times.lag());
    }
    boolean recent =
        filterAge < Math.min(Math.max(LEAST_COASTING_STEPS, 2 * lastGap) + 1, times.lag());
    return recent && result.statuses[axis].hasNumber() ? result.values[axis] : Double.NaN;
  }

  private void show(StepResult result, boolean read) {
    boolean known = !Double.isNaN(model.value());
    result.values[axis] = withinLimits(model.value());
    result.deviations[axis] = model.deviation();
    result.rates[axis] = read ? result.rates[axis] : Double.NaN;
    result.statuses[axis] = read ? Status.OK : known ? Status.COASTING : Status.STALE;
    result.sources[axis] = read ? 1 : known ? model.sensorsUsed() : 0;
  }

  private double withinLimits(double value) {
    return Math.max(traits.min(), Math.min(traits.max(), value));
  }

  private static AxisStatus name(Finding finding, Status status, boolean filterServes) {
    return switch (finding) {
      case ALONE -> status == Status.OK ? AxisStatus.ALONE : AxisStatus.of(status);
      case OK -> AxisStatus.of(status);
      case DIFFERS -> AxisStatus.DIFFERS;
      case HELD -> AxisStatus.HELD;
      case STUCK -> AxisStatus.STUCK;
      case FILLED -> filterServes ? AxisStatus.of(status) : AxisStatus.FILLED;
    };
  }

  Finding finding() {
    return model.finding();
  }

  void restart() {
    sum = 0;
    count = 0;
    everKnown = false;
    model.restart();
  }

  void keep(LearntStateCodec codec) {
    model.keep(codec);
  }
}
