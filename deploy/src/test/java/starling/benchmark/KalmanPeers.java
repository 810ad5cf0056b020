package starling.benchmark;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.filter.DefaultMeasurementModel;
import org.apache.commons.math3.filter.DefaultProcessModel;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.ejml.data.DMatrix2;
import org.ejml.data.DMatrix2x2;
import org.ejml.data.DMatrix4;
import org.ejml.data.DMatrix4x4;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.fixed.CommonOps_DDF2;
import org.ejml.dense.fixed.CommonOps_DDF4;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import starling.filter.KalmanFilter;
import starling.filter.Model;
import starling.filter.kernel.Matrices;

/** One Kalman step, predict and update, in Starling and in its peers. */
final class KalmanPeers {
  /** A filter. A step returns its first state. */
  interface Filter {
    double step(double[] readings);
  }

  final int n;
  final int m;
  private final double[] f;
  private final double[] q;
  private final double[] h;
  private final double[] variances;

  /** A polynomial model with a reading of each axis, or a dense, stable, random one. */
  KalmanPeers(int n, int m, boolean dense) {
    this.n = n;
    this.m = m;
    Model model = Model.polynomial(n / m - 1, 0.1).repeated(m);
    SplittableRandom random = new SplittableRandom(1);
    f = model.transition();
    q = model.processNoise(1);
    h = new double[m * n];
    Arrays.setAll(h, at -> dense ? random.nextGaussian() : model.reads(at / n, at % n) ? 1 : 0);
    Arrays.setAll(f, at -> dense ? 0.6 * random.nextGaussian() / Math.sqrt(n) : f[at]);
    variances = random.doubles(m, 0.5, 2).toArray();
  }

  Filter named(String name) {
    return switch (name) {
      case "starling" -> starling();
      case "ejml" -> procedural();
      case "ejml-fixed" -> fixedSize();
      case "commons-math" -> commonsMath();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private Filter starling() {
    KalmanFilter filter = new KalmanFilter(f, q, new double[n], Matrices.identity(n), h, variances);
    return readings -> {
      filter.predict();
      filter.update(readings);
      return filter.state(0);
    };
  }

  /** Reused buffers, P H' formed once, and EJML's own unrolled inverse for small matrices. */
  private Filter procedural() {
    DMatrixRMaj transition = DMatrixRMaj.wrap(n, n, f);
    DMatrixRMaj noise = DMatrixRMaj.wrap(n, n, q);
    DMatrixRMaj rows = DMatrixRMaj.wrap(m, n, h);
    DMatrixRMaj r = CommonOps_DDRM.diag(variances);
    DMatrixRMaj x = new DMatrixRMaj(n, 1);
    DMatrixRMaj p = CommonOps_DDRM.identity(n);
    DMatrixRMaj predicted = new DMatrixRMaj(n, 1);
    DMatrixRMaj fp = new DMatrixRMaj(n, n);
    DMatrixRMaj ph = new DMatrixRMaj(n, m);
    DMatrixRMaj s = new DMatrixRMaj(m, m);
    DMatrixRMaj gain = new DMatrixRMaj(n, m);
    DMatrixRMaj innovation = new DMatrixRMaj(m, 1);
    return readings -> {
      CommonOps_DDRM.mult(transition, x, predicted);
      x.setTo(predicted);
      CommonOps_DDRM.multTransB(transition, p, fp);
      p.setTo(noise);
      CommonOps_DDRM.multAddTransB(fp, transition, p);
      CommonOps_DDRM.multTransB(p, rows, ph);
      s.setTo(r);
      CommonOps_DDRM.multAdd(rows, ph, s);
      CommonOps_DDRM.invert(s);
      CommonOps_DDRM.mult(ph, s, gain);
      System.arraycopy(readings, 0, innovation.data, 0, m);
      CommonOps_DDRM.multAdd(-1, rows, x, innovation);
      CommonOps_DDRM.multAdd(gain, innovation, x);
      CommonOps_DDRM.multAddTransB(-1, gain, ph, p);
      // Without this, rounding makes P drift from symmetry until the filter diverges.
      Matrices.symmetrise(p.data, n);
      return x.data[0];
    };
  }

  /** EJML's fixed sizes are square, so H is two row vectors; P H' and the gain are two columns. */
  private Filter fixedSize() {
    DMatrix4x4 transition =
        DConvertMatrixStruct.convert(DMatrixRMaj.wrap(4, 4, f), new DMatrix4x4());
    DMatrix4x4 noise = DConvertMatrixStruct.convert(DMatrixRMaj.wrap(4, 4, q), new DMatrix4x4());
    DMatrix4 h1 = new DMatrix4(h[0], h[1], h[2], h[3]);
    DMatrix4 h2 = new DMatrix4(h[4], h[5], h[6], h[7]);
    DMatrix4 x = new DMatrix4();
    DMatrix4 predicted = new DMatrix4();
    DMatrix4 ph1 = new DMatrix4();
    DMatrix4 ph2 = new DMatrix4();
    DMatrix4 k1 = new DMatrix4();
    DMatrix4 k2 = new DMatrix4();
    DMatrix4x4 p = new DMatrix4x4();
    DMatrix4x4 fp = new DMatrix4x4();
    DMatrix2x2 s = new DMatrix2x2();
    DMatrix2 e = new DMatrix2();
    CommonOps_DDF4.setIdentity(p);
    return readings -> {
      CommonOps_DDF4.mult(transition, x, predicted);
      CommonOps_DDF4.multTransB(transition, p, fp);
      CommonOps_DDF4.multTransB(fp, transition, p);
      CommonOps_DDF4.addEquals(p, noise);
      p.a12 = p.a21;
      p.a13 = p.a31;
      p.a14 = p.a41;
      p.a23 = p.a32;
      p.a24 = p.a42;
      p.a34 = p.a43;
      CommonOps_DDF4.mult(p, h1, ph1);
      CommonOps_DDF4.mult(p, h2, ph2);
      double cross = CommonOps_DDF4.dot(h1, ph2);
      s.setTo(
          CommonOps_DDF4.dot(h1, ph1) + variances[0],
          cross,
          cross,
          CommonOps_DDF4.dot(h2, ph2) + variances[1]);
      CommonOps_DDF2.invert(s, s);
      combine(s.a11, ph1, s.a21, ph2, k1);
      combine(s.a12, ph1, s.a22, ph2, k2);
      e.setTo(
          readings[0] - CommonOps_DDF4.dot(h1, predicted),
          readings[1] - CommonOps_DDF4.dot(h2, predicted));
      combine(e.a1, k1, e.a2, k2, x);
      CommonOps_DDF4.addEquals(x, predicted);
      CommonOps_DDF4.multAddOuter(1, p, -1, k1, ph1, p);
      CommonOps_DDF4.multAddOuter(1, p, -1, k2, ph2, p);
      return x.a1;
    };
  }

  private static void combine(double a, DMatrix4 u, double b, DMatrix4 v, DMatrix4 out) {
    out.setTo(a * u.a1 + b * v.a1, a * u.a2 + b * v.a2, a * u.a3 + b * v.a3, a * u.a4 + b * v.a4);
  }

  private Filter commonsMath() {
    var filter =
        new org.apache.commons.math3.filter.KalmanFilter(
            new DefaultProcessModel(
                real(n, f),
                null,
                real(n, q),
                new ArrayRealVector(n),
                real(n, Matrices.identity(n))),
            new DefaultMeasurementModel(real(m, h), real(m, CommonOps_DDRM.diag(variances).data)));
    return readings -> {
      filter.predict();
      filter.correct(readings);
      return filter.getStateEstimation()[0];
    };
  }

  private static RealMatrix real(int rows, double[] flat) {
    int columns = flat.length / rows;
    double[][] entries = new double[rows][];
    Arrays.setAll(entries, row -> Arrays.copyOfRange(flat, row * columns, (row + 1) * columns));
    return new Array2DRowRealMatrix(entries);
  }
}
