package starling.fusion.ranging;

import java.util.Arrays;
import starling.fusion.ranging.Observation.Shape;

/**
 * Rejects observations that are too far from the track's prediction. The limit comes from the mean
 * weighted squared innovation, the "misfit", which is learnt apart for ranges, bearings and
 * components. A gate takes the place of the vote, because no two sensors measure the same thing.
 */
final class InnovationGate {
  /**
   * The floor of a learnt misfit, a tenth of the stated noise squared. Without it, a coarse sensor
   * at rest would be rejected when it moved by one count.
   */
  static final double LEAST_MISFIT = 0.01;

  private static final double DEVIATIONS = 3;
  private static final int MEMORY_STEPS = 30;
  private static final int STEPS_TO_LEARN = 10;
  private static final int SHAPES = Shape.values().length;

  private final boolean learnsWeights;

  // By shape: the mean misfit, the number of steps in that mean, and the sum and count of this
  // step's misfits.
  private final double[] meanMisfits = new double[SHAPES];
  private final int[] steps = new int[SHAPES];
  private final double[] sums = new double[SHAPES];
  private final int[] counts = new int[SHAPES];
  private final double[] relativeWeights = new double[SHAPES];

  /**
   * With {@code learnsWeights}, ranges are weighed against bearings by their observed innovations,
   * and not by their stated noises.
   */
  InnovationGate(boolean learnsWeights) {
    this.learnsWeights = learnsWeights;
    reset();
  }

  /**
   * The largest innovation that passes the gate. It is infinite until enough steps have been
   * learnt.
   *
   * @param variance the variance of the predicted position along the observation's row
   */
  double limit(Observation linearised, double variance) {
    int shape = linearised.shape.ordinal();
    return steps[shape] < STEPS_TO_LEARN
        ? Double.POSITIVE_INFINITY
        : DEVIATIONS * Math.sqrt(usualMisfit(linearised.shape) / linearised.weight + variance);
  }

  /**
   * Learns from an accepted observation. Learning from rejected ones would let outliers widen the
   * gate until they passed.
   */
  void learn(Observation linearised, double limit) {
    double size = Math.min(Math.abs(linearised.innovation), limit);
    sums[linearised.shape.ordinal()] += linearised.weight * size * size;
    counts[linearised.shape.ordinal()]++;
  }

  void endStep() {
    int first = -1;
    for (int shape = 0; shape < SHAPES; shape++) {
      if (counts[shape] > 0) {
        steps[shape] = Math.min(steps[shape] + 1, MEMORY_STEPS);
        meanMisfits[shape] += (sums[shape] / counts[shape] - meanMisfits[shape]) / steps[shape];
      }
      sums[shape] = 0;
      counts[shape] = 0;
      if (learnsWeights && steps[shape] >= STEPS_TO_LEARN) {
        first = first < 0 ? shape : first;
        relativeWeights[shape] =
            relativeWeights[first]
                * Math.max(meanMisfits[first], LEAST_MISFIT)
                / Math.max(meanMisfits[shape], LEAST_MISFIT);
      }
    }
  }

  /** The mean weighted squared innovation of a shape, which is 1 if its stated noise is right. */
  double usualMisfit(Shape shape) {
    return steps[shape.ordinal()] == 0 ? 1 : Math.max(meanMisfits[shape.ordinal()], LEAST_MISFIT);
  }

  /** The largest mean misfit of any shape, after scaling each by its {@link #relativeWeight}. */
  double usualMisfit() {
    double largest = 0;
    for (int shape = 0; shape < SHAPES; shape++) {
      largest =
          Math.max(largest, steps[shape] == 0 ? 0 : relativeWeights[shape] * meanMisfits[shape]);
    }
    return largest;
  }

  /** The factor that brings a shape's weights onto the same scale as the other shapes'. */
  double relativeWeight(Shape shape) {
    return relativeWeights[shape.ordinal()];
  }

  void forgetTrack() {
    Arrays.fill(meanMisfits, 0);
    Arrays.fill(steps, 0);
  }

  void reset() {
    forgetTrack();
    Arrays.fill(relativeWeights, 1);
  }
}
