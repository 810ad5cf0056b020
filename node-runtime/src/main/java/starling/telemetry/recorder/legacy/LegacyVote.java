package starling.telemetry.recorder.legacy;

import java.util.Arrays;

/** The median test on one axis. A late value is compared with those of its own step. */
final class LegacyVote {
  static final int QUORUM = 3;

  private static final double MAD_TO_SD = 1.4826;
  private static final int MEMORY_STEPS = 30;

  // Rings, indexed by the step's number modulo their length.
  final double[][] values;
  final int[] counts;
  final boolean[] counted;

  double runningSpread;
  int votes;

  private double median;
  private double limit;
  private double spread;

  LegacyVote(int ringSteps, int sources) {
    values = new double[ringSteps][sources];
    counts = new int[ringSteps];
    counted = new boolean[ringSteps];
  }

  void open(int slot) {
    counts[slot] = 0;
    counted[slot] = false;
  }

  void cast(int slot, double value) {
    if (counts[slot] < values[slot].length) {
      values[slot][counts[slot]++] = value;
    }
  }

  /** Prepares {@link #rejects} for a step; false if it has too few values. */
  boolean count(int slot) {
    int voters = counts[slot];
    if (voters < QUORUM) {
      return false;
    }
    double[] cast = Arrays.copyOf(values[slot], voters);
    median = median(cast);
    Arrays.setAll(cast, i -> Math.abs(cast[i] - median));
    double deviation = MAD_TO_SD * median(cast);
    if (!counted[slot]) {
      counted[slot] = true;
      votes = Math.min(votes + 1, MEMORY_STEPS);
      runningSpread += (deviation - runningSpread) / votes;
    }
    spread = Math.max(deviation, runningSpread);
    limit = voters == QUORUM ? 6 : voters <= 5 ? 5 : 4;
    return true;
  }

  boolean rejects(double value, double leastSpread) {
    return Math.abs(value - median) > limit * Math.max(spread, leastSpread);
  }

  void reset() {
    Arrays.fill(counts, 0);
    votes = 0;
  }

  private static double median(double[] numbers) {
    Arrays.sort(numbers);
    return 0.5 * (numbers[(numbers.length - 1) / 2] + numbers[numbers.length / 2]);
  }
}
