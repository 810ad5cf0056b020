package starling.fusion.gate;

import java.util.Arrays;

/**
 * The vote on one axis. It keeps the values of each recent step, so that a late reading is judged
 * against those of its own step.
 */
final class Ballots {
  /** The fewest values that make a vote. */
  static final int QUORUM = 3;

  private static final double MAD_TO_SD = 1.4826;
  private static final int MEMORY_STEPS = 30;

  private final int capacity;
  private final double[] values;
  private final int[] counts;
  private final boolean[] voted;
  private final double[] scratch;
  private int newest;

  private double runningSpread;
  private int votes;

  private double median;
  private double spread;
  private int voters;

  Ballots(int steps, int capacity) {
    this.capacity = capacity;
    values = new double[steps * capacity];
    counts = new int[steps];
    voted = new boolean[steps];
    scratch = new double[capacity];
  }

  void advance() {
    newest = (newest + 1) % counts.length;
    counts[newest] = 0;
    voted[newest] = false;
  }

  void cast(int age, double value) {
    int slot = slot(age);
    if (counts[slot] < capacity) {
      values[slot * capacity + counts[slot]++] = value;
    }
  }

  /** Counts the vote on a step; false if too few values have been cast. */
  boolean count(int age) {
    int slot = slot(age);
    voters = counts[slot];
    if (voters < QUORUM) {
      return false;
    }
    System.arraycopy(values, slot * capacity, scratch, 0, voters);
    median = medianOfScratch();
    for (int i = 0; i < voters; i++) {
      scratch[i] = Math.abs(scratch[i] - median);
    }
    double deviation = MAD_TO_SD * medianOfScratch();
    if (!voted[slot]) {
      voted[slot] = true;
      // A plain mean at first, so that one lucky first vote does not set the bar for a minute.
      votes = Math.min(votes + 1, MEMORY_STEPS);
      runningSpread += (deviation - runningSpread) / votes;
    }
    spread = Math.max(deviation, runningSpread);
    return true;
  }

  /** Whether the vote last counted rejects a value. Under 0.1 % of clean Gaussian values fail. */
  boolean rejects(double value, double floor) {
    double limit = voters == QUORUM ? 6 : voters <= 5 ? 5 : 4;
    return Math.abs(value - median) > limit * Math.max(spread, floor);
  }

  void reset() {
    Arrays.fill(counts, 0);
    votes = 0;
  }

  private int slot(int age) {
    return Math.floorMod(newest - age, counts.length);
  }

  /** An insertion sort: the JDK's sort allocates for long, nearly ordered input. */
  private double medianOfScratch() {
    for (int i = 1; i < voters; i++) {
      double value = scratch[i];
      int at = i;
      for (; at > 0 && scratch[at - 1] > value; at--) {
        scratch[at] = scratch[at - 1];
      }
      scratch[at] = value;
    }
    return 0.5 * (scratch[(voters - 1) / 2] + scratch[voters / 2]);
  }
}
