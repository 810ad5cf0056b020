package starling.filter.kalman;

import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.kernel.Matrices;

/**
 * The arithmetic of a {@link KalmanCore} on a run of its states, in place. These loops skip the
 * zeros of F and h, which are most of their entries once biases are appended to the state.
 */
class KalmanBlock {
  /** A reading may shrink a variance by this factor before subtraction loses digits that matter. */
  private static final double SAFE_SHRINKAGE = 1e4;

  /** The block's first state, and the one after its last. */
  final int from;

  final int to;

  /** The number of states in the whole filter, and so the length of a row of F, Q and P. */
  final int n;

  final double[] transition;
  final double[] processNoise;
  final double[] state;
  final double[] covariance;
  final double[] gain;

  /** By row of the block, the columns in which F is not zero. */
  private final int[][] nonzero;

  /** The states that the last row h reads, and P h. */
  private final int[] read;

  private final double[] ph;

  /** Whether the block is the whole filter, and most of F is not zero. */
  private final boolean dense;

  private final double[] scratch;

  KalmanBlock(KalmanCore core, int from, int to) {
    this.from = from;
    this.to = to;
    n = core.n;
    transition = core.transition;
    processNoise = core.processNoise;
    state = core.state;
    covariance = core.covariance;
    gain = core.gain;
    nonzero = new int[to - from][];
    Arrays.setAll(
        nonzero,
        i -> IntStream.range(from, to).filter(j -> transition[(from + i) * n + j] != 0).toArray());
    dense = to - from == n && 2 * Arrays.stream(nonzero).mapToInt(row -> row.length).sum() > n * n;
    read = new int[to - from];
    ph = new double[to];
    scratch = new double[(to - from) * (to - from)];
  }

  /** The fastest block for these states. */
  static KalmanBlock of(KalmanCore core, int from, int to) {
    return to - from == 2 ? new PairBlock(core, from) : new KalmanBlock(core, from, to);
  }

  void predict() {
    int size = to - from;
    double[] p = covariance;
    for (int i = 0; i < size; i++) {
      scratch[i] = rowTimes(i, state, 0);
    }
    System.arraycopy(scratch, 0, state, from, size);
    if (dense) {
      Matrices.sandwich(transition, p, scratch, n);
      Matrices.addScaled(p, 1, processNoise, n * n);
      return;
    }
    // P is symmetric, so its rows serve as its columns in F P.
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        scratch[i * size + j] = rowTimes(i, p, (from + j) * n);
      }
    }
    for (int i = from; i < to; i++) {
      for (int j = from; j <= i; j++) {
        double entry = rowTimes(j - from, scratch, (i - from) * size - from);
        p[i * n + j] = entry + processNoise[i * n + j];
        p[j * n + i] = p[i * n + j];
      }
    }
  }

  /** A row of the block's F times the vector whose entry for state k is at {@code at + k}. */
  private double rowTimes(int row, double[] vector, int at) {
    double[] f = transition;
    int start = (from + row) * n;
    double sum = 0;
    for (int k : nonzero[row]) {
      sum += f[start + k] * vector[at + k];
    }
    return sum;
  }

  /**
   * Whether P - k h P is accurate, given the variances of the prediction h x and of the reading.
   */
  static boolean subtractsSafely(double predicted, double variance) {
    return predicted >= 0 && predicted <= SAFE_SHRINKAGE * variance;
  }

  /** With k = P h / (h P h + r): x += k (y - h x); P -= k h P. Returns h P h + r. */
  double update(double[] h, double value, double variance) {
    double[] p = covariance;
    int count = 0;
    double innovation = value;
    for (int j = from; j < to; j++) {
      if (h[j] != 0) {
        read[count++] = j;
        innovation -= h[j] * state[j];
      }
    }
    double predicted = 0;
    for (int i = from; i < to; i++) {
      double sum = 0;
      for (int k = 0; k < count; k++) {
        sum += p[i * n + read[k]] * h[read[k]];
      }
      ph[i] = sum;
      predicted += h[i] * sum;
    }
    double total = Math.max(predicted, 0) + variance;
    double inverse = 1 / total;
    boolean safe = subtractsSafely(predicted, variance);
    for (int i = from; i < to; i++) {
      double k = ph[i] * inverse;
      gain[i] = k;
      state[i] += k * innovation;
      double rounding = safe ? 0 : josephTerm(i, h, count, variance);
      for (int j = from; j <= i; j++) {
        double entry = (p[i * n + j] - k * ph[j]) + rounding * gain[j];
        p[i * n + j] = entry;
        p[j * n + i] = entry;
      }
    }
    return total;
  }

  /**
   * Joseph's form, (I - k h) P (I - k h)' + k r k', adds this multiple of k' to row i of P - k h P.
   * It is zero but for rounding, and restores what the subtraction loses when P is far above r.
   */
  private double josephTerm(int i, double[] h, int count, double variance) {
    double left = 0;
    for (int k = 0; k < count; k++) {
      left += (covariance[i * n + read[k]] - gain[i] * ph[read[k]]) * h[read[k]];
    }
    return variance * gain[i] - left;
  }
}
