package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.common;
import static starling.fusion.trust.Magnitudes.shrink;

/**
 * Works out how far a healthy sensor may be from the others because it has another lag or gain.
 * Such a difference can grow only while the quantity moves, whereas a fault can appear at any time.
 * A "surge" is a recent move beyond the sensor's noise and its longer trend.
 */
final class LagAndGain {
  private static final int QUICK_READINGS = 5;
  private static final int STEADY_READINGS = 40;
  private static final double SURGE_DEVIATIONS = 2.5;

  /** At the onset of a change, one sensor may move this many times as far as another. */
  private static final double MOST_LAG_RATIO = 25;

  private static final double MOST_LAG_STEPS = 60;
  private static final double MOST_GAIN_ERROR = 0.15;

  /** Once the quantity stops moving, the tolerance shrinks by this factor with each reading. */
  private static final double CLOSING = 0.99;

  private static final double CLEAR_SURGE_DEVIATIONS = 10;
  private static final int RATIO_MEMORY = 10;

  // The mean change between readings, over the last few readings and over many.
  private double quick;
  private double steady;
  private double noise;
  private int readings;
  private double lagRatio;
  private double stepsPerReading;
  private double referenceLevel;
  private double learntTolerance;
  private double lagTolerance;

  /**
   * Starts at the level of the quantity at which the sensor's offset was found. A gain error grows
   * with the distance from that level.
   */
  void start(double level) {
    quick = 0;
    steady = 0;
    readings = 0;
    learntTolerance = 0;
    lagTolerance = 0;
    stepsPerReading = 1;
    lagRatio = MOST_LAG_RATIO;
    referenceLevel = level;
  }

  /** Takes the change since the previous reading, which was {@code steps} steps earlier. */
  void note(double change, long steps, double deviation) {
    readings = Math.min(readings + 1, STEADY_READINGS);
    quick += (change - quick) / Math.min(readings, QUICK_READINGS);
    steady += (change - steady) / readings;
    stepsPerReading += (steps - stepsPerReading) / Math.min(readings, QUICK_READINGS);
    noise = deviation;
  }

  /** The learnt distance from the other sensors that lag and gain explain. */
  double learntTolerance() {
    return learntTolerance;
  }

  /**
   * The distance between two sensors that the vote tolerates. It is larger while both surge in the
   * same direction.
   */
  double tolerated(LagAndGain other) {
    return Math.max(Math.max(learntTolerance, other.learntTolerance), surgeAllowance(other));
  }

  /** The part of that tolerance that comes from lag after a sudden change. */
  double toleratedForLag(LagAndGain other) {
    return Math.max(Math.max(lagTolerance, other.lagTolerance), surgeAllowance(other));
  }

  private double surgeAllowance(LagAndGain other) {
    return Math.max(lagRatio, other.lagRatio) * sharedSurge(other);
  }

  /** The smaller of the two sensors' surges if they have the same direction, and otherwise 0. */
  private double sharedSurge(LagAndGain other) {
    double steps = Math.min(stepsPerReading, other.stepsPerReading);
    double own = surge(steps);
    return own == 0 ? 0 : Math.abs(common(own, other.surge(steps)));
  }

  private double surge(double steps) {
    double moved = QUICK_READINGS * common(quick, quick - steady) * steps / stepsPerReading;
    return shrink(moved, SURGE_DEVIATIONS * noise);
  }

  /**
   * Updates the tolerance from a reading of an inlier.
   *
   * @param departure its distance from the furthest inlier, beyond what their noise explains
   * @param other the lag and gain of that furthest inlier
   * @param level the quantity's value
   */
  void learn(double departure, LagAndGain other, double level, double deviation) {
    double shared = sharedSurge(other);
    if (shared > CLEAR_SURGE_DEVIATIONS * deviation) {
      // Sensors that stayed together through fast changes have similar lags, so less is tolerated
      // next time.
      double needed = Math.min(MOST_LAG_RATIO, MOST_LAG_RATIO * departure / shared);
      lagRatio = Math.max(needed, lagRatio - lagRatio / RATIO_MEMORY);
    }
    double speed = Math.abs(common(steady / stepsPerReading, other.steady / other.stepsPerReading));
    double bound = MOST_LAG_STEPS * speed + MOST_GAIN_ERROR * Math.abs(level - referenceLevel);
    double quickSpeed = Math.abs(common(quick, other.quick)) - deviation;
    // A little growth is always allowed, or noise would wear the tolerance away.
    double growth = Math.max(Math.max(speed * stepsPerReading, quickSpeed), deviation / 20);
    double allowed = Math.max(CLOSING * learntTolerance, Math.min(learntTolerance + growth, bound));
    double wanted =
        Math.max(departure, learntTolerance + (departure - learntTolerance) / QUICK_READINGS);
    learntTolerance = Math.min(wanted, Math.max(allowed, surgeAllowance(other)));
    lagTolerance =
        Math.min(learntTolerance, Math.max(CLOSING * lagTolerance, surgeAllowance(other)));
  }

  /**
   * Shrinks the tolerance after the sensor has disagreed, since lag and gain no longer explain its
   * distance.
   */
  void shrinkTolerance() {
    learntTolerance *= CLOSING * CLOSING;
    lagTolerance = Math.min(lagTolerance, learntTolerance);
  }
}
