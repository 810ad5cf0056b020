package starling.fusion;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The textbook Kalman filter on EJML, which shares no code with ours. */
public final class Oracle {
  public DMatrixRMaj x;
  public DMatrixRMaj p;

  public Oracle(double[] state, double[] covariance) {
    x = matrix(state.length, state);
    p = matrix(state.length, covariance);
  }

  public static DMatrixRMaj matrix(int rows, double... flat) {
    return new DMatrixRMaj(rows, flat.length / rows, true, flat);
  }

  public static DMatrixRMaj times(DMatrixRMaj... factors) {
    DMatrixRMaj product = factors[0];
    for (int i = 1; i < factors.length; i++) {
      product = CommonOps_DDRM.mult(product, factors[i], null);
    }
    return product;
  }

  public static DMatrixRMaj transposed(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  public static DMatrixRMaj inverse(DMatrixRMaj a) {
    DMatrixRMaj inverse = a.copy();
    CommonOps_DDRM.invert(inverse);
    return inverse;
  }

  public static DMatrixRMaj plus(DMatrixRMaj a, double factor, DMatrixRMaj b) {
    return CommonOps_DDRM.add(a, factor, b, null);
  }

  public void predict(DMatrixRMaj f, DMatrixRMaj q) {
    x = times(f, x);
    p = plus(times(f, p, transposed(f)), 1, q);
  }

  public void update(DMatrixRMaj h, DMatrixRMaj r, DMatrixRMaj y) {
    DMatrixRMaj gain = times(p, transposed(h), inverse(plus(times(h, p, transposed(h)), 1, r)));
    x = plus(x, 1, times(gain, plus(y, -1, times(h, x))));
    p = plus(p, -1, times(gain, h, p));
  }
}
