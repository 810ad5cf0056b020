package starling.fusion.bias;

import java.util.Arrays;
import starling.filter.kernel.Matrices;
import starling.fusion.Readings;

/**
 * The expectation-maximisation baseline: the input is taken to be constant over a sliding window,
 * and is set to the fixed point of the iteration. What leaves the window is frozen into an anchor
 * with the input as then estimated, so errors add up without bound.
 */
final class EmTracker extends AugmentedTracker {
  private final Readings[] window;
  private final long[] steps;
  private final double[] anchor;
  private final double[] anchorCovariance;
  private final double[][] anchorEffects;
  private int oldest;
  private int count;

  EmTracker(SensorStack stack, int windowSteps) {
    super(stack);
    int axes = stack.dynamics.subject().axes().size();
    window = new Readings[windowSteps];
    Arrays.setAll(window, i -> new Readings(stack.sensors.length, axes));
    steps = new long[windowSteps];
    anchor = new double[stack.size];
    anchorCovariance = new double[stack.size * stack.size];
    anchorEffects = new double[stack.inputs][stack.size];
  }

  @Override
  protected void begin(double[] x, double[] p) {
    super.begin(x, p);
    count = -1;
  }

  @Override
  protected void advance(long step, Readings readings) {
    if (count < 0) {
      keepAnchor();
      count = 0;
    }
    int newest = (oldest + count++) % window.length;
    steps[newest] = step;
    window[newest].clear();
    for (int i = 0; i < readings.size(); i++) {
      window[newest].add(readings.get(i));
    }
    boolean full = count == window.length;
    System.arraycopy(anchor, 0, filter.state, 0, anchor.length);
    System.arraycopy(anchorCovariance, 0, filter.covariance, 0, anchorCovariance.length);
    openInput();
    for (int i = 0; i < count; i++) {
      int slot = (oldest + i) % window.length;
      filter.predict();
      pushInput();
      update(steps[slot], window[slot]);
      if (full && i == 0) {
        keepAnchor();
        for (int input = 0; input < stack.inputs; input++) {
          System.arraycopy(filter.effect(input), 0, anchorEffects[input], 0, stack.size);
        }
      }
    }
    close();
    if (full) {
      for (int input = 0; input < stack.inputs; input++) {
        Matrices.addScaled(anchor, filter.resolved(input), anchorEffects[input], stack.size);
      }
      oldest = (oldest + 1) % window.length;
      count--;
    }
  }

  private void keepAnchor() {
    System.arraycopy(filter.state, 0, anchor, 0, anchor.length);
    System.arraycopy(filter.covariance, 0, anchorCovariance, 0, anchorCovariance.length);
  }
}
