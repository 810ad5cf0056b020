package starling.fusion.kalman;

/**
 * Restates an information pair (U, u) as independent readings y = h x that carry the same
 * information, for the scalar Kalman update. With U = L D L', each column of L is a row h, its
 * pivot is the reading's weight, and y is that entry of D^-1 L^-1 u.
 */
final class EquivalentReadings {
  /** What elimination leaves of an entry is only rounding if it is below this part of it. */
  private static final double ROUNDING = 1e-13;

  /** The same for a remainder that must vanish, with room for errors that have added up. */
  private static final double LEFTOVER = 1e-6;

  /** Not to be changed. */
  final double[][] rows;

  final double[] values;
  final double[] variances;

  private final int n;
  private final double[][] unitRows;
  private final double[][] columns;
  private final double[] weights;

  EquivalentReadings(int states) {
    n = states;
    unitRows = new double[n][n];
    for (int i = 0; i < n; i++) {
      unitRows[i][i] = 1;
    }
    columns = new double[n][n];
    rows = columns.clone();
    values = new double[n];
    variances = new double[n];
    weights = new double[n];
  }

  /** Returns the number of readings; -1 if none can give the pair, as when U is indefinite. */
  int load(Information pair) {
    double[] matrix = pair.matrix;
    double[] vector = pair.vector;
    int count = 0;
    // Most sensors read single states, which makes U diagonal and needs no elimination.
    for (int j = 0, start = 0; j < vector.length; j++, start += vector.length) {
      for (int at = start; at < start + j; at++) {
        if (matrix[at] != 0) {
          return factor(pair);
        }
      }
      double weight = matrix[start + j];
      if (weight >= Double.MIN_NORMAL) {
        rows[count] = unitRows[j];
        variances[count] = 1 / weight;
        values[count++] = vector[j] / weight;
      } else if (weight != 0 || vector[j] != 0) {
        return -1;
      }
    }
    return count;
  }

  private int factor(Information pair) {
    double[] matrix = pair.matrix;
    int count = 0;
    for (int j = 0; j < n; j++) {
      double diagonal = matrix[j * n + j];
      double pivot = diagonal;
      double rest = pair.vector[j];
      double size = Math.abs(rest);
      double[] row = columns[count];
      for (int i = 0; i < n; i++) {
        row[i] = i > j ? matrix[j * n + i] : 0;
      }
      for (int k = 0; k < count; k++) {
        if (rows[k][j] != 0) {
          double[] earlier = rows[k];
          double share = earlier[j] * weights[k];
          pivot -= share * earlier[j];
          rest -= share * values[k];
          size += Math.abs(share * values[k]);
          for (int i = j + 1; i < n; i++) {
            row[i] -= share * earlier[i];
          }
        }
      }
      if (pivot > ROUNDING * diagonal && pivot >= Double.MIN_NORMAL) {
        double variance = 1 / pivot;
        row[j] = 1;
        for (int i = j + 1; i < n; i++) {
          row[i] *= variance;
        }
        rows[count] = row;
        weights[count] = pivot;
        variances[count] = variance;
        values[count++] = rest * variance;
      } else if (!(pivot >= -LEFTOVER * diagonal && Math.abs(rest) <= LEFTOVER * size)
          || !vanishes(row, j, matrix)) {
        return -1;
      }
    }
    return count;
  }

  /** In a semidefinite matrix, a zero pivot has only zeros beside it. */
  private boolean vanishes(double[] row, int j, double[] matrix) {
    for (int i = j + 1; i < n; i++) {
      if (row[i] != 0 && !(row[i] * row[i] <= LEFTOVER * matrix[j * n + j] * matrix[i * n + i])) {
        return false;
      }
    }
    return true;
  }
}
