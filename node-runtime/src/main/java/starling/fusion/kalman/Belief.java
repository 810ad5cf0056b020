package starling.fusion.kalman;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import starling.filter.CurrentStatistical;
import starling.filter.kalman.KalmanCore;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Elimination;
import starling.filter.kernel.Matrices;
import starling.fusion.Subject;

/**
 * A {@link KalmanCore} that may have no estimate yet, and that takes and gives information pairs.
 * With no prior it starts exactly diffuse: it gathers information until that determines the state.
 */
public final class Belief {
  /** A covariance beyond this says nothing, and would soon overflow. */
  private static final double LARGEST_TRACE = 1e90;

  /** The estimate, if {@link #known}. */
  public final double[] state;

  /** Its covariance. The caller may scale it. */
  public final double[] covariance;

  /** The Q of the last prediction. */
  final double[] noise;

  private final Dynamics dynamics;
  private final int n;
  private final KalmanCore core;
  private final @Nullable CurrentStatistical manoeuvres;
  private final EquivalentReadings equivalent;

  /** What is known while that is too little for an estimate; otherwise scratch space. */
  private final Information partial;

  private final Cholesky cholesky;
  private final Elimination elimination;
  private final double[] backwards;
  private final double[] work;
  private boolean known;
  private long fallbacks;

  /** A belief that knows nothing. */
  public Belief(Dynamics dynamics) {
    this.dynamics = dynamics;
    n = dynamics.states();
    manoeuvres = dynamics.subject().manoeuvres();
    core = new KalmanCore(n, dynamics.errorTransition(), dynamics.processNoise());
    state = core.state;
    covariance = core.covariance;
    noise = core.processNoise;
    equivalent = new EquivalentReadings(n);
    partial = new Information(n);
    cholesky = new Cholesky(n);
    elimination = new Elimination(n);
    backwards = new double[n * n];
    Matrices.transpose(dynamics.inverse(), backwards, n, n);
    work = new double[n * n];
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
    core.set(x, p);
    known = true;
  }

  /** Moves on one step. */
  public void predict() {
    if (!known) {
      predictPartial();
      return;
    }
    if (manoeuvres == null) {
      core.predict();
    } else {
      // In this model the state and its error move by different matrices.
      manoeuvres.processNoise(state, n, noise);
      Matrices.multiply(dynamics.transition(), state, work, n, n, 1);
      core.predict();
      System.arraycopy(work, 0, state, 0, n);
    }
    checkSound();
  }

  /** Redoes the last prediction's covariance as {@code factor F P F' + Q}. */
  public void fade(double factor) {
    for (int i = 0; i < n * n; i++) {
      covariance[i] += (factor - 1) * (covariance[i] - noise[i]);
    }
    checkSound();
  }

  private void checkSound() {
    double trace = 0;
    for (int i = 0; i < n; i++) {
      // The product is NaN if the state is not finite, and otherwise zero.
      trace += covariance[i * n + i] + 0 * state[i];
    }
    if (!(trace < LARGEST_TRACE)) {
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
    Matrices.multiply(partial.matrix, dynamics.processNoise(), work, n, n, n);
    for (int i = 0; i < n; i++) {
      work[i * n + i] += 1;
    }
    if (elimination.solve(work, partial.vector, n, 1)
        && elimination.solve(work, partial.matrix, n, n)) {
      Matrices.symmetrise(partial.matrix, n);
    } else {
      giveUp();
    }
  }

  /**
   * Takes readings' information.
   *
   * @return false, having changed nothing, if P would not be positive definite
   */
  public boolean update(Information readings) {
    if (!known) {
      partial.add(1, readings);
      return readings.isEmpty() || fromInformation(partial);
    }
    int count = equivalent.load(readings);
    if (count < 0) {
      // The H-infinity and high-pass filters take information away, which no reading can do.
      toInformation(partial);
      partial.add(1, readings);
      return fromInformation(partial);
    }
    for (int i = 0; i < count; i++) {
      core.update(equivalent.rows[i], equivalent.values[i], equivalent.variances[i]);
    }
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
      core.covarianceChanged();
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
    if (wasKnown) {
      set(saved.vector, saved.matrix);
    } else {
      partial.set(saved);
    }
  }

  private void giveUp() {
    fallbacks++;
    forget();
  }
}
