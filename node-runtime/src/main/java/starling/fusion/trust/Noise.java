package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

import java.util.Arrays;
import starling.filter.NoiseScale;

/**
 * One sensor's noise, as a multiple of the variance that it states, or as a variance if it states
 * none. A slow mean gives its calm level. A burst shows sooner in reversals, since noise turns back
 * and a real change goes on.
 */
final class Noise {
  /** A stated noise counts as so many readings. */
  static final int STATED_READINGS = 10;

  private static final int MEMORY_READINGS = 100;
  private static final double SAMPLE_CAP = 6;
  private static final int RECENT_READINGS = 12;
  private static final double REVERSAL_CAP = 50;

  /** The second largest of the recent reversals is rarely over this many times the variance. */
  private static final double USUAL_REVERSAL = 3;

  /** So many times the calm level is a burst. */
  private static final double BURST = 4;

  private static final int READINGS_FOR_BASELINE = 20;
  private static final int BASELINE_MEMORY = 1000;

  private final NoiseScale calm = new NoiseScale(MEMORY_READINGS, SAMPLE_CAP);
  private final double[] reversals = new double[RECENT_READINGS];
  private int newest;
  private double level;
  private double baseline;

  /** Starts from a guess that counts as so many readings. */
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
    // A burst must leave the calm level as it was. Noise that stays is learnt, but slowly.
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
    // Once a burst is certain, it is better overrated than underrated.
    if (second > 2 * BURST * calm.value()) {
      level = Math.max(level, Math.min(largest, 10 * second) / 2);
    }
  }

  /** Follows the calm level, upwards only slowly. It is not called while the sensor is wild. */
  void updateBaseline() {
    boolean settled = calm.count() > READINGS_FOR_BASELINE && calm.value() > baseline;
    baseline = settled ? baseline + baseline / BASELINE_MEMORY : calm.value();
  }

  /** The noise now. */
  double level() {
    return level;
  }

  double calm() {
    return calm.value();
  }

  /** The noise of its healthy past. */
  double baseline() {
    return baseline;
  }
}
