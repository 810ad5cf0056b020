package starling.filter.bias;

import starling.filter.kalman.KalmanCore;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * The optimal two-stage filter of Hsieh and Chen (1999): a bias-free filter and a bias filter,
 * coupled by V so that x = xb + V d. It gives the estimates of the augmented filter over [x; d].
 */
public final class TwoStageFilter {
  private final int n;
  private final int p;
  private final double[] f;
  private final double[] b;
  private final double[] rd;

  private final double[] xb;
  private final double[] pb;
  private final double[] d;
  private final double[] pd;
  private final double[] v;

  private final KalmanCore freeFilter;
  private final KalmanCore biasFilter;
  private final Cholesky cholesky;
  private final double[] w;
  private final double[] lastD;
  private final double[] lastPd;
  private final double[] work;
  private final double[] product;

  /** For x = F x + noise(Q) with n states, and d = B d + noise(Rd) with p entries. */
  public TwoStageFilter(int n, double[] f, double[] q, int p, double[] b, double[] rd) {
    this.n = n;
    this.p = p;
    this.f = f.clone();
    this.b = b.clone();
    this.rd = rd.clone();
    freeFilter = KalmanCore.unsplit(n, f, q);
    biasFilter = KalmanCore.unsplit(p, b, rd);
    xb = freeFilter.state;
    pb = freeFilter.covariance;
    d = biasFilter.state;
    pd = biasFilter.covariance;
    v = new double[n * p];
    cholesky = new Cholesky(p);
    int larger = Math.max(n, p);
    w = new double[n * p];
    lastD = new double[p];
    lastPd = new double[p * p];
    work = new double[larger * larger];
    product = new double[larger * larger];
  }

  /** Starts from an estimate of [x; d] and its covariance. */
  public void split(double[] state, double[] covariance) {
    int size = n + p;
    System.arraycopy(state, 0, xb, 0, n);
    System.arraycopy(state, n, d, 0, p);
    for (int i = 0; i < p; i++) {
      System.arraycopy(covariance, (n + i) * size + n, pd, i * p, p);
    }
    for (int i = 0; i < n; i++) {
      System.arraycopy(covariance, i * size, pb, i * n, n);
      System.arraycopy(covariance, i * size + n, v, i * p, p);
    }
    divideCouplingBy(pd);
    Matrices.multiply(v, d, work, n, p, 1);
    Matrices.addScaled(xb, -1, work, n);
    addSpread(-1, v, pd);
  }

  /** Writes the estimate of [x; d] and its covariance. */
  public void join(double[] state, double[] covariance) {
    int size = n + p;
    Matrices.multiply(v, d, state, n, p, 1);
    Matrices.addScaled(state, 1, xb, n);
    System.arraycopy(d, 0, state, n, p);
    Matrices.multiply(v, pd, work, n, p, p);
    Matrices.multiplyByTranspose(work, v, product, n, p, n);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        covariance[i * size + j] =
            i < n
                ? pb[i * n + j] + product[i * n + j]
                : j < n ? work[j * p + i - n] : pd[(i - n) * p + j - n];
      }
    }
    Matrices.mirror(covariance, size);
  }

  /** Moves on one step. */
  public void predict() {
    System.arraycopy(d, 0, lastD, 0, p);
    System.arraycopy(pd, 0, lastPd, 0, p * p);
    freeFilter.predict();
    biasFilter.predict();

    // With W = F V, the new coupling is V = W Pd B' Pn^-1, where Pn is the predicted Pd.
    Matrices.multiply(f, v, w, n, n, p);
    Matrices.multiply(w, lastPd, work, n, p, p);
    Matrices.multiplyByTranspose(work, b, v, n, p, p);
    divideCouplingBy(pd);

    // The bias-free filter takes over W - V B, the part of the bias's effect that V leaves out.
    Matrices.multiply(v, b, work, n, p, p);
    Matrices.addScaled(w, -1, work, n * p);
    Matrices.multiply(w, lastD, work, n, p, 1);
    Matrices.addScaled(xb, 1, work, n);
    // W Pd W' - V Pn V', as a sum of two positive terms in which nothing cancels.
    addSpread(1, w, lastPd);
    addSpread(1, v, rd);
  }

  /** Takes one number y = h [x; d] + noise, whose noise is independent of all others. */
  public void update(double[] h, double y, double variance) {
    Matrices.multiply(h, v, work, 1, n, p);
    for (int j = 0; j < p; j++) {
      work[j] += h[n + j];
    }
    double innovation = y - Matrices.dot(h, xb, n);
    double total = freeFilter.update(h, y, variance);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < p; j++) {
        v[i * p + j] -= freeFilter.gain[i] * work[j];
      }
    }
    biasFilter.update(work, innovation, total);
  }

  /** V = V spread^-1. A bias that is known exactly needs no coupling. */
  private void divideCouplingBy(double[] spread) {
    for (int j = 0; j < p; j++) {
      work[j] = spread[j * p + j];
    }
    cholesky.factorDropping(spread, p, work);
    for (int i = 0; i < n; i++) {
      cholesky.solve(v, i * p);
    }
  }

  /** Pb += sign a spread a'. */
  private void addSpread(double sign, double[] a, double[] spread) {
    Matrices.multiply(a, spread, work, n, p, p);
    Matrices.multiplyByTranspose(work, a, product, n, p, n);
    Matrices.addScaled(pb, sign, product, n * n);
    Matrices.symmetrise(pb, n);
  }
}
