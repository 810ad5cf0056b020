package starling.filter;

import java.util.Arrays;

/**
 * The sum over the last N steps, in constant time and with nothing ever subtracted: that recursion
 * is unstable, and would keep the residue of a spike. Time is cut into blocks of N / 2 steps:
 *
 * <pre>
 *   | block before last | last block        | current block
 *             [ suffix  |                   | filled ]
 *             [----------------- N ------------------]
 * </pre>
 *
 * Each step extends the current block and computes one more suffix of the last block, newest first,
 * so all are ready when that block becomes the one before last.
 */
final class Window {
  private final int horizon;
  private final int block;
  private final int size;
  private final Joiner joiner;
  private final History history;
  private final double[] zero;
  private final double[] identity;

  private final double[] current;
  private final double[] last;
  private final double[] acrossCurrent;
  private final double[] acrossLast;
  private final double[] acrossSuffix;
  // Entry s is the sum of a block's newest s steps, referred to the block's end. Entry 0 is zero.
  private double[] lastSuffixes;
  private double[] olderSuffixes;
  private int filled;

  Window(int horizon, Joiner joiner, History history) {
    this.horizon = horizon;
    this.block = Math.max(1, horizon / 2);
    this.size = joiner.size;
    this.joiner = joiner;
    this.history = history;
    zero = new double[size];
    identity = joiner.identity();
    current = new double[size];
    last = new double[size];
    acrossCurrent = joiner.identity();
    acrossLast = joiner.identity();
    acrossSuffix = joiner.identity();
    lastSuffixes = new double[(block + 1) * size];
    olderSuffixes = new double[(block + 1) * size];
  }

  /** Follows the history to its new step. */
  void advance() {
    if (filled == block) {
      startBlock();
    }
    filled++;
    int now = history.mapAt(0);
    joiner.join(current, 0, history.maps, now, zero, 0, current, 0);
    joiner.chain(history.maps, now, acrossCurrent, 0, acrossCurrent);
    if (horizon > 1) {
      int age = 2 * filled - 1;
      int at = filled * size;
      joiner.join(
          history.sums,
          history.sumAt(age),
          acrossSuffix,
          0,
          lastSuffixes,
          at - size,
          lastSuffixes,
          at);
      joiner.chain(acrossSuffix, 0, history.maps, history.mapAt(age), acrossSuffix);
    }
  }

  private void startBlock() {
    double[] spent = olderSuffixes;
    olderSuffixes = lastSuffixes;
    lastSuffixes = spent;
    for (int i = 0; i < size; i++) {
      last[i] = current[i];
      current[i] = 0;
      acrossLast[i] = acrossCurrent[i];
      acrossCurrent[i] = identity[i];
      acrossSuffix[i] = identity[i];
    }
    filled = 0;
  }

  /**
   * Offers readings of {@code age} steps ago, carried forward to the step {@code carriedTo} steps
   * ago. The caller offers them at every step on the way to now; they are taken at their block's
   * end.
   */
  void offer(double[] sum, int age, int carriedTo) {
    if (age < filled) {
      if (carriedTo == 0) {
        joiner.add(sum, current, 0);
      }
    } else if (age < filled + block) {
      if (carriedTo == filled) {
        joiner.add(sum, last, 0);
        addToSuffixes(sum, lastSuffixes, age - filled + 1, filled);
      }
    } else if (carriedTo == filled + block) {
      addToSuffixes(sum, olderSuffixes, age - filled - block + 1, horizon - block - filled);
    }
  }

  private void addToSuffixes(double[] sum, double[] suffixes, int shortest, int longest) {
    for (int length = shortest; length <= longest; length++) {
      joiner.add(sum, suffixes, length * size);
    }
  }

  /** Writes the sum over the whole window, referred to the present step. */
  void total(double[] out) {
    if (horizon == 1) {
      System.arraycopy(current, 0, out, 0, size);
      return;
    }
    joiner.join(olderSuffixes, (horizon - block - filled) * size, acrossLast, 0, last, 0, out, 0);
    joiner.join(out, 0, acrossCurrent, 0, current, 0, out, 0);
  }

  void clear() {
    Arrays.fill(current, 0);
    Arrays.fill(last, 0);
    Arrays.fill(lastSuffixes, 0);
    Arrays.fill(olderSuffixes, 0);
  }
}
