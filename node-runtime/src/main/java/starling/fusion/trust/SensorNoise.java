package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

import java.util.Arrays;
import starling.filter.NoiseScale;

/**
 * Estimates one sensor's noise variance, in units of its stated variance if it has one. A slow
 * running mean gives the calm level. A burst is detected sooner from reversals, the changes that go
 * against the previous one, because noise turns back and a real change does not.
 */
final class SensorNoise {
  /** A stated noise has the weight of this many readings in the running mean. */
  static final int STATED_READINGS = 10;

  private static final int MEMORY_READINGS = 100;
  private static final double SAMPLE_CAP = 6;
  private static final int RECENT_READINGS = 12;
  private static final double REVERSAL_CAP = 50;

  /**
   * In steady noise, the second largest recent squared reversal rarely exceeds this multiple of the
   * variance.
   */
  private static final double USUAL_REVERSAL = 3;

  /** Noise at this multiple of the calm level is a burst. */
  private static final double BURST = 4;

  private static final int READINGS_FOR_BASELINE = 20;
  private static final int BASELINE_MEMORY = 1000;

  private final NoiseScale calm = new NoiseScale(MEMORY_READINGS, SAMPLE_CAP);
  private final double[] reversals = new double[RECENT_READINGS];
  private int newest;
  private double level;
  private double baseline;

  /** Starts from a guess that has the weight of {@code readings} readings. */
  void start(double guess, int readings) {
    calm.start(guess, readings);
    level = guess;
    baseline = guess;
    Arrays.fill(reversals, 0);
  }

  /**
   * Learns from a reading that differs from the one before.
   *
   * @param residualChange the change in its distance from the prediction
   * @param reversal the change in the reading if that turned back, and otherwise 0
   * @param floor the variance of its rounding
   */
  void learn(double residualChange, double reversal, double floor) {
    newest = (newest + 1) % RECENT_READINGS;
    reversals[newest] = Math.min(square(reversal) / 2, REVERSAL_CAP * level);
    // During a burst only an occasional sample is learnt, so that a short burst leaves the calm
    // level as it was, and lasting noise is still learnt slowly.
    if (level < BURST * calm.value() || newest == 0 || calm.count() < RECENT_READINGS) {
      // Capped here, since a run of large changes is more likely a real move than more noise.
      double sample = Math.min(square(residualChange) / 2, SAMPLE_CAP * calm.value());
      calm.add(sample, Math.max(floor, level / square(REVERSAL_CAP)));
    }
    double largest = 0;
    double second = 0;
    for (double size : reversals) {
      if (size > second) {
        second = size > largest ? largest : size;
        largest = size > largest ? size : largest;
      }
    }
    level = Math.max(calm.value(), second / USUAL_REVERSAL);
    // During a clear burst, overestimating the noise does less harm than underestimating it.
    if (second > 2 * BURST * calm.value()) {
      level = Math.max(level, Math.min(largest, 10 * second) / 2);
    }
  }

  /**
   * Moves the baseline towards the calm level: down at once, but up only slowly. Do not call it
   * while the sensor is wild.
   */
  void updateBaseline() {
    boolean settled = calm.count() > READINGS_FOR_BASELINE && calm.value() > baseline;
    baseline = settled ? baseline + baseline / BASELINE_MEMORY : calm.value();
  }

  /** The present noise variance, including any burst. */
  double level() {
    return level;
  }

  double calm() {
    return calm.value();
  }

  /** The sensor's long-term noise variance, against which it is judged to be wild. */
  double baseline() {
    return baseline;
  }
}
