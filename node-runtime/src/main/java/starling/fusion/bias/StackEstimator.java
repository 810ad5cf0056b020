package starling.fusion.bias;

import starling.fusion.Estimate;
import starling.fusion.LearntStateCodec;
import starling.fusion.NodeSpec;
import starling.fusion.Readings;
import starling.fusion.kalman.BeliefEstimator;

/** One tracker over the readings at hand, on time or late. Nothing but readings travels. */
final class StackEstimator extends BeliefEstimator {
  private final Tracker tracker;
  private final TrackerReprocessor reprocessor;
  private final BiasColumns columns;
  private final int[][] biasColumns;

  StackEstimator(BiasSetup setup, NodeSpec nodeSpec, Tracker tracker) {
    super(setup.dynamics);
    this.tracker = tracker;
    reprocessor =
        new TrackerReprocessor(
            tracker, setup.takesLateReadings() ? nodeSpec.maxAge() : 0, nodeSpec.maxSources());
    columns = setup.columns();
    biasColumns = columns.ofBiases(nodeSpec.node(), tracker.stack);
  }

  @Override
  protected void take(Readings readings) {
    reprocessor.open(step);
    for (int i = 0; i < readings.size(); i++) {
      reprocessor.add(readings.get(i), readings.get(i).age);
    }
    reprocessor.settle();
    tracker.show(belief);
  }

  @Override
  public void publish(Estimate out) {
    super.publish(out);
    if (out.status.hasNumber()) {
      BiasColumns.put(out.extras, biasColumns, tracker);
      if (tracker instanceof AugmentedTracker augmented) {
        columns.putInput(out.extras, augmented);
      }
    }
  }

  @Override
  public void reset() {
    super.reset();
    reprocessor.reset();
    tracker.reset();
  }

  @Override
  public long fallbacks() {
    return tracker.fallbacks();
  }

  @Override
  public void keep(LearntStateCodec codec) {
    tracker.keep(codec);
  }
}
