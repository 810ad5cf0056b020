package starling.filter.kernel;

import java.util.Arrays;

/**
 * Products of row-major matrices. Arrays may be longer than their shape needs. An output may not
 * alias an input unless the method says so.
 */
public final class Matrices {
  private Matrices() {}

  /** A new identity matrix. */
  public static double[] identity(int n) {
    double[] matrix = new double[n * n];
    setIdentity(matrix, n);
    return matrix;
  }

  /** Overwrites {@code a} with the n by n identity. */
  public static void setIdentity(double[] a, int n) {
    Arrays.fill(a, 0, n * n, 0);
    for (int i = 0; i < n; i++) {
      a[i * n + i] = 1;
    }
  }

  /** out (rows by columns) = a (rows by inner) b (inner by columns). A vector is one column. */
  public static void multiply(
      double[] a, double[] b, double[] out, int rows, int inner, int columns) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double sum = 0;
        for (int k = 0; k < inner; k++) {
          sum += a[i * inner + k] * b[k * columns + j];
        }
        out[i * columns + j] = sum;
      }
    }
  }

  /** out (rows by columns) = a (rows by inner) times the transpose of b (columns by inner). */
  public static void multiplyByTranspose(
      double[] a, double[] b, double[] out, int rows, int inner, int columns) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double sum = 0;
        for (int k = 0; k < inner; k++) {
          sum += a[i * inner + k] * b[j * inner + k];
        }
        out[i * columns + j] = sum;
      }
    }
  }

  /** out (columns by rows) = the transpose of a (rows by columns). */
  public static void transpose(double[] a, double[] out, int rows, int columns) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        out[j * rows + i] = a[i * columns + j];
      }
    }
  }

  /** x = a x, for a square a. {@code scratch} holds n numbers. */
  public static void transform(double[] a, double[] x, double[] scratch, int n) {
    multiply(a, x, scratch, n, n, 1);
    System.arraycopy(scratch, 0, x, 0, n);
  }

  /** p = a p a', exactly symmetric, for a symmetric p. {@code scratch} holds n by n numbers. */
  public static void sandwich(double[] a, double[] p, double[] scratch, int n) {
    for (int i = 0; i < n; i += 3) {
      for (int j = 0; j < n; j += 3) {
        multiplyTile(a, p, scratch, i, j, n);
      }
    }
    for (int i = 0; i < n; i += 3) {
      for (int j = 0; j <= i; j += 3) {
        multiplyTile(scratch, a, p, i, j, n);
      }
    }
    mirror(p, n);
  }

  /** Copies the lower triangle to the upper. */
  public static void mirror(double[] a, int n) {
    for (int i = 1; i < n; i++) {
      for (int j = 0; j < i; j++) {
        a[j * n + i] = a[i * n + j];
      }
    }
  }

  /** Whether no entry is above or below its mirror image. NaN is neither. */
  public static boolean isSymmetric(double[] a, int n) {
    for (int i = 1; i < n; i++) {
      for (int j = 0; j < i; j++) {
        if (a[i * n + j] < a[j * n + i] || a[i * n + j] > a[j * n + i]) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Three rows by three columns of a b', so that each number loaded is used three times. At the
   * matrix's edge the last row or column is simply done again.
   */
  private static void multiplyTile(
      double[] a, double[] b, double[] out, int row, int column, int n) {
    int i0 = row * n;
    int i1 = Math.min(row + 1, n - 1) * n;
    int i2 = Math.min(row + 2, n - 1) * n;
    int j1 = Math.min(column + 1, n - 1);
    int j2 = Math.min(column + 2, n - 1);
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s20 = 0;
    double s21 = 0;
    double s22 = 0;
    for (int k = 0; k < n; k++) {
      double b0 = b[column * n + k];
      double b1 = b[j1 * n + k];
      double b2 = b[j2 * n + k];
      s00 += a[i0 + k] * b0;
      s01 += a[i0 + k] * b1;
      s02 += a[i0 + k] * b2;
      s10 += a[i1 + k] * b0;
      s11 += a[i1 + k] * b1;
      s12 += a[i1 + k] * b2;
      s20 += a[i2 + k] * b0;
      s21 += a[i2 + k] * b1;
      s22 += a[i2 + k] * b2;
    }
    out[i0 + column] = s00;
    out[i0 + j1] = s01;
    out[i0 + j2] = s02;
    out[i1 + column] = s10;
    out[i1 + j1] = s11;
    out[i1 + j2] = s12;
    out[i2 + column] = s20;
    out[i2 + j1] = s21;
    out[i2 + j2] = s22;
  }

  /** The sum of the products of the first n entries. */
  public static double dot(double[] a, double[] b, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** h' p h. */
  public static double quadratic(double[] p, double[] h, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        sum += h[i] * p[i * n + j] * h[j];
      }
    }
    return sum;
  }

  /** out += factor a, over the first {@code length} entries. */
  public static void addScaled(double[] out, double factor, double[] a, int length) {
    for (int i = 0; i < length; i++) {
      out[i] += factor * a[i];
    }
  }

  /** a *= factor, over the first {@code length} entries. */
  public static void scale(double[] a, double factor, int length) {
    for (int i = 0; i < length; i++) {
      a[i] *= factor;
    }
  }

  /** out (n by n) += weight h h', exactly symmetric. */
  public static void addOuter(double[] out, double weight, double[] h, int n) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        out[i * n + j] += weight * (h[i] * h[j]);
      }
    }
  }

  /** Replaces each entry and its mirror image by their mean. */
  public static void symmetrise(double[] a, int n) {
    for (int i = 1; i < n; i++) {
      for (int j = 0; j < i; j++) {
        double mean = 0.5 * (a[i * n + j] + a[j * n + i]);
        a[i * n + j] = mean;
        a[j * n + i] = mean;
      }
    }
  }

  /** The sum of the diagonal. */
  public static double trace(double[] a, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += a[i * n + i];
    }
    return sum;
  }

  /** Whether the first {@code length} entries are all finite. */
  public static boolean isFinite(double[] a, int length) {
    for (int i = 0; i < length; i++) {
      if (!Double.isFinite(a[i])) {
        return false;
      }
    }
    return true;
  }

  /** Whether some weights sum to 1, to rounding. */
  public static boolean sumsToOne(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return Math.abs(sum - 1) < 1e-6;
  }
}
