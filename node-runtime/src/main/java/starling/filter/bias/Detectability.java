package starling.filter.bias;

import java.util.ArrayList;
import java.util.List;
import starling.filter.kernel.Matrices;

/**
 * Finds the errors that no filter can remove from z = A z + G d, y = C z, where nothing is known of
 * d: motions that leave no trace in y and do not die away. It needs no noise levels, and so gives
 * the same answer for a model that settles in ten steps or in a million. It allocates.
 */
public final class Detectability {
  /** What is left of a unit vector that lies in a subspace. */
  private static final double ROUNDING = 1e-9;

  /** A motion dies away if it falls to {@link #GONE} within two to this power of steps. */
  private static final int DOUBLINGS = 26;

  private static final double GONE = 1e-3;

  private final int n;
  private final List<double[]> hidden = new ArrayList<>();

  /** How the hidden motions end up, in their own coordinates; empty if they die away. */
  private final double[] lasting;

  /**
   * Analyses a model whose inputs {@link #rank show} independently in C G.
   *
   * @param rows of C
   * @param inputs the columns of G
   */
  public Detectability(int size, double[] transition, List<double[]> rows, List<double[]> inputs) {
    n = size;
    double[] a = transition.clone();
    List<double[]> left = new ArrayList<>();
    rows.forEach(row -> left.add(row.clone()));
    List<double[]> pushes = inputs.stream().map(double[]::clone).toList();
    for (int i = 0; i < pushes.size(); i++) {
      spendOnInput(a, left, pushes.get(i), pushes.subList(i + 1, pushes.size()));
    }
    List<double[]> basis = new ArrayList<>();
    left.forEach(row -> extend(basis, row));
    for (int i = 0; i < basis.size(); i++) {
      double[] next = new double[n];
      Matrices.multiply(basis.get(i), a, next, 1, n, n);
      // A product that cancels to nothing must not pass for a new direction.
      double terms = 0;
      for (int at = 0; at < n * n; at++) {
        terms =
            Math.max(
                terms,
                Math.abs(basis.get(i)[at / n])
                    * Math.max(Math.abs(a[at]), Math.abs(transition[at])));
      }
      extend(basis, next, ROUNDING * terms);
    }
    int seen = basis.size();
    for (int i = 0; i < n; i++) {
      double[] unit = new double[n];
      unit[i] = 1;
      extend(basis, unit, 0.1 / n);
    }
    hidden.addAll(basis.subList(seen, basis.size()));
    lasting = longRun(restrict(a), hidden.size());
  }

  /** The number of independent vectors among these. */
  public static int rank(List<double[]> vectors) {
    List<double[]> basis = new ArrayList<>();
    vectors.forEach(vector -> extend(basis, vector));
    return basis.size();
  }

  /** Whether every motion of x = A x dies away. */
  public static boolean isStable(double[] transition, int size) {
    return longRun(transition.clone(), size).length == 0;
  }

  /** Whether a hidden motion can leave a lasting error in the number {@code row z}. */
  public boolean loses(double[] row) {
    int k = lasting.length == 0 ? 0 : hidden.size();
    double[] share = new double[k];
    double[] after = new double[k];
    for (int i = 0; i < k; i++) {
      share[i] = Matrices.dot(row, hidden.get(i), n);
    }
    Matrices.multiply(share, lasting, after, 1, k, k);
    return length(after) > 1e-6 * length(row);
  }

  /**
   * One reading is spent on finding an input. To stay hidden, the input must then be what keeps
   * that reading at zero, which is a feedback on the state.
   */
  private void spendOnInput(double[] a, List<double[]> rows, double[] push, List<double[]> later) {
    double[] best = new double[n];
    double bestShare = 0;
    for (double[] row : rows) {
      double share = Math.abs(Matrices.dot(row, push, n)) / length(row);
      if (share > bestShare) {
        best = row;
        bestShare = share;
      }
    }
    if (bestShare == 0) {
      return;
    }
    double response = Matrices.dot(best, push, n);
    double[] feedback = new double[n];
    Matrices.multiply(best, a, feedback, 1, n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        a[i * n + j] -= push[i] * feedback[j] / response;
      }
    }
    for (double[] other : later) {
      Matrices.addScaled(other, -Matrices.dot(best, other, n) / response, push, n);
    }
  }

  private double[] restrict(double[] a) {
    int k = hidden.size();
    double[] small = new double[k * k];
    double[] moved = new double[n];
    for (int j = 0; j < k; j++) {
      Matrices.multiply(a, hidden.get(j), moved, n, n, 1);
      for (int i = 0; i < k; i++) {
        small[i * k + j] = Matrices.dot(hidden.get(i), moved, n);
      }
    }
    return small;
  }

  /** A high power of a matrix, scaled to length 1; empty if it vanishes. This spoils the matrix. */
  private static double[] longRun(double[] power, int k) {
    double[] squared = new double[k * k];
    for (int i = 0;
        i < DOUBLINGS && length(power) >= GONE && length(power) < 1 / GONE / GONE;
        i++) {
      Matrices.multiply(power, power, squared, k, k, k);
      System.arraycopy(squared, 0, power, 0, k * k);
    }
    if (length(power) < GONE) {
      return new double[0];
    }
    Matrices.scale(power, 1 / length(power), k * k);
    return power;
  }

  private static void extend(List<double[]> basis, double[] vector) {
    extend(basis, vector, ROUNDING * length(vector));
  }

  /** Gram-Schmidt, done twice so that the basis stays orthogonal. */
  private static void extend(List<double[]> basis, double[] vector, double least) {
    double[] rest = vector.clone();
    for (int pass = 0; pass < 2; pass++) {
      for (double[] unit : basis) {
        Matrices.addScaled(rest, -Matrices.dot(unit, rest, rest.length), unit, rest.length);
      }
    }
    if (length(rest) > least) {
      Matrices.scale(rest, 1 / length(rest), rest.length);
      basis.add(rest);
    }
  }

  private static double length(double[] vector) {
    return Math.sqrt(Matrices.dot(vector, vector, vector.length));
  }
}
