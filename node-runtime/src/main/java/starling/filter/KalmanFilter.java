package starling.filter;

import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.kernel.Cholesky;

/**
 * The Kalman filter, with readings taken one number at a time. The covariance stays exactly
 * symmetric, and stays positive when a reading is far better than the prior. States that neither F,
 * Q, the prior nor a row of H couples run as separate small filters, which is much faster. Arrays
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

  /** All states in one core, for when a caller couples what the model left apart. */
  private final Split joined;

  private Split split;

  /** A division of the states into cores, with each row of H restated over its own core. */
  private static final class Split {
    final KalmanCore[] cores;
    final KalmanCore[] coreOfState;
    final int[] placeOfState;
    final KalmanCore[] coreOfRow;
    final double[][] rows;

    Split(int[] groups, double[] f, double[] q, double[] h) {
      int n = groups.length;
      coreOfState = new KalmanCore[n];
      placeOfState = new int[n];
      cores =
          Arrays.stream(groups)
              .distinct()
              .mapToObj(id -> core(groups, id, f, q))
              .toArray(KalmanCore[]::new);
      coreOfRow = new KalmanCore[h.length / n];
      rows = new double[coreOfRow.length][];
      for (int row = 0; row < rows.length; row++) {
        int start = row * n;
        KalmanCore core =
            coreOfState[IntStream.range(0, n).filter(i -> h[start + i] != 0).findFirst().orElse(0)];
        coreOfRow[row] = core;
        rows[row] =
            IntStream.range(0, n)
                .filter(i -> coreOfState[i] == core)
                .mapToDouble(i -> h[start + i])
                .toArray();
      }
    }

    private KalmanCore core(int[] groups, int id, double[] f, double[] q) {
      int n = groups.length;
      int[] states = IntStream.range(0, n).filter(i -> groups[i] == id).toArray();
      int[] entries =
          Arrays.stream(states).flatMap(i -> Arrays.stream(states).map(j -> i * n + j)).toArray();
      KalmanCore core =
          KalmanCore.of(
              states.length,
              Arrays.stream(entries).mapToDouble(at -> f[at]).toArray(),
              Arrays.stream(entries).mapToDouble(at -> q[at]).toArray());
      for (int place = 0; place < states.length; place++) {
        coreOfState[states[place]] = core;
        placeOfState[states[place]] = place;
      }
      return core;
    }
  }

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
    joined = new Split(new int[n], transition, processNoise, rows);
    split =
        new Split(
            groups(n, rows, transition, processNoise, priorCovariance),
            transition,
            processNoise,
            rows);
    set(priorState, priorCovariance);
  }

  /** Numbers the states so that those which any of the matrices couples share a number. */
  private static int[] groups(int n, double[] rows, double[]... squares) {
    int[] groups = IntStream.range(0, n).toArray();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        boolean coupled = false;
        for (double[] square : squares) {
          coupled |= square[i * n + j] != 0;
        }
        for (int at = 0; at < rows.length; at += n) {
          coupled |= rows[at + i] != 0 && rows[at + j] != 0;
        }
        if (coupled) {
          int from = groups[j];
          int to = groups[i];
          Arrays.setAll(groups, k -> groups[k] == from ? to : groups[k]);
        }
      }
    }
    return groups;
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
    for (KalmanCore core : split.cores) {
      core.predict();
    }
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
    Split now = split;
    int used = 0;
    for (int i = 0; i < readings.length; i++) {
      if (Math.abs(readings[i]) <= UfirFilter.MAX_READING) {
        now.coreOfRow[i].update(now.rows[i], readings[i], variances[i]);
        used++;
      }
    }
    return used;
  }

  /**
   * Takes the reading {@code value = h x}, whose noise is independent of the others'. As any row
   * may come, the filter runs all its states together from then on.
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
    join();
    joined.cores[0].update(h, value, variance);
    return true;
  }

  private void join() {
    if (split != joined) {
      copyTo(joined.cores[0].state, joined.cores[0].covariance);
      split = joined;
    }
  }

  /**
   * {@return one state's estimate}
   *
   * @param index the state's index
   */
  public double state(int index) {
    return split.coreOfState[index].state[split.placeOfState[index]];
  }

  /**
   * {@return an entry of the estimate's covariance}
   *
   * @param row one state's index
   * @param column the other state's index
   */
  public double covariance(int row, int column) {
    KalmanCore core = split.coreOfState[row];
    return core == split.coreOfState[column]
        ? core.covariance(split.placeOfState[row], split.placeOfState[column])
        : 0;
  }

  /**
   * Copies out the estimate and its covariance.
   *
   * @param stateOut receives a number for each state
   * @param covarianceOut receives the covariance, states by states
   */
  public void copyTo(double[] stateOut, double[] covarianceOut) {
    for (int i = 0; i < n; i++) {
      stateOut[i] = state(i);
      for (int j = 0; j < n; j++) {
        covarianceOut[i * n + j] = covariance(i, j);
      }
    }
  }

  /**
   * Replaces the estimate and its covariance.
   *
   * @param newState a number for each state
   * @param newCovariance states by states; symmetric
   */
  public void set(double[] newState, double[] newCovariance) {
    for (int at = 0; at < n * n; at++) {
      if (newCovariance[at] != 0 && split.coreOfState[at / n] != split.coreOfState[at % n]) {
        split = joined;
      }
    }
    for (int i = 0; i < n; i++) {
      KalmanCore core = split.coreOfState[i];
      core.state[split.placeOfState[i]] = newState[i];
      for (int j = 0; j < n; j++) {
        if (split.coreOfState[j] == core) {
          core.covariance[split.placeOfState[i] * core.n + split.placeOfState[j]] =
              newCovariance[i * n + j];
        }
      }
    }
  }
}
