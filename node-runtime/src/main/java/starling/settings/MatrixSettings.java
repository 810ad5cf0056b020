package starling.settings;

import java.util.Arrays;
import starling.filter.Model;
import starling.filter.kernel.Cholesky;

/** Reads matrices of a known shape from a section, as flat row-major arrays. */
public final class MatrixSettings {
  private MatrixSettings() {}

  /** The rows, one after the other. */
  public static double[] flatten(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  /** A list of {@code size} numbers, or one number for all; the fallback if absent or wrong. */
  public static double[] vector(Section section, String key, int size, double[] fallback) {
    double[] numbers = section.numbers(key);
    if (numbers.length == size) {
      return numbers;
    }
    if (numbers.length == 1) {
      double[] repeated = new double[size];
      Arrays.fill(repeated, numbers[0]);
      return repeated;
    }
    if (numbers.length > 0) {
      section.problem(key, "needs " + size + " numbers, not " + numbers.length);
    }
    return fallback;
  }

  /** A square matrix, written whole, as its diagonal, or as one number for the whole diagonal. */
  public static double[] square(Section section, String key, int size, double[] fallback) {
    if (!section.hasMatrix(key)) {
      double[] diagonal = vector(section, key, size, new double[0]);
      double[] matrix = new double[size * size];
      for (int i = 0; i < diagonal.length; i++) {
        matrix[i * size + i] = diagonal[i];
      }
      return diagonal.length == 0 ? fallback : matrix;
    }
    double[][] rows = section.matrix(key);
    if (rows.length == size && rows[0].length == size) {
      return flatten(rows);
    }
    if (rows.length > 0) {
      section.problem(key, "needs " + size + " rows of " + size + " numbers");
    }
    return fallback;
  }

  /**
   * A covariance, written as for {@link #square}.
   *
   * @param definite whether it must have an inverse
   */
  public static double[] covariance(
      Section section, String key, int size, boolean definite, double[] fallback) {
    double[] matrix = square(section, key, size, new double[0]);
    if (matrix.length == 0) {
      return fallback;
    }
    if (!Cholesky.isCovariance(matrix, size)
        || (definite && !new Cholesky(size).factor(matrix, size))) {
      String kind = definite ? "definite" : "semidefinite";
      section.problem(key, "is not a covariance: it must be symmetric and positive " + kind);
      return fallback;
    }
    return matrix;
  }

  /** A model's state, written whole or for one axis to repeat; empty if absent or wrong. */
  public static double[] state(Section section, String key, Model model) {
    int n = model.states();
    double[] part = vector(section, key, writtenSize(section, key, model), new double[0]);
    double[] whole = new double[part.length == 0 ? 0 : n];
    Arrays.setAll(whole, i -> part[i % part.length]);
    return whole;
  }

  /** A covariance of a model's state, whole or for one axis to repeat; empty if absent or wrong. */
  public static double[] stateCovariance(
      Section section, String key, Model model, boolean definite) {
    int n = model.states();
    int size = writtenSize(section, key, model);
    double[] part = covariance(section, key, size, definite, new double[0]);
    double[] whole = new double[part.length == 0 ? 0 : n * n];
    for (int row = 0; row < n && part.length > 0; row++) {
      System.arraycopy(part, row % size * size, whole, row * n + row - row % size, size);
    }
    return whole;
  }

  private static int writtenSize(Section section, String key, Model model) {
    double[][] rows = section.matrix(key);
    int width = rows.length == 0 ? 0 : rows[0].length;
    return width * model.axes() == model.states() ? width : model.states();
  }
}
