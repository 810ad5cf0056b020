package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * One step's readings, reduced to their information and the state that fits them best. A fit is
 * scored by its distance from that state, so scoring costs the same for any number of readings. The
 * readings' scatter about each other is left out, since it is the same for every fit.
 */
final class Innovation {
  /** The sum of w h h'. */
  final double[] information;

  /** After {@link #solve}, the state that fits the readings best. */
  final double[] bestState;

  private final int n;
  private final double[] prediction;
  private final double[] gradient;
  private final double[] difference;
  private final Cholesky cholesky;
  private double weight;
  private double squares;
  private int leastAge;
  private int directions;

  Innovation(int states) {
    n = states;
    information = new double[n * n];
    prediction = new double[n];
    gradient = new double[n];
    bestState = new double[n];
    difference = new double[n];
    cholesky = new Cholesky(n);
  }

  /**
   * Starts a step. Residuals are taken from the predicted state, so that large coordinates lose no
   * precision.
   */
  void start(double[] predicted) {
    System.arraycopy(predicted, 0, prediction, 0, n);
    Arrays.fill(information, 0);
    Arrays.fill(gradient, 0);
    weight = 0;
    squares = 0;
    leastAge = Integer.MAX_VALUE;
  }

  void add(int age, double[] h, double y, double w) {
    Matrices.addOuter(information, w, h, n);
    Matrices.addScaled(gradient, w * (y - Matrices.dot(h, prediction, n)), h, n);
    weight += w;
    squares += w * y * y;
    leastAge = Math.min(leastAge, age);
  }

  /** After the last reading, finds the state nearest to the prediction that fits them best. */
  void solve() {
    for (int i = 0; i < n; i++) {
      difference[i] = information[i * n + i];
    }
    directions = cholesky.factorDropping(information, n, difference);
    System.arraycopy(gradient, 0, bestState, 0, n);
    cholesky.solve(bestState, 0);
    Matrices.addScaled(bestState, 1, prediction, n);
  }

  /** The weighted squared error of a state on the readings. */
  double error(double[] state) {
    return error(state, 0);
  }

  /** As {@link #error(double[])}, for the state that starts at index {@code at}. */
  double error(double[] states, int at) {
    for (int i = 0; i < n; i++) {
      difference[i] = bestState[i] - states[at + i];
    }
    return Math.max(0, Matrices.quadratic(information, difference, n));
  }

  /** Writes the change to a state that would remove its {@link #error}. */
  void correction(double[] state, double[] out) {
    for (int i = 0; i < n; i++) {
      difference[i] = bestState[i] - state[i];
    }
    Matrices.multiply(information, difference, out, n, n, 1);
    cholesky.solve(out, 0);
  }

  /** An {@link #error} up to this is only the rounding of doubles. */
  double roundingError() {
    return 1e-26 * squares + Double.MIN_NORMAL;
  }

  /** The sum of the readings' weights, or 0 if there are none. */
  double weight() {
    return weight;
  }

  /** How many steps ago the newest reading was taken. */
  int leastAge() {
    return leastAge;
  }

  /** The number of independent directions that the readings measure. */
  int directions() {
    return directions;
  }
}
