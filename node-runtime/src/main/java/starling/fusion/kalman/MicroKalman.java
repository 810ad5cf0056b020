package starling.fusion.kalman;

import java.util.List;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.fusion.Readings;

/** A Kalman filter over the readings of a node and its neighbours, on time or late. */
public final class MicroKalman extends BeliefEstimator {
  /** Only readings travel. */
  public static final EstimatorType MICRO_KF =
      new EstimatorType("micro-kf", List.of(), MicroKalman::configure);

  private final BeliefReprocessor filter;

  private MicroKalman(Dynamics dynamics, int maxAge) {
    super(dynamics);
    filter = new BeliefReprocessor(belief, maxAge);
  }

  private static EstimatorSetup configure(EstimatorContext context) {
    Dynamics dynamics = Dynamics.of(context, "micro-kf");
    return new KalmanSetup(
        dynamics, true, true, 0, 0, "", false, place -> new MicroKalman(dynamics, place.maxAge()));
  }

  @Override
  protected void predict() {
    filter.advance();
  }

  @Override
  protected void take(Readings readings) {
    for (int i = 0; i < readings.size(); i++) {
      Information sum = filter.change(readings.get(i).age);
      if (sum != null) {
        add(readings.get(i), sum);
      }
    }
    filter.settle();
  }

  @Override
  public void reset() {
    super.reset();
    filter.reset();
  }
}
