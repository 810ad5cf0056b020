package starling.filter.bias;

import java.util.Arrays;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * The difference filter of Ruan, Luo and Zhu (2018). With u = A^-1 y, the difference z = u - B u'
 * from the reading before holds no bias, so nothing need be known of the bias's start. A missing
 * reading is NaN; it takes away only the entries of z that need it.
 */
public final class DifferenceFilter {
  /** How near, in standard deviations, an innovation must be recovered to count as exact. */
  private static final double EXACT = 1e-10;

  /** The estimate of x at the latest step. */
  public final double[] state;

  /** Its covariance. */
  public final double[] covariance;

  private final DifferenceModel model;
  private final int n;
  private final int p;

  // The latest u; the estimate of its noise, that estimate's covariance, and K W, which is minus
  // its covariance with the state. B times these gives c, Om and X of the usual form.
  private final double[] latest;
  private final double[] noise;
  private final double[] noiseCovariance;
  private final double[] cross;
  private final double[][] kept;

  // Of the latest step: x and P before it, F x, the z expected, e, and X, J, L and K = T L^-1.
  private final double[] before;
  private final double[] covarianceBefore;
  private final double[] predicted;
  private final double[] expected;
  private final double[] innovation;
  private final double[] x;
  private final double[] j;
  private final double[] l;
  private final double[] gain;
  private boolean complete;

  private final double[] u;
  private final double[] carried;
  private final double[] fresh;
  private final double[] loop;
  private final double[] work;
  private final double[] product;
  private final Cholesky cholesky;
  private final Cholesky gainSolver;

  /** A filter that has yet to {@link #start}. */
  public DifferenceFilter(DifferenceModel model) {
    this.model = model;
    n = model.n;
    p = model.p;
    state = new double[n];
    covariance = new double[n * n];
    latest = new double[p];
    noise = new double[p];
    noiseCovariance = new double[p * p];
    cross = new double[n * p];
    kept = new double[][] {state, covariance, latest, noise, noiseCovariance, cross};
    before = new double[n];
    covarianceBefore = new double[n * n];
    predicted = new double[n];
    expected = new double[p];
    innovation = new double[p];
    x = new double[n * p];
    j = new double[n * p];
    l = new double[p * p];
    gain = new double[n * p];
    u = new double[p];
    carried = new double[p];
    fresh = new double[p * p];
    loop = new double[n * n];
    int larger = Math.max(n, p);
    work = new double[larger * larger];
    product = new double[larger * larger];
    cholesky = new Cholesky(p);
    gainSolver = new Cholesky(p);
  }

  /** Starts from a prior, with no reading at its time. */
  public void start(double[] prior, double[] priorCovariance) {
    System.arraycopy(prior, 0, state, 0, n);
    System.arraycopy(priorCovariance, 0, covariance, 0, n * n);
    Arrays.fill(latest, Double.NaN);
    Arrays.fill(noise, 0);
    System.arraycopy(model.w, 0, noiseCovariance, 0, p * p);
    Arrays.fill(cross, 0);
    complete = false;
  }

  /** Right after {@link #start}, gives it the readings at the prior's time. */
  public void remember(double[] y) {
    multiplySkippingZeros(model.inverse, y, latest);
  }

  /** Moves on one step, with that step's readings. */
  public void step(double[] y) {
    multiplySkippingZeros(model.inverse, y, u);
    prepare();
    for (int i = 0; i < p; i++) {
      double error = u[i] - carried[i] - expected[i];
      innovation[i] = Double.isNaN(error) ? 0 : error;
    }
    finish();
  }

  /** Whether a copy of this filter could {@link #follow} its latest step to within rounding. */
  public boolean canBeFollowed() {
    boolean exact = complete && recover(state, carried);
    for (int i = 0; i < p && exact; i++) {
      exact = Math.abs(carried[i] - innovation[i]) <= EXACT * Math.sqrt(l[i * p + i]);
    }
    return exact;
  }

  /**
   * Moves on one step to the estimate that a copy of this filter reached, and works out the
   * readings that took it there. The gains need no data, so both have the same.
   *
   * @return false, having changed nothing, if an estimate does not determine the readings
   */
  public boolean follow(double[] reached, double[] readingsOut) {
    Arrays.fill(u, 0);
    prepare();
    if (!complete || !recover(reached, innovation)) {
      return false;
    }
    for (int i = 0; i < p; i++) {
      u[i] = innovation[i] + expected[i] + carried[i];
    }
    finish();
    System.arraycopy(reached, 0, state, 0, n);
    Matrices.multiply(model.a, u, readingsOut, p, p, 1);
    return true;
  }

  /** Solves K e = reached - F x by least squares. */
  private boolean recover(double[] reached, double[] out) {
    Arrays.fill(out, 0);
    Arrays.fill(product, 0, p * p, 0);
    for (int i = 0; i < n; i++) {
      System.arraycopy(gain, i * p, work, 0, p);
      Matrices.addOuter(product, 1, work, p);
      Matrices.addScaled(out, reached[i] - predicted[i], work, p);
    }
    if (!gainSolver.factor(product, p)) {
      return false;
    }
    gainSolver.solve(out, 0);
    return true;
  }

  /** Works out all that depends only on which entries of u are there. */
  private void prepare() {
    multiplySkippingZeros(model.b, latest, carried);
    Matrices.multiply(model.f, state, predicted, n, n, 1);
    Matrices.multiply(model.m, state, expected, p, n, 1);
    Matrices.multiply(model.b, noise, work, p, p, 1);
    Matrices.addScaled(expected, -1, work, p);

    // The covariance of what the sensors add to z: Rd + W + B W B' - Om.
    System.arraycopy(noiseCovariance, 0, fresh, 0, p * p);
    Matrices.sandwich(model.b, fresh, work, p);
    Matrices.addScaled(fresh, 1, model.rd, p * p);
    Matrices.addScaled(fresh, 1, model.w, p * p);

    Matrices.multiplyByTranspose(cross, model.b, x, n, p, p);
    Matrices.multiplyByTranspose(covariance, model.m, j, n, n, p);
    Matrices.addScaled(j, 1, x, n * p);
    Matrices.multiply(model.m, j, l, p, n, p);
    Matrices.multiply(model.m, x, work, p, n, p);
    Matrices.transpose(work, product, p, p);
    Matrices.addScaled(l, 1, product, p * p);
    Matrices.addScaled(l, 1, model.hnSx, p * p);
    Matrices.addScaled(l, 1, fresh, p * p);
    for (int i = 0; i < p; i++) {
      // No pivot passes an infinite bar, so a missing entry gets no weight anywhere.
      work[i] = Double.isNaN(u[i] - carried[i]) ? Double.POSITIVE_INFINITY : l[i * p + i];
    }
    complete = cholesky.factorDropping(l, p, work) == p && p > 0;
    Matrices.multiply(model.f, j, gain, n, n, p);
    Matrices.addScaled(gain, 1, model.sx, n * p);
    solveRows(gain, n);
  }

  private void finish() {
    System.arraycopy(state, 0, before, 0, n);
    System.arraycopy(covariance, 0, covarianceBefore, 0, n * n);
    Matrices.multiply(gain, innovation, state, n, p, 1);
    Matrices.addScaled(state, 1, predicted, n);
    updateCovariance();

    System.arraycopy(u, 0, latest, 0, p);
    Matrices.multiply(gain, model.w, cross, n, p, p);
    System.arraycopy(model.w, 0, work, 0, p * p);
    solveRows(work, p);
    Matrices.multiply(work, innovation, noise, p, p, 1);
    Matrices.multiply(work, model.w, product, p, p, p);
    System.arraycopy(model.w, 0, noiseCovariance, 0, p * p);
    Matrices.addScaled(noiseCovariance, -1, product, p * p);
    Matrices.symmetrise(noiseCovariance, p);
  }

  /** F P F' + Q - T L^-1 T' in Joseph's form, which survives a sensor far better than the prior. */
  private void updateCovariance() {
    Matrices.multiply(gain, model.m, loop, n, p, n);
    Matrices.scale(loop, -1, n * n);
    Matrices.addScaled(loop, 1, model.f, n * n);
    Matrices.sandwich(loop, covariance, work, n);
    Matrices.multiply(gain, fresh, work, n, p, p);
    Matrices.multiply(loop, x, product, n, n, p);
    // Twice one cross term is both of them, once the sum is made symmetric.
    Matrices.addScaled(work, -2, product, n * p);
    Matrices.multiplyByTranspose(work, gain, product, n, p, n);
    Matrices.addScaled(covariance, 1, product, n * n);

    Matrices.multiply(gain, model.hn, work, n, p, n);
    Matrices.setIdentity(loop, n);
    Matrices.addScaled(loop, -1, work, n * n);
    System.arraycopy(model.q, 0, product, 0, n * n);
    Matrices.sandwich(loop, product, work, n);
    Matrices.addScaled(covariance, 1, product, n * n);
    Matrices.symmetrise(covariance, n);
  }

  /** After a step, writes the estimate of the step before in the light of the latest readings. */
  public void lagged(double[] stateOut, double[] covarianceOut) {
    System.arraycopy(j, 0, work, 0, n * p);
    solveRows(work, n);
    Matrices.multiply(work, innovation, stateOut, n, p, 1);
    Matrices.addScaled(stateOut, 1, before, n);
    Matrices.multiplyByTranspose(work, j, covarianceOut, n, p, n);
    Matrices.scale(covarianceOut, -1, n * n);
    Matrices.addScaled(covarianceOut, 1, covarianceBefore, n * n);
    Matrices.symmetrise(covarianceOut, n);
  }

  /** A bias, as what is left of the latest reading; NaN if that is missing. */
  public double bias(int index) {
    System.arraycopy(model.hn, index * n, work, 0, n);
    return latest[index] - Matrices.dot(work, state, n) - noise[index];
  }

  /** The variance of {@link #bias}. */
  public double biasVariance(int index) {
    System.arraycopy(model.hn, index * n, work, 0, n);
    double variance = Matrices.quadratic(covariance, work, n) + noiseCovariance[index * p + index];
    for (int i = 0; i < n; i++) {
      variance -= 2 * work[i] * cross[i * p + index];
    }
    return Math.max(0, variance);
  }

  /** The numbers that {@link #save} writes. */
  public int savedSize() {
    return n + n * n + 2 * p + p * p + n * p;
  }

  /** Writes all that the next step depends on, from an offset. */
  public void save(double[] out, int offset) {
    int at = offset;
    for (double[] part : kept) {
      System.arraycopy(part, 0, out, at, part.length);
      at += part.length;
    }
  }

  /** The reverse of {@link #save}. */
  public void restore(double[] in, int offset) {
    int at = offset;
    for (double[] part : kept) {
      System.arraycopy(in, at, part, 0, part.length);
      at += part.length;
    }
    complete = false;
  }

  private void solveRows(double[] matrix, int rows) {
    for (int i = 0; i < rows; i++) {
      cholesky.solve(matrix, i * p);
    }
  }

  /** A product in which NaN spreads only to the entries that depend on it. */
  private void multiplySkippingZeros(double[] matrix, double[] vector, double[] out) {
    for (int i = 0; i < p; i++) {
      double sum = 0;
      for (int k = 0; k < p; k++) {
        sum += matrix[i * p + k] == 0 ? 0 : matrix[i * p + k] * vector[k];
      }
      out[i] = sum;
    }
  }
}
