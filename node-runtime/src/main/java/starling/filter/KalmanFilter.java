package starling.filter;

import java.util.Arrays;
import java.util.Objects;
import starling.filter.kalman.KalmanCore;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * The Kalman filter, with readings taken one number at a time. The covariance stays exactly
 * symmetric, and stays positive when a reading is far better than the prior. Runs of states that
 * neither F, Q, the prior nor a row of H couples are filtered apart, which is much faster. Arrays
 * passed in are only read during the call, and no call but the constructor allocates.
 *
 * <pre>{@code
 * KalmanFilter filter = new KalmanFilter(f, q, x0, p0, h, variances);
 * filter.predict();
 * filter.update(readings);
 * }</pre>
 *
 * @since 0.1.0
 */
public final class KalmanFilter {
  private final int n;
  private final double[] variances;
  private final double[][] rows;
  private final KalmanCore core;

  /**
   * A filter whose readings each bring their own row of H.
   *
   * @param transition F, states by states
   * @param processNoise Q: symmetric, positive semidefinite
   * @param priorState the estimate one step before the first readings
   * @param priorCovariance that estimate's covariance
   * @throws IllegalArgumentException if a matrix has the wrong size or is not a covariance
   */
  public KalmanFilter(
      double[] transition, double[] processNoise, double[] priorState, double[] priorCovariance) {
    this(transition, processNoise, priorState, priorCovariance, new double[0], new double[0]);
  }

  /**
   * A filter whose prior is one step before its first readings.
   *
   * @param transition F, states by states
   * @param processNoise Q: symmetric, positive semidefinite
   * @param priorState the estimate one step before the first readings
   * @param priorCovariance that estimate's covariance
   * @param rows H, with a row for each reading of {@link #update(double[])}
   * @param variances of those readings, whose noises are independent
   * @throws IllegalArgumentException if a matrix has the wrong size or is not a covariance
   */
  public KalmanFilter(
      double[] transition,
      double[] processNoise,
      double[] priorState,
      double[] priorCovariance,
      double[] rows,
      double[] variances) {
    n = priorState.length;
    if (n == 0 || transition.length != n * n) {
      throw new IllegalArgumentException("F must have a row and a column for each state");
    }
    if (rows.length != variances.length * n) {
      throw new IllegalArgumentException("H must have a row for each variance");
    }
    requireCovariance("Q", processNoise, n);
    requireCovariance("the prior covariance", priorCovariance, n);
    Arrays.stream(variances).forEach(KalmanFilter::requireVariance);
    this.variances = variances.clone();
    this.rows = new double[variances.length][];
    Arrays.setAll(this.rows, i -> Arrays.copyOfRange(rows, i * n, i * n + n));
    core = new KalmanCore(n, transition, processNoise);
    set(priorState, priorCovariance);
  }

  private static void requireCovariance(String name, double[] matrix, int n) {
    if (matrix.length != n * n || !Cholesky.isCovariance(matrix, n)) {
      throw new IllegalArgumentException(
          name + " must be symmetric and positive semidefinite, with a row for each state");
    }
  }

  private static void requireVariance(double variance) {
    if (!(variance > 0 && variance <= Double.MAX_VALUE)) {
      throw new IllegalArgumentException("a reading's variance must be above 0");
    }
  }

  /** Moves on one step: x = F x; P = F P F' + Q. Call it for steps with no reading too. */
  public void predict() {
    core.predict();
  }

  /**
   * Takes a reading for each row of H. One that is not finite, or beyond {@link
   * UfirFilter#MAX_READING}, is left out: so NaN stands for a missing reading.
   *
   * @param readings one for each row of H
   * @return how many were used
   */
  public int update(double[] readings) {
    if (readings.length != variances.length) {
      throw new IllegalArgumentException("there must be a reading for each row of H");
    }
    int used = 0;
    for (int i = 0; i < readings.length; i++) {
      if (Math.abs(readings[i]) <= UfirFilter.MAX_READING) {
        core.update(rows[i], readings[i], variances[i]);
        used++;
      }
    }
    return used;
  }

  /**
   * Takes the reading {@code value = h x}, whose noise is independent of the others'.
   *
   * @param h the reading's row of H, a number for each state
   * @param value the reading
   * @param variance of the reading's noise; above 0
   * @return false if it is refused: not finite, or beyond {@link UfirFilter#MAX_READING}
   */
  public boolean update(double[] h, double value, double variance) {
    requireVariance(variance);
    if (!(Math.abs(value) <= UfirFilter.MAX_READING)) {
      return false;
    }
    core.update(h, value, variance);
    return true;
  }

  /**
   * {@return one state's estimate}
   *
   * @param index the state's index
   */
  public double state(int index) {
    return core.state[index];
  }

  /**
   * {@return an entry of the estimate's covariance}
   *
   * @param row one state's index
   * @param column the other state's index
   */
  public double covariance(int row, int column) {
    return core.covariance[Objects.checkIndex(row, n) * n + Objects.checkIndex(column, n)];
  }

  /**
   * Copies out the estimate and its covariance.
   *
   * @param stateOut receives a number for each state
   * @param covarianceOut receives the covariance, states by states
   */
  public void copyTo(double[] stateOut, double[] covarianceOut) {
    System.arraycopy(core.state, 0, stateOut, 0, n);
    System.arraycopy(core.covariance, 0, covarianceOut, 0, n * n);
  }

  /**
   * Replaces the estimate and its covariance.
   *
   * @param newState a number for each state
   * @param newCovariance states by states; symmetric
   */
  public void set(double[] newState, double[] newCovariance) {
    System.arraycopy(newState, 0, core.state, 0, n);
    System.arraycopy(newCovariance, 0, core.covariance, 0, n * n);
    Matrices.mirror(core.covariance, n);
    core.covarianceChanged();
  }
}
