package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

/** The variances of one axis that its estimator cannot know of, and that the output must cover. */
final class UnmodelledVariance {
  private static final int SCATTER_STEPS = 100;
  private static final int LAG_READINGS = 4;
  private static final int SPEED_READINGS = 20;

  /** From sensors that differ, are coarse, or have noise that averaging does not remove. */
  double lasting;

  /** From readings that are held, and may yet prove to be a real change. */
  double held;

  /** From a sensor that has moved away while the others have not read. */
  double pending;

  private double scatter;
  private double recentScatter;
  private int scatters;
  private double meanInnovation;
  private double lag;
  private double lastLevel;
  private double speed;
  private double lowest;
  private double highest;
  private double stuck;

  void reset() {
    lasting = 0;
    held = 0;
    pending = 0;
    scatter = 1;
    recentScatter = 1;
    scatters = 0;
    meanInnovation = 0;
    lag = 0;
    lastLevel = Double.NaN;
    speed = 0;
    lowest = Double.POSITIVE_INFINITY;
    highest = Double.NEGATIVE_INFINITY;
    stuck = 0;
  }

  /** Takes the sensors' squared distances from their mean, in units of their quick noise. */
  void noteScatter(double sample) {
    scatters = Math.min(scatters + 1, SCATTER_STEPS);
    scatter += (sample - scatter) / (scatters + 2);
    recentScatter += (sample - recentScatter) / LAG_READINGS;
  }

  /**
   * The noise that changes too slowly to be averaged away, in units of the quick noise. Sensors
   * that have only just begun to part count for more, as the estimate may be following the wrong
   * one.
   */
  double slowNoise() {
    return Math.max(0, Math.max(scatter - 1, 3 * (recentScatter - 2)));
  }

  /** Innovations that keep one sign show an estimator that has fallen behind. */
  void noteInnovation(double innovation, double variance, boolean surprising) {
    meanInnovation += (innovation - meanInnovation) / LAG_READINGS;
    double behind = surprising ? innovation : meanInnovation;
    lag = square(behind) > 3 * variance ? square(behind) : 0;
  }

  /**
   * Follows the middle sensor. If every sensor is stuck, the quantity may have gone on moving as
   * before, as far as it has ever been seen to. It may also really rest, as humidity does at 100.
   */
  void noteLevel(double level, boolean allStuck, double noise) {
    if (allStuck) {
      stuck = Math.min(Math.max(stuck, Math.sqrt(noise)) + speed, highest - lowest);
      return;
    }
    stuck = 0;
    if (level != lastLevel && !Double.isNaN(lastLevel)) {
      speed += (Math.abs(level - lastLevel) - speed) / SPEED_READINGS;
    }
    lastLevel = level;
    lowest = Math.min(lowest, level);
    highest = Math.max(highest, level);
  }

  /** How far the quantity may have gone from sensors that are all stuck, squared. */
  double stuckVariance() {
    return square(stuck);
  }

  /** Their sum. A self-tuning estimator measures its own lag. */
  double variance(boolean selfTuning) {
    return lasting + Math.max(held, pending) + square(stuck) + (selfTuning ? 0 : lag);
  }
}
