package starling.fusion.bias;

import java.nio.DoubleBuffer;
import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;
import starling.fusion.Block;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.ScalarReadings;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.Information;

/**
 * Finds a first estimate of x where there is no prior: a Kalman filter that treats each bias as
 * further noise, with the variance of that bias's prior. Without biases it is exact.
 */
final class RoughStart {
  final Belief belief;

  private final SensorStack stack;
  private final int axes;
  private final ScalarReadings scalars;
  private final Reading widened;
  private final Information sum;

  // By sensor and axis: the mean and covariance that its bias adds to a reading.
  private final double[][] shifts;
  private final double[][] spreads;

  private int biasedSteps;

  RoughStart(SensorStack stack) {
    this.stack = stack;
    axes = stack.dynamics.subject().axes().size();
    belief = new Belief(stack.dynamics);
    scalars = new ScalarReadings(Block.whole(stack.dynamics.subject().model()));
    widened = new Reading(axes);
    sum = new Information(stack.states);
    shifts = new double[stack.sensors.length][axes];
    spreads = new double[stack.sensors.length][axes * axes];
    for (int i = 0; i < shifts.length; i++) {
      BiasModel bias = stack.bias(i);
      if (bias != null) {
        describe(bias, shifts[i], spreads[i]);
      }
    }
  }

  void setPrior(int sensor, BiasModel bias) {
    describe(bias, shifts[sensor], spreads[sensor]);
  }

  private void describe(BiasModel bias, double[] shift, double[] spread) {
    int p = bias.size();
    double[] covariance = bias.initialCovariance().clone();
    double[] work = new double[Math.max(axes, 1) * p];
    for (int input = 0; input < stack.inputs && bias.inputs() == stack.inputs; input++) {
      for (int j = 0; j < p; j++) {
        work[j] = bias.inputGain()[j * stack.inputs + input];
      }
      Matrices.addOuter(covariance, stack.inputVariances[input], work, p);
    }
    Matrices.multiply(bias.effect(), bias.initial(), shift, axes, p, 1);
    Matrices.multiply(bias.effect(), covariance, work, axes, p, p);
    Matrices.multiplyByTranspose(work, bias.effect(), spread, axes, p, axes);
  }

  /** Moves on one step and takes its readings. */
  void gather(long step, Readings readings) {
    belief.predict();
    sum.clear();
    boolean biased = false;
    for (int i = 0; i < readings.size(); i++) {
      widened.set(readings.get(i));
      int sensor = stack.indexOf(widened);
      if (stack.bias(sensor) != null) {
        biased = true;
        Matrices.addScaled(widened.values, -1, shifts[sensor], axes);
        Matrices.addScaled(widened.covariance, 1, spreads[sensor], axes * axes);
      }
      scalars.load(widened, step, true);
      scalars.addTo(sum.matrix, sum.vector);
    }
    belief.update(sum);
    if (biased && biasedSteps < Integer.MAX_VALUE) {
      biasedSteps++;
    }
  }

  /**
   * The steps that had a biased reading. A bias does not average out as noise does, so the
   * covariance may be too small by this factor.
   */
  int biasedSteps() {
    return biasedSteps;
  }

  void forget() {
    belief.forget();
    biasedSteps = 0;
  }

  int savedSize() {
    return 1 + sum.vector.length + sum.matrix.length;
  }

  void save(DoubleBuffer out) {
    belief.toInformation(sum);
    out.put(biasedSteps).put(sum.vector).put(sum.matrix);
  }

  void restore(DoubleBuffer in) {
    biasedSteps = (int) in.get();
    in.get(sum.vector).get(sum.matrix);
    belief.forget();
    belief.fromInformation(sum);
  }
}
