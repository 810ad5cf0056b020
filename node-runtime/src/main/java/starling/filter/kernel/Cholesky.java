package starling.filter.kernel;

/**
 * Solves with a symmetric positive definite matrix, factored as L D L' so that no square root is
 * taken. Each pivot is judged against its own diagonal entry, which is the same as scaling the
 * matrix to a unit diagonal first: the units of the states do not matter.
 */
public final class Cholesky {
  /** The smallest pivot, on a unit diagonal, that counts as positive. */
  public static final double MIN_PIVOT = 1e-10;

  // L below the diagonal, L D above it (transposed), and 1 / D on it; 0 for a dropped column.
  private final double[] factors;
  private int n;

  /** A solver for matrices of up to this size. */
  public Cholesky(int maxSize) {
    factors = new double[maxSize * maxSize];
  }

  /** Whether a matrix is symmetric and positive semidefinite, to rounding. This allocates. */
  public static boolean isCovariance(double[] a, int size) {
    double[] padded = a.clone();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double scale = Math.sqrt(a[i * size + i]) * Math.sqrt(a[j * size + j]);
        double entry = a[i * size + j];
        if (!(Math.abs(entry - a[j * size + i]) <= 1e-9 * scale && Math.abs(entry) <= 2 * scale)) {
          return false;
        }
      }
      padded[i * size + i] = a[i * size + i] == 0 ? 1 : a[i * size + i] * (1 + 1e-9);
    }
    return new Cholesky(size).factor(padded, size, 0);
  }

  /** Factors {@code a}, reading its lower triangle; false if it is not positive definite. */
  public boolean factor(double[] a, int size) {
    return factor(a, size, MIN_PIVOT);
  }

  /** As {@link #factor(double[], int)}, with another bound on the scaled pivots. */
  public boolean factor(double[] a, int size, double minPivot) {
    n = size;
    for (int j = 0; j < size; j++) {
      if (!eliminate(a, j, minPivot * a[j * size + j])) {
        return false;
      }
    }
    return true;
  }

  /**
   * Factors a semidefinite matrix, dropping each column whose pivot is at most {@link #MIN_PIVOT}
   * times its {@code reference}. Solutions are zero in the dropped entries.
   *
   * @return the number of columns kept
   */
  public int factorDropping(double[] a, int size, double[] reference) {
    n = size;
    int kept = 0;
    for (int j = 0; j < size; j++) {
      if (eliminate(a, j, MIN_PIVOT * reference[j])) {
        kept++;
      } else {
        for (int i = j; i < size; i++) {
          factors[i * size + j] = 0;
          factors[j * size + i] = 0;
        }
      }
    }
    return kept;
  }

  private boolean eliminate(double[] a, int j, double floor) {
    double[] f = factors;
    double pivot = a[j * n + j];
    for (int k = 0; k < j; k++) {
      pivot -= f[j * n + k] * f[k * n + j];
    }
    if (!(pivot > floor && pivot >= Double.MIN_NORMAL && pivot <= Double.MAX_VALUE)) {
      return false;
    }
    double reciprocal = 1 / pivot;
    f[j * n + j] = reciprocal;
    for (int i = j + 1; i < n; i++) {
      double sum = a[i * n + j];
      for (int k = 0; k < j; k++) {
        sum -= f[i * n + k] * f[k * n + j];
      }
      f[j * n + i] = sum;
      f[i * n + j] = sum * reciprocal;
    }
    return true;
  }

  /** Replaces the vector at {@code at} by the factored matrix's inverse times it. */
  public void solve(double[] x, int at) {
    decorrelate(x, at);
    for (int i = n - 1; i >= 0; i--) {
      double sum = x[at + i] * factors[i * n + i];
      for (int k = i + 1; k < n; k++) {
        sum -= factors[k * n + i] * x[at + k];
      }
      x[at + i] = sum;
    }
  }

  /**
   * Replaces the vector at {@code at} by L^-1 times it. If the factored matrix is the vector's
   * covariance, its entries become independent, with the inverse variances {@link #weight}.
   */
  public void decorrelate(double[] x, int at) {
    for (int i = 1; i < n; i++) {
      double sum = x[at + i];
      for (int k = 0; k < i; k++) {
        sum -= factors[i * n + k] * x[at + k];
      }
      x[at + i] = sum;
    }
  }

  /** The reciprocal of pivot {@code i}. */
  public double weight(int i) {
    return factors[i * n + i];
  }

  /** Writes the factored matrix's inverse, exactly symmetric. It may overwrite that matrix. */
  public void invert(double[] out) {
    Matrices.setIdentity(out, n);
    for (int i = 0; i < n; i++) {
      solve(out, i * n);
    }
    Matrices.symmetrise(out, n);
  }
}
