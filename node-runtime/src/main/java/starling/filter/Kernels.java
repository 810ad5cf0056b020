package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * The arithmetic of a UFIR step, in plain loops; subclasses unroll it for the commonest models. It
 * works on records of n * n + n numbers, a matrix and then a vector, found at an offset in a flat
 * array:
 *
 * <ul>
 *   <li>a <i>sum</i> (Lambda, eta) is what a run's readings say about the state at its last step;
 *   <li>a <i>map</i> (T, t) leads from a later state to an earlier one: earlier = T later + t.
 * </ul>
 */
class Kernels {
  /** The numbers in a sum or a map. */
  final int size;

  private final int n;
  private final double[] scratch;
  private final double[] nothing;
  private final Cholesky cholesky;

  Kernels(int states) {
    n = states;
    size = n * n + n;
    scratch = new double[size];
    nothing = new double[size];
    cholesky = new Cholesky(n);
  }

  /** The fastest kernels for so many states, whose steps all have this map unless they vary. */
  static Kernels of(int states, double[] map, boolean varying) {
    if (states == 4 && !varying && TwoPairKernels.suits(map)) {
      return new TwoPairKernels();
    }
    return states == 2 ? new PairKernels() : new Kernels(states);
  }

  /** Adds the reading {@code value = h x} to a sum. */
  void addReading(double[] sum, double[] h, double value, double weight) {
    Matrices.addOuter(sum, weight, h, n);
    for (int i = 0; i < n; i++) {
      sum[n * n + i] += weight * h[i] * value;
    }
  }

  /** x = F x + drive. */
  void transform(double[] f, double[] x, double[] drive) {
    Matrices.transform(f, x, scratch, n);
    Matrices.addScaled(x, 1, drive, n);
  }

  double dot(double[] h, double[] x) {
    return Matrices.dot(h, x, n);
  }

  /** x = Lambda^-1 eta and G = Lambda^-1; false if the sum does not determine the state. */
  boolean fit(double[] sum, double[] x, double[] gain) {
    if (!cholesky.factor(sum, n)) {
      return false;
    }
    System.arraycopy(sum, n * n, x, 0, n);
    cholesky.solve(x, 0);
    cholesky.invert(gain);
    return Matrices.isFinite(x, n);
  }

  /**
   * Whether a pivot is large enough, relative to its diagonal entry, to count as non-singular.
   * {@link Cholesky} uses the same test.
   */
  static boolean isPivot(double pivot, double diagonal) {
    return pivot > Cholesky.MIN_PIVOT * diagonal
        && pivot >= Double.MIN_NORMAL
        && pivot <= Double.MAX_VALUE;
  }

  /**
   * out = older, carried forward along the map, plus newer: (T' Lambda T, T' (eta - Lambda t)) +
   * newer. The output may be either sum.
   */
  void join(
      double[] older, int o, double[] map, int m, double[] newer, int w, double[] out, int at) {
    int vector = n * n;
    for (int i = 0; i < n; i++) {
      double eta = older[o + vector + i];
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int k = 0; k < n; k++) {
          sum += older[o + i * n + k] * map[m + k * n + j];
        }
        scratch[i * n + j] = sum;
        eta -= older[o + i * n + j] * map[m + vector + j];
      }
      scratch[vector + i] = eta;
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = newer[w + i * n + j];
        for (int k = 0; k < n; k++) {
          sum += map[m + k * n + i] * scratch[k * n + j];
        }
        out[at + i * n + j] = sum;
        out[at + j * n + i] = sum;
      }
      double eta = newer[w + vector + i];
      for (int k = 0; k < n; k++) {
        eta += map[m + k * n + i] * scratch[vector + k];
      }
      out[at + vector + i] = eta;
    }
  }

  /** out = the map that follows {@code first}, and then {@code second} further back. */
  void chain(double[] first, int f, double[] second, int s, double[] out) {
    int vector = n * n;
    for (int i = 0; i < n; i++) {
      double offset = second[s + vector + i];
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int k = 0; k < n; k++) {
          sum += second[s + i * n + k] * first[f + k * n + j];
        }
        scratch[i * n + j] = sum;
        offset += second[s + i * n + j] * first[f + vector + j];
      }
      scratch[vector + i] = offset;
    }
    System.arraycopy(scratch, 0, out, 0, size);
  }

  /**
   * Zeroes the sum at an offset. It copies zeros, which unlike a loop is quick under the C1
   * compiler too.
   */
  final void clear(double[] out, int at) {
    System.arraycopy(nothing, 0, out, at, size);
  }

  /** Adds {@code sum} to the sum at an offset in {@code out}. */
  void add(double[] sum, double[] out, int at) {
    for (int i = 0; i < size; i++) {
      out[at + i] += sum[i];
    }
  }

  /** A new identity map. */
  final double[] identity() {
    double[] map = new double[size];
    setIdentity(map);
    return map;
  }

  final void setIdentity(double[] map) {
    Arrays.fill(map, 0);
    Matrices.setIdentity(map, n);
  }
}
