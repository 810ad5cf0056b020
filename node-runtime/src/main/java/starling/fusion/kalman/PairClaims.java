package starling.fusion.kalman;

import java.util.Arrays;
import starling.filter.Model;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.Claim;

/** Restates estimates and information pairs as {@link Claim}s, and applies the rulings on them. */
public final class PairClaims {
  /** The covariance of a state that is sent without one. */
  static final double[] NO_COVARIANCE = {};

  private final Model model;
  private final int n;
  private final Cholesky cholesky;
  private final double[] state;
  private final double[] row;
  private final double[] solved;
  private final double[] product;

  PairClaims(Model model) {
    this.model = model;
    n = model.states();
    cholesky = new Cholesky(n);
    state = new double[n];
    row = new double[n];
    solved = new double[n];
    product = new double[n];
  }

  /** Makes a claim of a state. Its covariance is empty if the payload carries none. */
  public void ofState(long step, double[] x, double[] p, Freshness freshness, Claim out) {
    for (int axis = 0; axis < model.axes(); axis++) {
      out.values[axis] = model.value(axis, step, x);
      out.variances[axis] = p.length == 0 ? Double.NaN : model.variance(axis, step, p);
    }
    date(freshness, out);
  }

  /** Makes a claim of what an information pair says, on the axes that it determines. */
  public void ofEstimate(long step, Information pair, Freshness freshness, Claim out) {
    solve(step, pair, out.values, out.variances);
    date(freshness, out);
  }

  /** Makes a claim of the mean readings behind a sum of readings' information. */
  public void ofReadings(long step, Information sums, Claim out) {
    solve(step, sums, out.readings, out.readingVariances);
  }

  private static void date(Freshness freshness, Claim out) {
    Arrays.fill(out.ages, freshness.age());
    out.sources = freshness.sources();
  }

  private void solve(long step, Information pair, double[] values, double[] variances) {
    for (int i = 0; i < n; i++) {
      solved[i] = pair.matrix[i * n + i];
    }
    cholesky.factorDropping(pair.matrix, n, solved);
    System.arraycopy(pair.vector, 0, state, 0, n);
    cholesky.solve(state, 0);
    for (int axis = 0; axis < model.axes(); axis++) {
      model.row(axis, step, row);
      System.arraycopy(row, 0, solved, 0, n);
      cholesky.solve(solved, 0);
      variances[axis] = Matrices.dot(row, solved, n);
      // The pair determines an axis only if that axis's row lies in the range of its matrix.
      Matrices.multiply(pair.matrix, solved, product, n, n, 1);
      Matrices.addScaled(product, -1, row, n);
      boolean determined = Matrices.dot(product, product, n) < 1e-6 * Matrices.dot(row, row, n);
      values[axis] = determined && variances[axis] > 0 ? Matrices.dot(row, state, n) : Double.NaN;
    }
  }

  /** Makes a sum of readings' information what the ruling allows; false if nothing is left. */
  public boolean correctReadings(long step, Claim ruling, Information sums) {
    if (ruling.rejectedReadings != 0) {
      // The axes that are left lose their correlation, which is the price of parting them.
      sums.clear();
    }
    double discount = 1;
    for (int axis = 0; axis < model.axes(); axis++) {
      if (Double.isNaN(ruling.readings[axis]) || (ruling.rejectedReadings >> axis & 1) != 0) {
        continue;
      }
      model.row(axis, step, row);
      if (ruling.rejectedReadings != 0) {
        double weight = 1 / ruling.readingVariances[axis];
        Matrices.addOuter(sums.matrix, weight, row, n);
        Matrices.addScaled(sums.vector, weight * ruling.readings[axis], row, n);
      }
      Matrices.multiply(sums.matrix, row, product, n, n, 1);
      double shift = ruling.readingShifts[axis] / Matrices.dot(row, row, n);
      Matrices.addScaled(sums.vector, shift, product, n);
      discount = Math.max(discount, ruling.readingDiscounts[axis]);
    }
    sums.scale(1 / discount);
    return !sums.isEmpty();
  }
}
