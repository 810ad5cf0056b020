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
  private final Kernels kernels;
  private final History history;
  private final double[] zero;
  private final double[] identity;

  private final double[] current;
  private final double[] last;
  // The maps across the current block, the last one and its suffix so far. Where every step has the
  // same map they are all one table of its powers, and otherwise each is chained as steps come.
  private final int powerStride;
  private final double[] acrossCurrent;
  private final double[] acrossLast;
  private final double[] acrossSuffix;
  // Entry s is the sum of a block's newest s steps, referred to the block's end. Entry 0 is zero.
  private double[] lastSuffixes;
  private double[] olderSuffixes;
  private int filled;

  Window(int horizon, Kernels kernels, History history, double[] powers) {
    this.horizon = horizon;
    this.block = Math.max(1, horizon / 2);
    this.size = kernels.size;
    this.kernels = kernels;
    this.history = history;
    zero = new double[size];
    identity = kernels.identity();
    current = new double[size];
    last = new double[size];
    powerStride = powers.length == 0 ? 0 : size;
    acrossCurrent = powerStride == 0 ? kernels.identity() : powers;
    acrossLast = powerStride == 0 ? kernels.identity() : powers;
    acrossSuffix = powerStride == 0 ? kernels.identity() : powers;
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
    kernels.join(current, 0, history.maps, now, zero, 0, current, 0);
    int age = 2 * filled - 1;
    if (horizon > 1) {
      int at = filled * size;
      kernels.join(
          history.sums,
          history.sumAt(age),
          acrossSuffix,
          (filled - 1) * powerStride,
          lastSuffixes,
          at - size,
          lastSuffixes,
          at);
    }
    if (powerStride == 0) {
      kernels.chain(history.maps, now, acrossCurrent, 0, acrossCurrent);
      kernels.chain(
          acrossSuffix, 0, history.maps, history.mapAt(horizon > 1 ? age : 0), acrossSuffix);
    }
  }

  private void startBlock() {
    double[] spent = olderSuffixes;
    olderSuffixes = lastSuffixes;
    lastSuffixes = spent;
    System.arraycopy(current, 0, last, 0, size);
    Arrays.fill(current, 0);
    if (powerStride == 0) {
      System.arraycopy(acrossCurrent, 0, acrossLast, 0, size);
      System.arraycopy(identity, 0, acrossCurrent, 0, size);
      System.arraycopy(identity, 0, acrossSuffix, 0, size);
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
        kernels.add(sum, current, 0);
      }
    } else if (age < filled + block) {
      if (carriedTo == filled) {
        kernels.add(sum, last, 0);
        addToSuffixes(sum, lastSuffixes, age - filled + 1, filled);
      }
    } else if (carriedTo == filled + block) {
      addToSuffixes(sum, olderSuffixes, age - filled - block + 1, horizon - block - filled);
    }
  }

  private void addToSuffixes(double[] sum, double[] suffixes, int shortest, int longest) {
    for (int length = shortest; length <= longest; length++) {
      kernels.add(sum, suffixes, length * size);
    }
  }

  /** Writes the sum over the whole window, referred to the present step. */
  void total(double[] out) {
    if (horizon == 1) {
      System.arraycopy(current, 0, out, 0, size);
      return;
    }
    kernels.join(
        olderSuffixes,
        (horizon - block - filled) * size,
        acrossLast,
        block * powerStride,
        last,
        0,
        out,
        0);
    kernels.join(out, 0, acrossCurrent, filled * powerStride, current, 0, out, 0);
  }

  void clear() {
    Arrays.fill(current, 0);
    Arrays.fill(last, 0);
    Arrays.fill(lastSuffixes, 0);
    Arrays.fill(olderSuffixes, 0);
  }
}
