package starling.node.local;

import static starling.node.local.Robust.TINY;

import java.util.Arrays;
import starling.fusion.LearntStateCodec;
import starling.fusion.trust.Median;

/**
 * Turns the other sensors' readings into features: the signal that they have in common, and how far
 * each departs from it. A sensor that is absent, new or wild departs by zero, which is all the
 * handling that lost frames and faulty neighbours need.
 */
final class Neighbourhood {
  private static final int WARM_UP_STEPS = 10;

  /** The common signal, and then each sensor's departure. */
  final double[] features;

  private final TimeConstants times;
  private final int heldSteps;
  private final FlatlineDetector[] repeats;
  private final double[] latest;
  private final long[] takenSteps;
  private final long[] usableUntil;
  private final long[] arrivedSteps;
  private final double[] counts;
  private final double[] offsets;
  private final double[] variances;
  private final boolean[] used;
  private final boolean[] good;
  private final Median median;
  private int usedCount;
  private double scatterRatio;

  /** A reading is used for {@code heldSteps} after the one in which it arrives, at the least. */
  Neighbourhood(int size, TimeConstants times, int heldSteps) {
    this.times = times;
    this.heldSteps = heldSteps;
    features = new double[1 + size];
    repeats = new FlatlineDetector[size];
    Arrays.setAll(repeats, j -> new FlatlineDetector(times));
    latest = new double[size];
    takenSteps = new long[size];
    usableUntil = new long[size];
    arrivedSteps = new long[size];
    counts = new double[size];
    offsets = new double[size];
    variances = new double[size];
    used = new boolean[size];
    good = new boolean[size];
    median = new Median(size);
    dropReadings();
  }

  void dropReadings() {
    Arrays.fill(takenSteps, Long.MIN_VALUE);
    Arrays.fill(usableUntil, Long.MIN_VALUE);
  }

  /** Takes a reading that is so many steps old, unless a later one has come. */
  void take(int j, double value, long step, int age) {
    if (step - age > takenSteps[j]) {
      // At a short period a reading is reused for three of its sensor's gaps: at least a minute,
      // and
      // less than ten.
      long gap =
          Math.min(Math.max(3 * (step - arrivedSteps[j]), times.lag() / 10), times.lag() - 1L);
      latest[j] = value;
      takenSteps[j] = step - age;
      arrivedSteps[j] = step;
      usableUntil[j] = step + Math.max(heldSteps, gap);
      repeats[j].take(value, step);
    }
  }

  /** Makes this step's features and learns from them; false if no sensor is of use. */
  boolean update(long step) {
    usedCount = 0;
    int known = 0;
    for (int j = 0; j < used.length; j++) {
      used[j] = step <= usableUntil[j] && !repeats[j].flat();
      usedCount += used[j] ? 1 : 0;
      known += used[j] && counts[j] > 0 ? 1 : 0;
    }
    // A sensor whose offset is not known yet would shift the common signal by that offset.
    median.clear();
    for (int j = 0; j < used.length; j++) {
      if (used[j] && (counts[j] > 0 || known == 0)) {
        median.add(latest[j] - offsets[j]);
      }
    }
    if (usedCount > 0) {
      features[0] = median.value();
      learn();
    }
    return usedCount > 0;
  }

  private void learn() {
    int goodCount = 0;
    double squares = 0;
    for (int j = 0; j < used.length; j++) {
      double departure = used[j] ? latest[j] - offsets[j] - features[0] : 0;
      boolean warm = used[j] && ++counts[j] > WARM_UP_STEPS;
      double clipped = warm ? Robust.clip(departure, variances[j]) : departure;
      good[j] = warm && clipped == departure;
      features[1 + j] = good[j] ? departure : 0;
      if (good[j]) {
        goodCount++;
        squares += departure * departure / (variances[j] + TINY);
      }
      if (used[j]) {
        double gain = times.gain(counts[j]);
        offsets[j] += gain * clipped;
        // The first departure is the offset itself, and says nothing of the scatter.
        variances[j] += counts[j] > 1 ? gain * (clipped * clipped - variances[j]) : 0;
      }
    }
    scatterRatio = goodCount > 2 ? (1 + squares / goodCount) / 2 : 1;
  }

  int usedCount() {
    return usedCount;
  }

  /** How much more than usual the sensors differ now, as a ratio of variances. */
  double scatterRatio() {
    return scatterRatio;
  }

  /**
   * The variance that absent or wild sensors add to a prediction, in which their departures count
   * as zero.
   */
  double missingVariance(double[] weights) {
    double sum = 0;
    for (int j = 0; j < good.length; j++) {
      sum += good[j] ? 0 : weights[1 + j] * weights[1 + j] * variances[j];
    }
    return sum;
  }

  /** The median variance of the departures of the sensors in use. */
  double usualVariance() {
    median.clear();
    for (int j = 0; j < used.length; j++) {
      if (used[j]) {
        median.add(variances[j]);
      }
    }
    return median.value();
  }

  void keep(LearntStateCodec codec) {
    codec.keepAll(counts);
    codec.keepAll(offsets);
    codec.keepAll(variances);
    for (FlatlineDetector each : repeats) {
      each.keep(codec);
    }
  }
}
