package starling.filter.bias;

import java.util.Arrays;
import starling.filter.kalman.KalmanCore;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * A Kalman filter over a state with biases appended, which can also be pushed by unknowns: numbers
 * of which nothing at all is assumed. The truth is then {@code state + U u}. Updates gather
 * information on u, and {@link #resolve} folds its least-squares value and covariance back in.
 *
 * <p>With an input as the unknown at every step, this is the filter of Gillijns and De Moor (2007).
 * With a bias as the unknown at its first reading, it is the exact diffuse start.
 */
public final class AugmentedFilter {
  /** The estimate, once no unknown is open. The caller may set it. */
  public final double[] state;

  /** Its covariance. The caller may set it. */
  public final double[] covariance;

  private final int n;
  private final int capacity;
  private final double[] transition;
  private final KalmanCore core;
  private final Cholesky cholesky;
  private final double[] work;
  private final double[] square;

  // By unknown: its column of U, its row of the information matrix, and the information vector.
  private final double[][] effects;
  private final double[][] information;
  private final double[] evidence;
  private final double[] seen;
  private int unknowns;

  /** A filter at zero, with zero covariance, and with room for so many open unknowns. */
  public AugmentedFilter(int size, double[] transition, double[] processNoise, int maxUnknowns) {
    n = size;
    capacity = maxUnknowns;
    this.transition = transition.clone();
    core = KalmanCore.unsplit(n, transition, processNoise);
    state = core.state;
    covariance = core.covariance;
    int larger = Math.max(n, capacity);
    cholesky = new Cholesky(larger);
    work = new double[larger * larger];
    square = new double[larger * larger];
    effects = new double[capacity][n];
    information = new double[capacity][capacity];
    evidence = new double[capacity];
    seen = new double[capacity];
  }

  /** Moves on one step. */
  public void predict() {
    core.predict();
    for (int u = 0; u < unknowns; u++) {
      Matrices.transform(transition, effects[u], work, n);
    }
  }

  /** Opens an unknown that has no effect yet, and returns its number, counted from 0. */
  public int open() {
    if (unknowns == capacity) {
      throw new IllegalStateException("there is room for " + capacity + " unknowns");
    }
    Arrays.fill(effects[unknowns], 0);
    Arrays.fill(information[unknowns], 0);
    evidence[unknowns] = 0;
    return unknowns++;
  }

  /** An unknown's column of U, for the caller to add to. */
  public double[] effect(int unknown) {
    return effects[unknown];
  }

  /** Assumes after all that an unknown has zero mean and this variance. */
  public void bound(int unknown, double variance) {
    information[unknown][unknown] += 1 / variance;
  }

  /** Takes one number y = h state + noise, whose noise is independent of all others. */
  public void update(double[] h, double y, double variance) {
    double innovation = y - Matrices.dot(h, state, n);
    double total = core.update(h, y, variance);
    for (int u = 0; u < unknowns; u++) {
      seen[u] = Matrices.dot(h, effects[u], n);
      Matrices.addScaled(effects[u], -seen[u], core.gain, n);
      Matrices.addScaled(information[u], seen[u] / total, seen, u + 1);
      evidence[u] += seen[u] * innovation / total;
    }
  }

  /** Closes the unknowns; false, having changed nothing, if the updates do not determine them. */
  public boolean resolve() {
    int count = unknowns;
    for (int u = 0; u < count; u++) {
      System.arraycopy(information[u], 0, square, u * count, u + 1);
    }
    if (!cholesky.factor(square, count)) {
      return false;
    }
    cholesky.solve(evidence, 0);
    for (int i = 0; i < n; i++) {
      for (int u = 0; u < count; u++) {
        seen[u] = effects[u][i];
      }
      state[i] += Matrices.dot(seen, evidence, count);
      cholesky.solve(seen, 0);
      for (int u = 0; u < count; u++) {
        for (int j = 0; j <= i; j++) {
          covariance[i * n + j] += seen[u] * effects[u][j];
        }
      }
    }
    Matrices.mirror(covariance, n);
    unknowns = 0;
    return true;
  }

  /** The value that {@link #resolve} last found for an unknown. */
  public double resolved(int unknown) {
    return evidence[unknown];
  }

  /** Closes the unknowns as if they were zero. */
  public void discard() {
    unknowns = 0;
  }

  /** Copies the covariance of the first {@code count} states, as a matrix of that size. */
  public void leadingCovariance(int count, double[] out) {
    for (int i = 0; i < count; i++) {
      System.arraycopy(covariance, i * n, out, i * count, count);
    }
  }

  /**
   * Replaces the estimate of the first {@code count} states by one found elsewhere. The others
   * follow as far as they are correlated with them, so the covariance stays positive.
   */
  public void condition(int count, double[] leading, double[] leadingCovariance) {
    leadingCovariance(count, square);
    for (int i = 0; i < count; i++) {
      work[i] = square[i * count + i];
    }
    cholesky.factorDropping(square, count, work);
    // Row i of work is L's, where L = Pbu Pu^-1, and of square is that of L Pf.
    for (int i = count; i < n; i++) {
      System.arraycopy(covariance, i * n, work, i * count, count);
      cholesky.solve(work, i * count);
      for (int k = 0; k < count; k++) {
        state[i] += work[i * count + k] * (leading[k] - state[k]);
        double sum = 0;
        for (int j = 0; j < count; j++) {
          sum += work[i * count + j] * leadingCovariance[j * count + k];
        }
        square[i * count + k] = sum;
      }
      for (int j = count; j <= i; j++) {
        for (int k = 0; k < count; k++) {
          covariance[i * n + j] +=
              (square[i * count + k] - covariance[i * n + k]) * work[j * count + k];
        }
      }
      System.arraycopy(square, i * count, covariance, i * n, count);
    }
    for (int i = 0; i < count; i++) {
      state[i] = leading[i];
      System.arraycopy(leadingCovariance, i * count, covariance, i * n, count);
    }
    Matrices.mirror(covariance, n);
  }
}
