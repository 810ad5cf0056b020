package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.common;
import static starling.fusion.trust.Magnitudes.shrink;

/**
 * How far a healthy sensor may be from the others because it is slower, or has another gain. Such a
 * difference can open only while the quantity moves, and a fault needs no movement.
 */
final class Response {
  private static final int QUICK_READINGS = 5;
  private static final int STEADY_READINGS = 40;
  private static final double SURGE_DEVIATIONS = 2.5;

  /** At the onset of a change, one sensor may move this many times as far as another. */
  private static final double MOST_LAG_RATIO = 25;

  private static final double MOST_LAG_STEPS = 60;
  private static final double MOST_GAIN_ERROR = 0.15;

  /** A difference that lag has opened must close by at least this factor with each reading. */
  private static final double CLOSING = 0.99;

  private static final double TELLING_SURGE_DEVIATIONS = 10;
  private static final int RATIO_MEMORY = 10;

  // The mean change from one reading to the next, over a few and over many.
  private double quick;
  private double steady;
  private double noise;
  private int readings;
  private double lagRatio;
  private double stepsPerReading;
  private double referenceLevel;
  private double slack;
  private double lagSlack;

  /** Starts where the quantity has this value, at which the sensor's offset holds. */
  void start(double level) {
    quick = 0;
    steady = 0;
    readings = 0;
    slack = 0;
    lagSlack = 0;
    stepsPerReading = 1;
    lagRatio = MOST_LAG_RATIO;
    referenceLevel = level;
  }

  /** Takes the change since the last reading, which was so many steps before. */
  void note(double change, long steps, double deviation) {
    readings = Math.min(readings + 1, STEADY_READINGS);
    quick += (change - quick) / Math.min(readings, QUICK_READINGS);
    steady += (change - steady) / readings;
    stepsPerReading += (steps - stepsPerReading) / Math.min(readings, QUICK_READINGS);
    noise = deviation;
  }

  /** The distance from the furthest of the sensors that is put down to lag and gain. */
  double slack() {
    return slack;
  }

  /** The distance between two sensors that is excused: more while both set off the same way. */
  double excused(Response other) {
    return Math.max(Math.max(slack, other.slack), surgeAllowance(other));
  }

  /** The part of that which a sudden change has opened. */
  double lagExcused(Response other) {
    return Math.max(Math.max(lagSlack, other.lagSlack), surgeAllowance(other));
  }

  private double surgeAllowance(Response other) {
    return Math.max(lagRatio, other.lagRatio) * sharedSurge(other);
  }

  /**
   * How far both sensors have lately moved the same way, beyond their noise and their usual pace.
   */
  private double sharedSurge(Response other) {
    double steps = Math.min(stepsPerReading, other.stepsPerReading);
    double own = surge(steps);
    return own == 0 ? 0 : Math.abs(common(own, other.surge(steps)));
  }

  private double surge(double steps) {
    double moved = QUICK_READINGS * common(quick, quick - steady) * steps / stepsPerReading;
    return shrink(moved, SURGE_DEVIATIONS * noise);
  }

  /**
   * Learns from a reading that agreed.
   *
   * @param departure its distance from the furthest sensor that agreed, beyond their noise
   * @param other that sensor
   * @param level the quantity's value
   */
  void learn(double departure, Response other, double level, double deviation) {
    double shared = sharedSurge(other);
    if (shared > TELLING_SURGE_DEVIATIONS * deviation) {
      // Sensors that have kept together through quick changes get less excuse at the next.
      double needed = Math.min(MOST_LAG_RATIO, MOST_LAG_RATIO * departure / shared);
      lagRatio = Math.max(needed, lagRatio - lagRatio / RATIO_MEMORY);
    }
    double speed = Math.abs(common(steady / stepsPerReading, other.steady / other.stepsPerReading));
    double bound = MOST_LAG_STEPS * speed + MOST_GAIN_ERROR * Math.abs(level - referenceLevel);
    double quickSpeed = Math.abs(common(quick, other.quick)) - deviation;
    // A little growth is always allowed, or noise would wear the slack away.
    double growth = Math.max(Math.max(speed * stepsPerReading, quickSpeed), deviation / 20);
    double allowed = Math.max(CLOSING * slack, Math.min(slack + growth, bound));
    double wanted = Math.max(departure, slack + (departure - slack) / QUICK_READINGS);
    slack = Math.min(wanted, Math.max(allowed, surgeAllowance(other)));
    lagSlack = Math.min(slack, Math.max(CLOSING * lagSlack, surgeAllowance(other)));
  }

  /** It has disagreed, so that its distance is no longer put down to its response. */
  void withdraw() {
    slack *= CLOSING * CLOSING;
    lagSlack = Math.min(lagSlack, slack);
  }
}
