package starling.fusion.ranging;

import java.util.Arrays;
import starling.fusion.ranging.Observation.Shape;

/**
 * Learns the usual size of each shape of observation's innovations, and from it how far one may be
 * from the prediction. No two sensors measure the same thing, so they cannot vote.
 */
final class InnovationGate {
  /**
   * No sensor is taken to be over ten times better than stated, so a coarse one may move a count.
   */
  static final double LEAST_MISFIT = 0.01;

  private static final double DEVIATIONS = 3;
  private static final int MEMORY_STEPS = 30;
  private static final int STEPS_TO_LEARN = 10;
  private static final int SHAPES = Shape.values().length;

  private final boolean learnsWeights;

  // By shape: the mean weighted squared innovation, the steps in it, and the present step's sum.
  private final double[] usual = new double[SHAPES];
  private final int[] steps = new int[SHAPES];
  private final double[] sums = new double[SHAPES];
  private final int[] counts = new int[SHAPES];
  private final double[] relativeWeights = new double[SHAPES];

  /** With {@code learnsWeights}, the stated noises are not relied on to weigh the shapes. */
  InnovationGate(boolean learnsWeights) {
    this.learnsWeights = learnsWeights;
    reset();
  }

  /**
   * The largest innovation that passes; infinite until the usual one is known.
   *
   * @param variance that of the prediction, along the observation's row
   */
  double limit(Observation linearised, double variance) {
    int shape = linearised.shape.ordinal();
    return steps[shape] < STEPS_TO_LEARN
        ? Double.POSITIVE_INFINITY
        : DEVIATIONS * Math.sqrt(usualMisfit(linearised.shape) / linearised.weight + variance);
  }

  /**
   * Learns from an observation that was kept. Those dropped would widen the gate for their like.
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
        usual[shape] += (sums[shape] / counts[shape] - usual[shape]) / steps[shape];
      }
      sums[shape] = 0;
      counts[shape] = 0;
      if (learnsWeights && steps[shape] >= STEPS_TO_LEARN) {
        first = first < 0 ? shape : first;
        relativeWeights[shape] =
            relativeWeights[first]
                * Math.max(usual[first], LEAST_MISFIT)
                / Math.max(usual[shape], LEAST_MISFIT);
      }
    }
  }

  /** The usual weighted squared innovation of a shape: 1 if the stated noise is right. */
  double usualMisfit(Shape shape) {
    return steps[shape.ordinal()] == 0 ? 1 : Math.max(usual[shape.ordinal()], LEAST_MISFIT);
  }

  /** The same for observations that have their {@link #relativeWeight}. */
  double usualMisfit() {
    double largest = 0;
    for (int shape = 0; shape < SHAPES; shape++) {
      largest = Math.max(largest, steps[shape] == 0 ? 0 : relativeWeights[shape] * usual[shape]);
    }
    return largest;
  }

  /** What a shape's weights are multiplied by, to be in proportion to those of the others. */
  double relativeWeight(Shape shape) {
    return relativeWeights[shape.ordinal()];
  }

  void forgetTrack() {
    Arrays.fill(usual, 0);
    Arrays.fill(steps, 0);
  }

  void reset() {
    forgetTrack();
    Arrays.fill(relativeWeights, 1);
  }
}
