package starling.node.local;

import static starling.node.local.Robust.TINY;

import starling.fusion.LearntStateCodec;

/**
 * The statistics of a local axis's residual, which is modelled as the sensor's white noise plus a
 * first-order autoregressive part, the stray. They are its variance, the noise's share of that, and
 * how fast the stray decays.
 */
final class Residuals {
  private static final double MOST_SMOOTHING = 0.9;
  private static final int WARM_UP_SAMPLES = 10;

  /** The share of a stray that is assumed to be left after ten minutes, until that is measured. */
  private static final double FIRST_PERSISTENCE = 0.9;

  private final TimeConstants times;

  /** The variance of the residual. */
  double variance;

  /** The variance of the innovation: the residual less the last step's stray. */
  double innovation;

  /**
   * The variance of the sensor's white noise. It is estimated from a covariance, so may be
   * negative.
   */
  double noise;

  // At a short period: the mean square of the residual's change over ten minutes.
  private double lagChange;
  private double lagSamples;
  private double lagResidual = Double.NaN;
  private long lagStep;

  // The last readings that were taken in a row, newest first.
  private int inARow;
  private double lastReading;
  private double readingBefore;
  private double lastResidual;

  Residuals(TimeConstants times) {
    this.times = times;
  }

  /** The share of an innovation that is noise. */
  double smoothing() {
    return noise > 0 ? Math.min(noise / (innovation + TINY), MOST_SMOOTHING) : 0;
  }

  /** The share of a stray that is left after a step. */
  double persistence(double smoothing) {
    if (!times.fast()) {
      return Math.max(
          0, 1 - (1 - smoothing) * (1 - smoothing) * innovation / (2 * variance + TINY));
    }
    double ofLag = lagSamples < 3 ? FIRST_PERSISTENCE : 1 - lagChange / (2 * variance + TINY);
    return StrictMath.exp(StrictMath.log(Math.max(0, ofLag)) / times.lag());
  }

  /**
   * Updates the statistics with sample number {@code count}. With {@code clips}, outliers are
   * limited.
   */
  void learn(
      double clipped, double residual, double innovated, double count, boolean clips, long step) {
    double gain = times.gain(count);
    variance += gain * (square(clipped) - variance);
    if (inARow == 2) {
      // Two successive changes share one reading's noise with opposite signs, so their covariance
      // is
      // minus the variance of the noise.
      double change = limited(residual - lastResidual, 2 * innovation, clips);
      noise +=
          gain * (-change * limited(lastReading - readingBefore, 2 * innovation, clips) - noise);
    }
    innovation += gain * (square(limited(innovated, innovation, clips)) - innovation);
    if (times.fast() && step - lagStep >= times.lag()) {
      if (step - lagStep < 2L * times.lag() && !Double.isNaN(lagResidual)) {
        double change = limited(residual - lagResidual, lagChange, ++lagSamples > WARM_UP_SAMPLES);
        lagChange +=
            Math.max(1 / lagSamples, times.lag() / times.memory()) * (square(change) - lagChange);
      }
      lagResidual = residual;
      lagStep = step;
    }
  }

  private static double limited(double value, double variance, boolean clips) {
    return clips ? Robust.clip(value, variance + TINY) : value;
  }

  private static double square(double value) {
    return value * value;
  }

  void noteTaken(double reading, double residual) {
    readingBefore = lastReading;
    lastReading = reading;
    lastResidual = residual;
    inARow = Math.min(inARow + 1, 2);
  }

  void noteMissed() {
    inARow = 0;
  }

  boolean tookLast() {
    return inARow > 0;
  }

  void forget() {
    variance = 0;
    innovation = 0;
    noise = 0;
    lagChange = 0;
    lagSamples = 0;
  }

  void keep(LearntStateCodec codec) {
    variance = codec.keep(variance);
    innovation = codec.keep(innovation);
    noise = codec.keep(noise);
    lagChange = codec.keep(lagChange);
    lagSamples = codec.keep(lagSamples);
  }
}
