package starling.node.local;

import static starling.node.local.Robust.TINY;

import starling.fusion.LearntStateCodec;

/**
 * How a place's value strays from what its neighbours predict: how far, how much of that is the
 * sensor's own noise, and how soon a stray fades.
 */
final class Residuals {
  private static final double MOST_SMOOTHING = 0.9;
  private static final int WARM_UP_SAMPLES = 10;

  /** Before it has been measured, this share of a stray is taken to outlast a lag. */
  private static final double FIRST_PERSISTENCE = 0.9;

  private final Pace pace;

  /** Of the residual. */
  double variance;

  /** Of the residual less the last step's stray. */
  double innovation;

  /** Of the sensor's white noise. As an estimate it may be below zero. */
  double noise;

  // In short steps: the mean square of the residual's change over a lag.
  private double lagChange;
  private double lagSamples;
  private double lagResidual = Double.NaN;
  private long lagStep;

  // The last readings that were taken in a row, newest first.
  private int inARow;
  private double lastReading;
  private double readingBefore;
  private double lastResidual;

  Residuals(Pace pace) {
    this.pace = pace;
  }

  /** The share of an innovation that is noise. */
  double smoothing() {
    return noise > 0 ? Math.min(noise / (innovation + TINY), MOST_SMOOTHING) : 0;
  }

  /** The share of a stray that is left after a step. */
  double persistence(double smoothing) {
    if (!pace.fast()) {
      return Math.max(
          0, 1 - (1 - smoothing) * (1 - smoothing) * innovation / (2 * variance + TINY));
    }
    double ofLag = lagSamples < 3 ? FIRST_PERSISTENCE : 1 - lagChange / (2 * variance + TINY);
    return StrictMath.exp(StrictMath.log(Math.max(0, ofLag)) / pace.lag());
  }

  /** Learns from the step that is number {@code count}; with {@code clips}, within limits. */
  void learn(
      double clipped, double residual, double innovated, double count, boolean clips, long step) {
    double gain = pace.gain(count);
    variance += gain * (square(clipped) - variance);
    if (inARow == 2) {
      // The two changes share one reading, and so its noise with opposite signs.
      double change = limited(residual - lastResidual, 2 * innovation, clips);
      noise +=
          gain * (-change * limited(lastReading - readingBefore, 2 * innovation, clips) - noise);
    }
    innovation += gain * (square(limited(innovated, innovation, clips)) - innovation);
    if (pace.fast() && step - lagStep >= pace.lag()) {
      if (step - lagStep < 2L * pace.lag() && !Double.isNaN(lagResidual)) {
        double change = limited(residual - lagResidual, lagChange, ++lagSamples > WARM_UP_SAMPLES);
        lagChange +=
            Math.max(1 / lagSamples, pace.lag() / pace.memory()) * (square(change) - lagChange);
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
