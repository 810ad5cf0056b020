package starling.simulation;

import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.EstimatorSetup;
import starling.fusion.NodeSpec;
import starling.fusion.Readings;

/** Takes an estimator's place on a node that only sends its readings. */
final class NullEstimator implements EstimatorSetup, Estimator {
  static final String NAME = "none";

  @Override
  public Estimator create(NodeSpec nodeSpec) {
    return this;
  }

  @Override
  public boolean sharesReadings() {
    return true;
  }

  @Override
  public boolean takesLateReadings() {
    return true;
  }

  @Override
  public int rounds() {
    return 0;
  }

  @Override
  public int payloadBytes() {
    return 0;
  }

  @Override
  public long memoryBytes() {
    return 0;
  }

  @Override
  public void update(long step, Readings readings) {}

  @Override
  public void publish(Estimate out) {}

  @Override
  public void reset() {}
}
