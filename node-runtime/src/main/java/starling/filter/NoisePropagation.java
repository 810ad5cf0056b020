package starling.filter;

import java.util.Arrays;
import org.jetbrains.annotations.ApiStatus;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * What noise does to a fixed-horizon UFIR estimate. An instance slides V = sum (B^d)' H' R H B^d
 * over the horizon in constant time, B being F's inverse; G V G is then the covariance that the
 * readings' noise leaves in an unweighted fit.
 */
@ApiStatus.Internal
public final class NoisePropagation {
  private final int n;
  private final int horizon;
  private final double[] map;
  private final double[] total;
  private final Windows windows;

  /** An empty window. */
  public NoisePropagation(Model model, int horizon) {
    n = model.states();
    this.horizon = horizon;
    map = Arrays.copyOf(Horizons.inverse(model), n * n + n);
    total = new double[map.length];
    windows = new Windows(n, new int[] {horizon}, map, Windows.powers(n, map, horizon));
  }

  /** Starts the next step. */
  public void advance() {
    windows.advance(map);
  }

  /** Adds {@code variance h h'} to the step so many steps ago. */
  public void add(int stepsAgo, double[] h, double variance) {
    if (stepsAgo < horizon) {
      windows.add(stepsAgo, h, 0, variance);
    }
  }

  /** Writes V. */
  public void total(double[] out) {
    windows.total(0, total);
    System.arraycopy(total, 0, out, 0, n * n);
  }

  /** Forgets every reading. */
  public void reset() {
    windows.clear();
  }

  /**
   * The error covariance of the unweighted fit when the noise is known and each axis is read once a
   * step, at steps that end with step 0 (Vázquez Olguín 2019, eqs. 4.22 and 4.23).
   *
   * @param processNoise Q, states by states
   * @param readingNoise R, axes by axes
   * @throws IllegalArgumentException if the model cannot be fitted over this horizon
   */
  public static double[] errorCovariance(
      Model model, int horizon, double[] processNoise, double[] readingNoise) {
    int n = model.states();
    int axes = model.axes();
    double[] inverse = Horizons.inverse(model);
    Horizons.check(model, inverse, new int[] {horizon});
    // The fit's error is G times the sum of C_d' (noise in reading d), with C_d = H B^d. Going from
    // the oldest step on, lambda holds the information of the readings before the present step,
    // which are those that this step's process noise makes wrong.
    double[] back = transposed(inverse, n, n);
    double[] lambda = new double[n * n];
    double[] noise = new double[n * n];
    double[] h = new double[axes * n];
    double[] row = new double[n];
    double[] scratch = new double[Math.max(n, axes) * n];
    double[] term = new double[n * n];
    for (int d = horizon - 1; d >= 0; d--) {
      Matrices.sandwich(back, lambda, scratch, n);
      Matrices.sandwich(back, noise, scratch, n);
      System.arraycopy(processNoise, 0, term, 0, n * n);
      Matrices.sandwich(lambda, term, scratch, n);
      Matrices.addScaled(noise, 1, term, n * n);
      for (int axis = 0; axis < axes; axis++) {
        model.row(axis, -d, row);
        System.arraycopy(row, 0, h, axis * n, n);
        Matrices.addOuter(lambda, 1, row, n);
      }
      Matrices.multiply(readingNoise, h, scratch, axes, axes, n);
      Matrices.multiply(transposed(h, axes, n), scratch, term, n, axes, n);
      Matrices.addScaled(noise, 1, term, n * n);
    }
    Cholesky cholesky = new Cholesky(n);
    cholesky.factor(lambda, n, 0);
    cholesky.invert(lambda);
    Matrices.sandwich(lambda, noise, scratch, n);
    return noise;
  }

  private static double[] transposed(double[] a, int rows, int columns) {
    double[] out = new double[a.length];
    Matrices.transpose(a, out, rows, columns);
    return out;
  }
}
