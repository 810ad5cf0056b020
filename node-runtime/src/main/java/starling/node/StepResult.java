package starling.node;

import java.util.Arrays;
import starling.filter.Angles;
import starling.filter.Model;
import starling.filter.Status;
import starling.fusion.Estimate;
import starling.fusion.Subject;

/** What a node publishes at the end of a step, as a reused record. NaN stands for no number. */
public final class StepResult {
  /** An axis's {@link #sources} in a recording that holds neither those nor its status. */
  public static final int NOT_RECORDED = -1;

  /** The states, their covariance, the status and the number of sources. */
  public final Estimate estimate;

  /** Each axis's value; an angle is from 0 up to 360. */
  public final double[] values;

  /** Each axis's rate, per second. */
  public final double[] rates;

  /** The standard deviation of each axis's value. */
  public final double[] deviations;

  /** Each axis's own status. A Kalman filter of all axes keeps a number for one that is stale. */
  public final Status[] statuses;

  /** For each axis, the number of nodes whose readings went into this step. */
  public final int[] sources;

  /** Each axis's status as it is published, which can say more than the four words. */
  public final AxisStatus[] axisStatuses;

  /** For each local axis, what the neighbours predict for this place. */
  public final double[] expected;

  /** The node's id. */
  public int node;

  /** The step's number: network time divided by the period. */
  public long step;

  /** When the step began, in UTC since 1970. */
  public long utcNanos;

  /** Whether that comes from a synchronised clock. */
  public boolean utcSure;

  /** Whether it rests on frames that may be replays, as a node that only listens must take. */
  public boolean unproven;

  /** A result with no numbers, shaped for a node's plan. */
  public StepResult(NodePlan plan) {
    Model model = plan.subject().model();
    estimate = new Estimate(model.states(), plan.estimator().extraColumns().size());
    values = new double[model.axes()];
    rates = new double[model.axes()];
    deviations = new double[model.axes()];
    statuses = new Status[model.axes()];
    Arrays.fill(statuses, Status.STARTING);
    sources = new int[model.axes()];
    axisStatuses = new AxisStatus[model.axes()];
    Arrays.fill(axisStatuses, AxisStatus.STARTING);
    expected = new double[model.axes()];
    Arrays.fill(expected, Double.NaN);
    node = plan.id();
  }

  /** Reads the axes off the estimate. */
  void derive(Subject subject) {
    Model model = subject.model();
    for (int axis = 0; axis < values.length; axis++) {
      double value = model.value(axis, step, estimate.state);
      values[axis] = subject.isAngle(axis) ? Angles.wrap(value) : value;
      rates[axis] = model.rate(axis, step, estimate.state);
      deviations[axis] =
          Double.isNaN(value) ? value : Math.sqrt(model.variance(axis, step, estimate.covariance));
    }
  }

  void nameStatuses() {
    for (int axis = 0; axis < statuses.length; axis++) {
      axisStatuses[axis] = AxisStatus.of(statuses[axis]);
    }
  }

  /** Marks the axes that have a value, if that may rest on replayed frames. */
  void markUnproven() {
    for (int axis = 0; axis < statuses.length && unproven; axis++) {
      axisStatuses[axis] = statuses[axis].hasNumber() ? AxisStatus.UNPROVEN : axisStatuses[axis];
    }
  }

  /** Whether each axis that is ok or coasting has a finite value, and no deviation is negative. */
  boolean isConsistent() {
    for (int axis = 0; axis < values.length; axis++) {
      if (deviations[axis] < 0 || (statuses[axis].hasNumber() && !Double.isFinite(values[axis]))) {
        return false;
      }
    }
    return true;
  }

  /** Becomes a copy of another result of the same shape. */
  public void set(StepResult other) {
    estimate.copy(other.estimate);
    System.arraycopy(other.values, 0, values, 0, values.length);
    System.arraycopy(other.rates, 0, rates, 0, rates.length);
    System.arraycopy(other.deviations, 0, deviations, 0, deviations.length);
    System.arraycopy(other.statuses, 0, statuses, 0, statuses.length);
    System.arraycopy(other.sources, 0, sources, 0, sources.length);
    System.arraycopy(other.axisStatuses, 0, axisStatuses, 0, axisStatuses.length);
    System.arraycopy(other.expected, 0, expected, 0, expected.length);
    node = other.node;
    step = other.step;
    utcNanos = other.utcNanos;
    utcSure = other.utcSure;
    unproven = other.unproven;
  }
}
