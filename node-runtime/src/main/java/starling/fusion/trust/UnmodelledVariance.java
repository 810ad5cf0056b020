package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

/**
 * The errors on one axis that the estimator cannot know of. They are added to the published
 * variance.
 */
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

  /**
   * Takes the inliers' mean squared distance from their mean, in units of their reading-to-reading
   * noise variance.
   */
  void noteScatter(double sample) {
    scatters = Math.min(scatters + 1, SCATTER_STEPS);
    scatter += (sample - scatter) / (scatters + 2);
    recentScatter += (sample - recentScatter) / LAG_READINGS;
  }

  /**
   * The variance of noise that changes too slowly to average out, in units of the
   * reading-to-reading noise. A recent rise counts triple, because the estimate may be following a
   * sensor that has just begun to fail.
   */
  double slowNoise() {
    return Math.max(0, Math.max(scatter - 1, 3 * (recentScatter - 2)));
  }

  /** Detects an estimator that lags behind, from innovations that keep one sign. */
  void noteInnovation(double innovation, double variance, boolean surprising) {
    meanInnovation += (innovation - meanInnovation) / LAG_READINGS;
    double behind = surprising ? innovation : meanInnovation;
    lag = square(behind) > 3 * variance ? square(behind) : 0;
  }

  /**
   * Tracks the speed and range of the median sensor. While all sensors are stuck, the possible
   * error grows at that speed, up to that range. Their value is still used, because the quantity
   * may really be at rest, as humidity is at 100 %.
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

  /** The square of how far the quantity may have moved since all the sensors stuck. */
  double stuckVariance() {
    return square(stuck);
  }

  /**
   * The total variance to add. Lag is left out for a self-tuning estimator, which measures its own.
   */
  double variance(boolean selfTuning) {
    return lasting + Math.max(held, pending) + square(stuck) + (selfTuning ? 0 : lag);
  }
}
