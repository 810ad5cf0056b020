package starling.filter.bias;

import starling.filter.kernel.Elimination;
import starling.filter.kernel.Matrices;

/**
 * The constants of a {@link DifferenceFilter}. Immutable.
 *
 * <pre>
 * x = F x + noise(Q)       n states
 * d = B d + noise(Rd)      p biases
 * y = H x + A d + noise(R) p readings
 * </pre>
 *
 * A reading with no bias has 1 in A, and 0 in B and Rd.
 */
public final class DifferenceModel {
  final int n;
  final int p;
  final double[] f;
  final double[] q;
  final double[] a;
  final double[] b;
  final double[] rd;

  /** A^-1, and with it Hn = A^-1 H and W = A^-1 R A^-1'. */
  final double[] inverse;

  final double[] hn;
  final double[] w;

  /** M = Hn F - B Hn, Sx = Q Hn', and Hn Sx. */
  final double[] m;

  final double[] sx;
  final double[] hnSx;

  /** Copies the matrices; throws if A has no inverse. */
  public DifferenceModel(
      int n,
      double[] f,
      double[] q,
      int p,
      double[] h,
      double[] a,
      double[] r,
      double[] b,
      double[] rd) {
    this.n = n;
    this.p = p;
    this.f = f.clone();
    this.q = q.clone();
    this.a = a.clone();
    this.b = b.clone();
    this.rd = rd.clone();
    inverse = new double[p * p];
    if (!new Elimination(p).invert(a, inverse, p)) {
      throw new IllegalArgumentException("A must be square and have an inverse");
    }
    hn = new double[p * n];
    Matrices.multiply(inverse, h, hn, p, p, n);
    w = r.clone();
    Matrices.sandwich(inverse, w, new double[p * p], p);
    m = new double[p * n];
    double[] carried = new double[p * n];
    Matrices.multiply(hn, f, m, p, n, n);
    Matrices.multiply(b, hn, carried, p, p, n);
    Matrices.addScaled(m, -1, carried, p * n);
    sx = new double[n * p];
    Matrices.multiplyByTranspose(q, hn, sx, n, n, p);
    hnSx = new double[p * p];
    Matrices.multiply(hn, sx, hnSx, p, n, p);
  }
}
