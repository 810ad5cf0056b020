package starling.node;

import java.util.Arrays;
import starling.filter.Angles;
import starling.fusion.AxisTraits;
import starling.fusion.Subject;

/**
 * Corrects each published value for the age of its readings, and keeps it within the axis's limits.
 * A reading that is a mean over the period describes the middle of that period, so the estimate
 * lags the present by as much.
 */
final class AxisOutput {
  private static final int MEMORY_STEPS = 8;

  private final Subject subject;
  private final AxisTraits[] traits;
  private final boolean extrapolates;
  private final double periodSeconds;
  private final double[] lastValues;
  private final double[] lastMoves;

  /** For each axis, the mean squared error of predicting its value one step ahead from its rate. */
  private final double[] meanSquareErrors;

  /**
   * With {@code extrapolates}, each value is moved to the present along its rate. Without it, the
   * lag is only added to the standard deviation.
   */
  AxisOutput(Subject subject, boolean extrapolates) {
    this.subject = subject;
    this.extrapolates = extrapolates;
    periodSeconds = subject.periodSeconds();
    traits = subject.traits().toArray(AxisTraits[]::new);
    lastValues = new double[traits.length];
    lastMoves = new double[traits.length];
    meanSquareErrors = new double[traits.length];
    reset();
  }

  /** The variance that the stated process noise adds to an axis over the age of its readings. */
  double wander(int axis, long step) {
    double age = traits[axis].mostAge();
    boolean known = age > 0 && subject.processNoise().length > 0;
    return known ? age * subject.model().variance(axis, step, subject.processNoise()) : 0;
  }

  void finish(StepResult result) {
    for (int axis = 0; axis < traits.length; axis++) {
      if (traits[axis].mostAge() > 0) {
        allowForAge(axis, result);
      }
      double value = result.values[axis];
      if (value < traits[axis].min() || value > traits[axis].max()) {
        result.values[axis] = value < traits[axis].min() ? traits[axis].min() : traits[axis].max();
        result.rates[axis] = Double.isNaN(result.rates[axis]) ? Double.NaN : 0;
      }
    }
  }

  private void allowForAge(int axis, StepResult result) {
    double value = result.values[axis];
    double move = Double.isNaN(result.rates[axis]) ? 0 : result.rates[axis] * periodSeconds;
    double error = value - lastValues[axis] - lastMoves[axis];
    error = Double.isNaN(error) ? 0 : subject.isAngle(axis) ? Angles.unwrap(error, 0) : error;
    meanSquareErrors[axis] += (error * error - meanSquareErrors[axis]) / MEMORY_STEPS;
    lastValues[axis] = value;
    lastMoves[axis] = move;

    double age = traits[axis].mostAge();
    double extrapolatedAge = extrapolates ? (traits[axis].leastAge() + age) / 2 : 0;
    double lagError = (age - extrapolatedAge) * move;
    double lagVariance = age * age * Math.max(meanSquareErrors[axis], error * error);
    double deviation = result.deviations[axis];
    result.deviations[axis] = Math.sqrt(deviation * deviation + lagError * lagError + lagVariance);
    value += extrapolatedAge * move;
    result.values[axis] = subject.isAngle(axis) ? Angles.wrap(value) : value;
  }

  void reset() {
    Arrays.fill(lastValues, Double.NaN);
    Arrays.fill(meanSquareErrors, 0);
  }
}
