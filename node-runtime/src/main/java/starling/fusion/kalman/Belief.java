package starling.fusion.kalman;

import java.util.Arrays;
import starling.filter.CurrentStatistical;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Elimination;
import starling.filter.kernel.Matrices;
import starling.fusion.Subject;

/**
 * A Kalman filter's estimate and covariance, which stays symmetric and positive definite. With no
 * prior it starts exactly diffuse: it gathers information until that determines the state.
 */
public final class Belief {
  /** A covariance beyond this says nothing, and would soon overflow. */
  private static final double LARGEST_TRACE = 1e90;

  /** The estimate, if {@link #known}. */
  public final double[] state;

  /** Its covariance. */
  public final double[] covariance;

  /** The two terms of the last prediction's covariance: F P F', and Q. */
  final double[] carried;

  final double[] noise;

  private final Dynamics dynamics;
  private final int n;
  private final Information partial;
  private final Cholesky cholesky;
  private final Elimination elimination;
  private final double[] backwards;
  private final double[] work;
  private final double[] next;
  private final double[] innovation;
  private boolean known;
  private long fallbacks;

  /** A belief that knows nothing. */
  public Belief(Dynamics dynamics) {
    this.dynamics = dynamics;
    n = dynamics.states();
    state = new double[n];
    covariance = new double[n * n];
    carried = new double[n * n];
    noise = dynamics.processNoise().clone();
    partial = new Information(n);
    cholesky = new Cholesky(n);
    elimination = new Elimination(n);
    backwards = new double[n * n];
    Matrices.transpose(dynamics.inverse(), backwards, n, n);
    work = new double[n * n];
    next = new double[n * n];
    innovation = new double[n];
  }

  /** Whether there is an estimate. */
  public boolean known() {
    return known;
  }

  /** How often an update was refused, or the estimate dropped, to stay sound. */
  public long fallbacks() {
    return fallbacks;
  }

  /** Knows nothing again. */
  public void forget() {
    known = false;
    partial.clear();
  }

  /** Takes the network file's prior; false if it states none. */
  public boolean takePrior() {
    Subject subject = dynamics.subject();
    if (subject.priorCovariance().length == 0) {
      return false;
    }
    Arrays.fill(state, 0);
    set(subject.priorState().length > 0 ? subject.priorState() : state, subject.priorCovariance());
    return true;
  }

  /** Becomes this estimate. */
  public void set(double[] x, double[] p) {
    System.arraycopy(x, 0, state, 0, n);
    System.arraycopy(p, 0, covariance, 0, n * n);
    known = true;
  }

  /** Moves on one step. */
  public void predict() {
    if (!known) {
      predictPartial();
      return;
    }
    CurrentStatistical manoeuvres = dynamics.subject().manoeuvres();
    if (manoeuvres != null) {
      manoeuvres.processNoise(state, n, noise);
    }
    Matrices.transform(dynamics.transition(), state, work, n);
    System.arraycopy(covariance, 0, carried, 0, n * n);
    Matrices.sandwich(dynamics.errorTransition(), carried, work, n);
    fade(1);
  }

  /** Redoes the last prediction's covariance as {@code factor F P F' + Q}. */
  public void fade(double factor) {
    for (int i = 0; i < n * n; i++) {
      covariance[i] = factor * carried[i] + noise[i];
    }
    if (!(Matrices.trace(covariance, n) < LARGEST_TRACE) || !Matrices.isFinite(state, n)) {
      giveUp();
    }
  }

  /** With M = B' Y B and B the inverse of F: Y = (I + M Q)^-1 M, which needs no inverse of Y. */
  private void predictPartial() {
    if (partial.isEmpty()) {
      return;
    }
    Matrices.sandwich(backwards, partial.matrix, work, n);
    Matrices.transform(backwards, partial.vector, work, n);
    identityPlusProduct(partial.matrix, dynamics.processNoise());
    if (elimination.solve(work, partial.vector, n, 1)
        && elimination.solve(work, partial.matrix, n, n)) {
      Matrices.symmetrise(partial.matrix, n);
    } else {
      giveUp();
    }
  }

  /**
   * Takes readings' information (U, u): P = (I + P U)^-1 P and x += P (u - U x).
   *
   * @return false, having changed nothing, if P would not be positive definite
   */
  public boolean update(Information readings) {
    if (readings.isEmpty()) {
      return true;
    }
    if (!known) {
      partial.add(1, readings);
      return fromInformation(partial);
    }
    identityPlusProduct(covariance, readings.matrix);
    System.arraycopy(covariance, 0, next, 0, n * n);
    boolean solved = elimination.solve(work, next, n, n);
    Matrices.symmetrise(next, n);
    if (!solved || !cholesky.factor(next, n, 0)) {
      fallbacks++;
      return false;
    }
    System.arraycopy(next, 0, covariance, 0, n * n);
    Matrices.multiply(readings.matrix, state, work, n, n, 1);
    for (int i = 0; i < n; i++) {
      innovation[i] = readings.vector[i] - work[i];
    }
    correct(1, innovation);
    return true;
  }

  /** x += factor P pull. */
  public void correct(double factor, double[] pull) {
    Matrices.multiply(covariance, pull, work, n, n, 1);
    Matrices.addScaled(state, factor, work, n);
  }

  /** Writes what is known as an information pair, which is singular if there is no estimate. */
  public void toInformation(Information out) {
    if (known && !cholesky.factor(covariance, n, 0)) {
      giveUp();
    }
    if (known) {
      cholesky.invert(out.matrix);
      System.arraycopy(state, 0, out.vector, 0, n);
      cholesky.solve(out.vector, 0);
    } else {
      out.set(partial);
    }
  }

  /**
   * Becomes what an information pair says.
   *
   * @return false if the pair is unsound; an estimate is then kept as it was
   */
  public boolean fromInformation(Information pair) {
    if (cholesky.factor(pair.matrix, n, known ? 0 : Cholesky.MIN_PIVOT)) {
      System.arraycopy(pair.vector, 0, state, 0, n);
      cholesky.solve(state, 0);
      cholesky.invert(covariance);
      known = true;
      return true;
    }
    if (known) {
      fallbacks++;
      return false;
    }
    partial.set(pair);
    for (int i = 0; i < n; i++) {
      if (!(partial.matrix[i * n + i] >= 0)) {
        giveUp();
        return false;
      }
    }
    return true;
  }

  /** Copies everything to a pair's arrays, and returns {@link #known} for {@link #restore}. */
  boolean save(Information out) {
    System.arraycopy(known ? state : partial.vector, 0, out.vector, 0, n);
    System.arraycopy(known ? covariance : partial.matrix, 0, out.matrix, 0, n * n);
    return known;
  }

  void restore(Information saved, boolean wasKnown) {
    known = false;
    partial.set(saved);
    if (wasKnown) {
      set(saved.vector, saved.matrix);
    }
  }

  private void giveUp() {
    fallbacks++;
    forget();
  }

  private void identityPlusProduct(double[] a, double[] b) {
    Matrices.multiply(a, b, work, n, n, n);
    for (int i = 0; i < n; i++) {
      work[i * n + i] += 1;
    }
  }
}
