package starling.node;

import java.util.Arrays;
import starling.filter.Angles;
import starling.fusion.AxisTraits;
import starling.fusion.Subject;

/**
 * The last touches to each published value. The estimator follows its readings, and so is as old as
 * they are: this allows for that, and keeps the value within the axis's limits.
 */
final class AxisOutput {
  private static final int MEMORY_STEPS = 8;

  private final Subject subject;
  private final AxisTraits[] traits;
  private final boolean extrapolates;
  private final double periodSeconds;
  private final double[] lastValues;
  private final double[] lastMoves;

  /**
   * By axis, the recent mean square of the part of a step's change that its rate did not foresee.
   */
  private final double[] surprises;

  /**
   * If it {@code extrapolates}, values are moved to the present. Otherwise only deviations grow.
   */
  AxisOutput(Subject subject, boolean extrapolates) {
    this.subject = subject;
    this.extrapolates = extrapolates;
    periodSeconds = subject.periodSeconds();
    traits = subject.traits().toArray(AxisTraits[]::new);
    lastValues = new double[traits.length];
    lastMoves = new double[traits.length];
    surprises = new double[traits.length];
    reset();
  }

  /** The variance by which a stated process noise has moved an axis since it was read. */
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
    double surprise = value - lastValues[axis] - lastMoves[axis];
    surprise =
        Double.isNaN(surprise) ? 0 : subject.isAngle(axis) ? Angles.unwrap(surprise, 0) : surprise;
    surprises[axis] += (surprise * surprise - surprises[axis]) / MEMORY_STEPS;
    lastValues[axis] = value;
    lastMoves[axis] = move;

    double age = traits[axis].mostAge();
    double madeUp = extrapolates ? (traits[axis].leastAge() + age) / 2 : 0;
    double left = (age - madeUp) * move;
    double unforeseen = age * age * Math.max(surprises[axis], surprise * surprise);
    double deviation = result.deviations[axis];
    result.deviations[axis] = Math.sqrt(deviation * deviation + left * left + unforeseen);
    value += madeUp * move;
    result.values[axis] = subject.isAngle(axis) ? Angles.wrap(value) : value;
  }

  void reset() {
    Arrays.fill(lastValues, Double.NaN);
    Arrays.fill(surprises, 0);
  }
}
