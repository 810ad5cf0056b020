package starling.filter;

import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * The Kalman filter, with readings taken one number at a time in Joseph's form. The covariance
 * stays exactly symmetric, and stays positive when a reading is far better than the prior. Arrays
 * passed in are only read during the call.
 */
public final class KalmanFilter {
  private final int n;
  private final double[] transition;
  private final double[] processNoise;
  private final double[] state;
  private final double[] covariance;
  private final double[] gain;
  private final double[] spread;
  private final double[] scratch;

  /**
   * A filter whose prior is one step before its first reading.
   *
   * @param transition F
   * @param processNoise Q: symmetric, positive semidefinite
   * @throws IllegalArgumentException if a matrix has the wrong size or is not a covariance
   */
  public KalmanFilter(
      double[] transition, double[] processNoise, double[] priorState, double[] priorCovariance) {
    n = priorState.length;
    if (transition.length != n * n) {
      throw new IllegalArgumentException("F must have a row and a column for each state");
    }
    requireCovariance("Q", processNoise, n);
    requireCovariance("the prior covariance", priorCovariance, n);
    this.transition = transition.clone();
    this.processNoise = processNoise.clone();
    state = priorState.clone();
    covariance = priorCovariance.clone();
    gain = new double[n];
    spread = new double[n];
    scratch = new double[n * n];
  }

  private static void requireCovariance(String name, double[] matrix, int n) {
    if (matrix.length != n * n || !Cholesky.isCovariance(matrix, n)) {
      throw new IllegalArgumentException(
          name + " must be symmetric and positive semidefinite, with a row for each state");
    }
  }

  /** Moves on one step: x = F x; P = F P F' + Q. Call it for steps with no reading too. */
  public void predict() {
    Matrices.transform(transition, state, scratch, n);
    Matrices.sandwich(transition, covariance, scratch, n);
    Matrices.addScaled(covariance, 1, processNoise, n * n);
  }

  /**
   * Takes the reading {@code value = h x}, whose noise is independent of the others'.
   *
   * @return false if it is refused: not finite, or beyond {@link UfirFilter#MAX_READING}
   */
  public boolean update(double[] h, double value, double variance) {
    if (!(variance > 0 && variance <= Double.MAX_VALUE)) {
      throw new IllegalArgumentException("a reading's variance must be above 0");
    }
    if (!(Math.abs(value) <= UfirFilter.MAX_READING)) {
      return false;
    }
    Matrices.multiply(covariance, h, spread, n, n, 1);
    double total = Math.max(0, Matrices.dot(h, spread, n)) + variance;
    double innovation = value - Matrices.dot(h, state, n);
    for (int i = 0; i < n; i++) {
      gain[i] = spread[i] / total;
      state[i] += gain[i] * innovation;
    }
    // (I - k h) P (I - k h)' + k r k', as two rank-one changes. The second undoes the rounding of
    // the first, which on its own would leave 0 where P is much larger than r.
    for (int i = 0; i < n; i++) {
      double left = 0;
      for (int j = 0; j < n; j++) {
        scratch[i * n + j] = covariance[i * n + j] - gain[i] * spread[j];
        left += scratch[i * n + j] * h[j];
      }
      for (int j = 0; j < n; j++) {
        covariance[i * n + j] = scratch[i * n + j] - left * gain[j] + gain[i] * variance * gain[j];
      }
    }
    Matrices.symmetrise(covariance, n);
    return true;
  }

  /** One state's estimate. */
  public double state(int index) {
    return state[index];
  }

  /** An entry of the estimate's covariance. */
  public double covariance(int row, int column) {
    return covariance[row * n + column];
  }

  /** Copies out the estimate and its covariance. */
  public void copyTo(double[] stateOut, double[] covarianceOut) {
    System.arraycopy(state, 0, stateOut, 0, n);
    System.arraycopy(covariance, 0, covarianceOut, 0, n * n);
  }

  /** Replaces the estimate and its covariance, which must be symmetric. */
  public void set(double[] newState, double[] newCovariance) {
    System.arraycopy(newState, 0, state, 0, n);
    System.arraycopy(newCovariance, 0, covariance, 0, n * n);
  }
}
