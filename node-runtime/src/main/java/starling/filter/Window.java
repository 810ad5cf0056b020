package starling.filter;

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
  /** The offset in the store of a sum that is always zero. */
  static final int ZERO = 0;

  final int horizon;
  final int block;
  private final int size;
  private final Kernels kernels;
  private final History history;

  // A bank's windows keep their sums in one array, which spares the processor's cache. These are
  // offsets into it. Suffix s is the sum of a block's newest s steps, referred to the block's end.
  private final double[] store;
  final int current;
  final int last;
  int lastSuffixes;
  private int olderSuffixes;

  // The maps across the current block, the last one and its suffix so far. Where every step has the
  // same map they are all one table of its powers, and otherwise each is chained as steps come.
  private final int powerStride;
  private final double[] acrossCurrent;
  private final double[] acrossLast;
  private final double[] acrossSuffix;

  int filled;

  /**
   * A window that owns some of a store.
   *
   * @param blocksAt where its two blocks' sums are
   * @param suffixesAt where its {@link #suffixes} are
   * @param powers the maps 0, 1, ... steps back; empty if steps differ
   */
  Window(
      int horizon,
      Kernels kernels,
      History history,
      double[] powers,
      double[] store,
      int blocksAt,
      int suffixesAt) {
    this.horizon = horizon;
    this.kernels = kernels;
    this.history = history;
    this.store = store;
    block = block(horizon);
    size = kernels.size;
    current = blocksAt;
    last = blocksAt + size;
    lastSuffixes = suffixesAt;
    olderSuffixes = suffixesAt + (block + 1) * size;
    powerStride = powers.length == 0 ? 0 : size;
    acrossCurrent = powerStride == 0 ? kernels.identity() : powers;
    acrossLast = powerStride == 0 ? kernels.identity() : powers;
    acrossSuffix = powerStride == 0 ? kernels.identity() : powers;
  }

  static int block(int horizon) {
    return Math.max(1, horizon / 2);
  }

  /** How many suffix sums a window keeps. */
  static int suffixes(int horizon) {
    return 2 * (block(horizon) + 1);
  }

  /** Follows the history to its new step. */
  void advance() {
    if (filled == block) {
      startBlock();
    }
    filled++;
    int now = history.mapAt(0);
    kernels.join(store, current, history.maps, now, store, ZERO, store, current);
    int age = horizon > 1 ? 2 * filled - 1 : 0;
    int at = lastSuffixes + filled * size;
    kernels.join(
        history.sums,
        history.sumAt(age),
        acrossSuffix,
        (filled - 1) * powerStride,
        store,
        at - size,
        store,
        at);
    if (powerStride == 0) {
      kernels.chain(history.maps, now, acrossCurrent, 0, acrossCurrent);
      kernels.chain(acrossSuffix, 0, history.maps, history.mapAt(age), acrossSuffix);
    }
  }

  void startBlock() {
    int spent = olderSuffixes;
    olderSuffixes = lastSuffixes;
    lastSuffixes = spent;
    System.arraycopy(store, current, store, last, size);
    kernels.clear(store, current);
    if (powerStride == 0) {
      System.arraycopy(acrossCurrent, 0, acrossLast, 0, size);
      kernels.setIdentity(acrossCurrent);
      kernels.setIdentity(acrossSuffix);
    }
    filled = 0;
  }

  /**
   * Adds late readings, of {@code age} steps ago, whose sum has been carried forward to {@code
   * carriedTo} steps ago. The caller calls this at every step on the way to the present, and the
   * sum is taken only when it has reached the end of its block.
   */
  void offer(double[] sum, int age, int carriedTo) {
    if (age < filled) {
      if (carriedTo == 0) {
        kernels.add(sum, store, current);
      }
    } else if (age < filled + block) {
      if (carriedTo == filled) {
        kernels.add(sum, store, last);
        addToSuffixes(sum, lastSuffixes, age - filled + 1, filled);
      }
    } else if (carriedTo == filled + block) {
      addToSuffixes(sum, olderSuffixes, age - filled - block + 1, horizon - block - filled);
    }
  }

  private void addToSuffixes(double[] sum, int suffixes, int shortest, int longest) {
    for (int length = shortest; length <= longest; length++) {
      kernels.add(sum, store, suffixes + length * size);
    }
  }

  /**
   * The offset of the sum over the part of the block before last that is still within the window.
   */
  int oldestPart() {
    assert horizon - block - filled >= 0 && horizon - block - filled <= block : "no such suffix";
    return olderSuffixes + (horizon - block - filled) * size;
  }

  /** Writes the sum over the whole window, referred to the present step. */
  void total(double[] out) {
    if (horizon == 1) {
      System.arraycopy(store, current, out, 0, size);
      return;
    }
    kernels.join(store, oldestPart(), acrossLast, block * powerStride, store, last, out, 0);
    kernels.join(out, 0, acrossCurrent, filled * powerStride, store, current, out, 0);
  }
}
