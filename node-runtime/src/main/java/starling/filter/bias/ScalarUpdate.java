package starling.filter.bias;

/** A Kalman update by one number, in Joseph's form, that skips the zeros of its row. */
final class ScalarUpdate {
  /** The last update's gain. */
  final double[] gain;

  /** The last update's innovation. */
  double innovation;

  private final int n;
  private final int[] used;
  private final double[] ph;

  ScalarUpdate(int size) {
    n = size;
    gain = new double[n];
    used = new int[n];
    ph = new double[n];
  }

  /** Takes y = h x + noise into x and p, and returns the innovation's variance. */
  double apply(double[] x, double[] p, double[] h, double y, double variance) {
    int count = 0;
    innovation = y;
    for (int j = 0; j < n; j++) {
      if (h[j] != 0) {
        used[count++] = j;
        innovation -= h[j] * x[j];
      }
    }
    double explained = 0;
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int k = 0; k < count; k++) {
        sum += p[i * n + used[k]] * h[used[k]];
      }
      ph[i] = sum;
      explained += h[i] * sum;
    }
    double total = Math.max(explained, 0) + variance;
    for (int i = 0; i < n; i++) {
      gain[i] = ph[i] / total;
      x[i] += gain[i] * innovation;
    }
    for (int i = 0; i < n; i++) {
      // Row i of (I - K h) P, times h. Taking it from the rounded entries is what corrects them.
      double left = 0;
      for (int k = 0; k < count; k++) {
        left += (p[i * n + used[k]] - gain[i] * ph[used[k]]) * h[used[k]];
      }
      double restored = variance * gain[i] - left;
      for (int j = 0; j <= i; j++) {
        p[i * n + j] = (p[i * n + j] - gain[i] * ph[j]) + restored * gain[j];
      }
    }
    mirror(p, n);
    return total;
  }

  /** Copies the lower triangle to the upper. */
  static void mirror(double[] p, int n) {
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        p[i * n + j] = p[j * n + i];
      }
    }
  }
}
