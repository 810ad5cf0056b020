package starling.filter.kernel;

/** Solves with a general square matrix, by Gauss-Jordan elimination with scaled pivoting. */
public final class Elimination {
  private static final double MIN_PIVOT = 1e-14;

  private final double[] work;
  private final double[] magnitudes;

  /** A solver for matrices of up to this size. */
  public Elimination(int maxSize) {
    work = new double[maxSize * maxSize];
    magnitudes = new double[maxSize * maxSize];
  }

  /** Writes the inverse of {@code a}, which it may not alias; false if {@code a} is singular. */
  public boolean invert(double[] a, double[] out, int n) {
    Matrices.setIdentity(out, n);
    return solve(a, out, n, n);
  }

  /** Replaces b (n by columns) by a^-1 b; false, with b spoilt, if {@code a} is singular. */
  public boolean solve(double[] a, double[] b, int n, int columns) {
    // A pivot is zero when it is lost in the terms that it was summed from, whatever their units.
    for (int i = 0; i < n * n; i++) {
      work[i] = a[i];
      magnitudes[i] = Math.abs(a[i]);
    }
    for (int j = 0; j < n; j++) {
      int best = pivotRow(j, n);
      if (best < 0) {
        return false;
      }
      swapRows(work, j, best, n);
      swapRows(magnitudes, j, best, n);
      swapRows(b, j, best, columns);
      clearColumn(j, b, n, columns);
    }
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < columns; k++) {
        b[i * columns + k] /= work[i * n + i];
      }
    }
    return Matrices.isFinite(b, n * columns);
  }

  private int pivotRow(int j, int n) {
    int best = -1;
    double bestShare = 0;
    for (int i = j; i < n; i++) {
      double size = Math.abs(work[i * n + j]);
      double rowSize = 0;
      for (int k = j; k < n; k++) {
        rowSize = Math.max(rowSize, Math.abs(work[i * n + k]));
      }
      if (size > MIN_PIVOT * magnitudes[i * n + j] && size / rowSize > bestShare) {
        best = i;
        bestShare = size / rowSize;
      }
    }
    return best;
  }

  private void clearColumn(int j, double[] b, int n, int columns) {
    for (int i = 0; i < n; i++) {
      double factor = work[i * n + j] / work[j * n + j];
      if (i == j || factor == 0) {
        continue;
      }
      for (int k = j; k < n; k++) {
        work[i * n + k] -= factor * work[j * n + k];
        magnitudes[i * n + k] += Math.abs(factor * work[j * n + k]);
      }
      for (int k = 0; k < columns; k++) {
        b[i * columns + k] -= factor * b[j * columns + k];
      }
    }
  }

  private static void swapRows(double[] a, int first, int second, int columns) {
    for (int k = 0; k < columns; k++) {
      double held = a[first * columns + k];
      a[first * columns + k] = a[second * columns + k];
      a[second * columns + k] = held;
    }
  }
}
