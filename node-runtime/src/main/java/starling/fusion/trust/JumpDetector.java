package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

/**
 * Tells a real jump from a spike, when the inliers are far from the prediction. One sensor must
 * show the jump in three readings in a row. Several sensors that agree confirm it sooner.
 */
final class JumpDetector {
  /**
   * How many readings outside the gate are held. One more in the same direction confirms the jump.
   */
  static final int MOST_HELD = 2;

  /** An innovation is outside the gate if its square is over this many times its variance. */
  static final double GATE = 25;

  /**
   * Several sensors confirm a jump at once if they are this many times closer to each other than to
   * the prediction.
   */
  private static final double CONFIRMING_RATIO = 15;

  /**
   * Large innovations of both signs suggest a burst of noise. For this many steps after them,
   * several sensors confirm a jump no sooner than one.
   */
  private static final int SWING_STEPS = 5;

  /** What to do with one step's readings. */
  enum Decision {
    ACCEPT,
    HOLD,
    /** Accept the readings and those that were held, because the quantity has jumped. */
    JUMP
  }

  private final ArrivalInterval interval = new ArrivalInterval();
  private int held;
  private double lastInnovation;
  private boolean following;
  private long firstStep;
  private long swingStep;

  JumpDetector() {
    reset();
  }

  void reset() {
    interval.reset();
    held = 0;
    following = false;
    swingStep = Long.MIN_VALUE;
  }

  /**
   * Judges the innovation of one step's readings.
   *
   * @param noise the variance of their mean
   * @param sensors how many sensors agree on it; 0 if any other went the opposite way
   * @param scatter how far they are from each other
   */
  Decision judge(
      long step,
      double innovation,
      double predictionVariance,
      double noise,
      int sensors,
      double scatter) {
    // After an unusually long silence the prediction may be far off, whatever variance the
    // estimator claims, so the gate widens.
    double variance =
        Math.max(predictionVariance + noise, noise * square(interval.gapsUntil(step)));
    interval.note(step);
    boolean surprising = square(innovation) > GATE * variance;
    boolean sameWay = innovation * lastInnovation > 0;
    boolean catchingUp = following && square(innovation) <= GATE * square(lastInnovation);
    lastInnovation = innovation;
    following = surprising && catchingUp;
    if (!surprising || (catchingUp && sameWay)) {
      held = 0;
      return Decision.ACCEPT;
    }
    // Innovations of alternating sign are noise, which the sensors' learnt variances will soon
    // cover.
    swingStep = sensors == 0 || (held > 0 && !sameWay) ? step : swingStep;
    held = sameWay ? held + 1 : 1;
    firstStep = held == 1 ? step : firstStep;
    boolean quiet = step - SWING_STEPS > swingStep;
    if (catchingUp
        || held > MOST_HELD
        || (quiet && isShared(innovation, noise, sensors, scatter))) {
      held = 0;
      following = true;
      return Decision.JUMP;
    }
    return Decision.HOLD;
  }

  private boolean isShared(double innovation, double noise, int sensors, double scatter) {
    double odds = 1;
    for (int i = 1; i < sensors && odds <= CONFIRMING_RATIO; i++) {
      odds *= Math.abs(innovation) / scatter;
    }
    boolean large = square(innovation) > square(CONFIRMING_RATIO) * noise * sensors;
    return sensors > 1 && (odds > CONFIRMING_RATIO || large || held > 1);
  }

  /** The step in which the last jump began. */
  long firstStep() {
    return firstStep;
  }

  /** Whether the estimator is still far behind the last jump. */
  boolean following() {
    return following;
  }
}
