package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

/**
 * Tells a real change from a spike, when the sensors that agree are far from the prediction. One
 * sensor must show it three times running. Several are believed sooner.
 */
final class Jump {
  /** How many surprising readings are held; one more proves the change real. */
  static final int MOST_HELD = 2;

  /** An innovation surprises if its square is over this many times its variance. */
  static final double GATE = 25;

  /**
   * Sensors that land this many times nearer to each other than to the prediction saw one event.
   */
  private static final double SURE = 15;

  /**
   * For so many steps after readings have swung both ways, several sensors are no surer than one.
   */
  private static final int SWING_STEPS = 5;

  /** What to do with one step's readings. */
  enum Decision {
    ACCEPT,
    HOLD,
    /** Accept them, and those held: the past no longer describes the quantity. */
    JUMP
  }

  private final Interval interval = new Interval();
  private int held;
  private double lastInnovation;
  private boolean following;
  private long firstStep;
  private long swingStep;

  Jump() {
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
    // A curve leaves its tangent during an unusual silence, whatever the estimator claims.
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
    // Swings both ways are noise, which the sensors' noise levels soon allow for.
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
    for (int i = 1; i < sensors && odds <= SURE; i++) {
      odds *= Math.abs(innovation) / scatter;
    }
    boolean large = square(innovation) > square(SURE) * noise * sensors;
    return sensors > 1 && (odds > SURE || large || held > 1);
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
