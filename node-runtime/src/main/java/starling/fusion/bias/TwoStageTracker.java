package starling.fusion.bias;

import java.nio.DoubleBuffer;
import starling.filter.bias.TwoStageFilter;
import starling.fusion.Readings;

/**
 * The two-stage filter. A step that starts the filter, or a bias with no prior, is done by the
 * augmented filter, which alone can start diffuse.
 */
final class TwoStageTracker extends AugmentedTracker {
  private final TwoStageFilter stages;

  /** Whether the stages hold the present estimate. */
  private boolean split;

  TwoStageTracker(SensorStack stack) {
    super(stack);
    stages =
        new TwoStageFilter(
            stack.states,
            stack.dynamics.transition(),
            stack.dynamics.processNoise(),
            stack.size - stack.states,
            biasBlock(stack, stack.transition()),
            biasBlock(stack, stack.processNoise()));
  }

  private static double[] biasBlock(SensorStack stack, double[] whole) {
    int p = stack.size - stack.states;
    double[] block = new double[p * p];
    for (int i = 0; i < p; i++) {
      System.arraycopy(whole, (stack.states + i) * stack.size + stack.states, block, i * p, p);
    }
    return block;
  }

  @Override
  protected void begin(double[] x, double[] p) {
    super.begin(x, p);
    split = false;
  }

  @Override
  protected void advance(long step, Readings readings) {
    for (int i = 0; i < readings.size(); i++) {
      if (isDiffuse(stack.indexOf(readings.get(i)))) {
        super.advance(step, readings);
        split = false;
        return;
      }
    }
    if (!split) {
      stages.split(filter.state, filter.covariance);
      split = true;
    }
    stages.predict();
    for (int r = 0; r < readings.size(); r++) {
      int count = scalars.load(readings.get(r), step);
      for (int i = 0; i < count; i++) {
        stages.update(scalars.rows[i], scalars.values[i], scalars.variance(i));
      }
    }
    stages.join(filter.state, filter.covariance);
  }

  @Override
  protected void restoreFilter(DoubleBuffer in) {
    super.restoreFilter(in);
    split = false;
  }
}
