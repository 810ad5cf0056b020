package starling.fusion.cluster;

import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * Three ways to fuse the tracks of several heads. Each takes the first {@code count} heads of
 * {@code order}, with tracks and blocks indexed by head, and leaves its result in {@link #state}
 * and {@link #covariance}. Differences of tracks that share a prior have a singular covariance, so
 * gains drop its null directions.
 */
public final class TrackFusion {
  private static final int BISECTIONS = 40;

  /** The fused estimate. */
  public final double[] state;

  /** Its covariance. */
  public final double[] covariance;

  private final int n;
  private final Cholesky cholesky;
  private final double[] difference;
  private final double[] reference;
  private final double[] spread;
  private final double[] overlap;
  private final double[] gain;
  private final double[][] crossWithFused;
  private final double[] first;
  private final double[] second;
  private final double[] work;
  private final double[] product;

  /** For n states, and up to so many heads in {@link #batch} and {@link #sequential}. */
  public TrackFusion(int n, int heads) {
    this.n = n;
    int stacked = n * Math.max(1, heads - 1);
    state = new double[n];
    covariance = new double[n * n];
    cholesky = new Cholesky(stacked);
    difference = new double[stacked];
    reference = new double[stacked];
    spread = new double[stacked * stacked];
    overlap = new double[n * stacked];
    gain = new double[n * stacked];
    crossWithFused = new double[heads][n * n];
    first = new double[n * n];
    second = new double[n * n];
    work = new double[n * n];
    product = new double[n * n];
  }

  boolean isDefinite(double[] matrix) {
    return cholesky.factor(matrix, n, 0);
  }

  /** The best linear fusion of all at once (Sun and Deng 2004). */
  public void batch(int count, int[] order, double[][] tracks, double[][][] s) {
    int zero = order[0];
    int size = n * (count - 1);
    double[] base = s[zero][zero];
    take(tracks[zero], base);
    for (int row = 0; row < size; row++) {
      int a = order[1 + row / n];
      int i = row % n;
      difference[row] = tracks[a][i] - state[i];
      reference[row] = base[i * n + i] + s[a][a][i * n + i];
      for (int j = 0; j < n; j++) {
        overlap[j * size + row] = base[j * n + i] - s[zero][a][j * n + i];
      }
      for (int column = 0; column <= row; column++) {
        int b = order[1 + column / n];
        int at = i * n + column % n;
        spread[row * size + column] = base[at] - s[zero][b][at] - s[a][zero][at] + s[a][b][at];
      }
    }
    correct(size);
  }

  /**
   * One after the other (Zhang and Shi, corrected). Its covariance is the true one, but with three
   * heads or more it is a little worse than {@link #batch} and depends on the order.
   */
  public void sequential(int count, int[] order, double[][] tracks, double[][][] s) {
    take(tracks[order[0]], s[order[0]][order[0]]);
    for (int t = 1; t < count; t++) {
      System.arraycopy(s[order[0]][order[t]], 0, crossWithFused[t], 0, n * n);
    }
    for (int next = 1; next < count; next++) {
      int b = order[next];
      double[] cross = crossWithFused[next];
      for (int i = 0; i < n; i++) {
        difference[i] = tracks[b][i] - state[i];
        reference[i] = covariance[i * n + i] + s[b][b][i * n + i];
        for (int j = 0; j < n; j++) {
          overlap[i * n + j] = covariance[i * n + j] - cross[i * n + j];
          spread[i * n + j] = overlap[i * n + j] + s[b][b][i * n + j] - cross[j * n + i];
        }
      }
      correct(n);
      for (int t = next + 1; t < count; t++) {
        System.arraycopy(s[b][order[t]], 0, work, 0, n * n);
        Matrices.addScaled(work, -1, crossWithFused[t], n * n);
        Matrices.multiply(gain, work, product, n, n, n);
        Matrices.addScaled(crossWithFused[t], 1, product, n * n);
      }
    }
  }

  /**
   * With d the tracks' difference, D its covariance and B its covariance with the error of x: K = B
   * D^+; x += K d; P -= K B'.
   */
  private void correct(int size) {
    cholesky.factorDropping(spread, size, reference);
    System.arraycopy(overlap, 0, gain, 0, n * size);
    for (int i = 0; i < n; i++) {
      cholesky.solve(gain, i * size);
    }
    Matrices.multiply(gain, difference, work, n, size, 1);
    Matrices.addScaled(state, 1, work, n);
    Matrices.multiplyByTranspose(gain, overlap, work, n, size, n);
    Matrices.addScaled(covariance, -1, work, n * n);
    Matrices.symmetrise(covariance, n);
  }

  /** Covariance intersection, one after the other, each with the weight of least trace. */
  public void intersect(int count, int[] order, double[][] tracks, double[][] covariances) {
    take(tracks[order[0]], covariances[order[0]]);
    for (int next = 1; next < count; next++) {
      if (invert(covariance, first) && invert(covariances[order[next]], second)) {
        intersectWith(tracks[order[next]]);
      }
    }
  }

  private void intersectWith(double[] track) {
    double low = 0;
    double high = 1;
    double weight = 0;
    for (int pass = 0; pass < BISECTIONS; pass++) {
      weight = (low + high) / 2;
      for (int i = 0; i < n * n; i++) {
        work[i] = weight * first[i] + (1 - weight) * second[i];
      }
      if (!invert(work, work)) {
        return;
      }
      Matrices.multiply(work, work, product, n, n, n);
      double slope = 0;
      for (int i = 0; i < n * n; i++) {
        slope += product[i] * (first[i] - second[i]);
      }
      if (slope > 0) {
        low = weight;
      } else {
        high = weight;
      }
    }
    System.arraycopy(work, 0, covariance, 0, n * n);
    // W (w A x + (1 - w) B xb), written from the difference so that large coordinates lose nothing.
    for (int i = 0; i < n; i++) {
      difference[i] = track[i] - state[i];
    }
    Matrices.transform(second, difference, work, n);
    Matrices.transform(covariance, difference, work, n);
    Matrices.addScaled(state, 1 - weight, difference, n);
  }

  private boolean invert(double[] matrix, double[] out) {
    boolean definite = isDefinite(matrix);
    if (definite) {
      cholesky.invert(out);
    }
    return definite;
  }

  private void take(double[] x, double[] p) {
    System.arraycopy(x, 0, state, 0, n);
    System.arraycopy(p, 0, covariance, 0, n * n);
  }
}
