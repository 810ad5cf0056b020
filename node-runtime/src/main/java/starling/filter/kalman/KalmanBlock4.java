package starling.filter.kalman;

/** {@link KalmanBlock} unrolled for four states. */
final class KalmanBlock4 extends KalmanBlock {
  KalmanBlock4(KalmanCore core, int from) {
    super(core, from, from + 4);
  }

  @Override
  void predict() {
    double[] f = transition;
    double[] q = processNoise;
    double[] x = state;
    double[] p = covariance;
    int r0 = from * n + from;
    int r1 = r0 + n;
    int r2 = r1 + n;
    int r3 = r2 + n;
    double x0 = x[from];
    double x1 = x[from + 1];
    double x2 = x[from + 2];
    double x3 = x[from + 3];
    double p00 = p[r0];
    double p10 = p[r1];
    double p11 = p[r1 + 1];
    double p20 = p[r2];
    double p21 = p[r2 + 1];
    double p22 = p[r2 + 2];
    double p30 = p[r3];
    double p31 = p[r3 + 1];
    double p32 = p[r3 + 2];
    double p33 = p[r3 + 3];
    double f00 = f[r0];
    double f01 = f[r0 + 1];
    double f02 = f[r0 + 2];
    double f03 = f[r0 + 3];
    double f10 = f[r1];
    double f11 = f[r1 + 1];
    double f12 = f[r1 + 2];
    double f13 = f[r1 + 3];
    double f20 = f[r2];
    double f21 = f[r2 + 1];
    double f22 = f[r2 + 2];
    double f23 = f[r2 + 3];
    double f30 = f[r3];
    double f31 = f[r3 + 1];
    double f32 = f[r3 + 2];
    double f33 = f[r3 + 3];
    x[from] = f00 * x0 + f01 * x1 + f02 * x2 + f03 * x3;
    double a00 = f00 * p00 + f01 * p10 + f02 * p20 + f03 * p30;
    double a01 = f00 * p10 + f01 * p11 + f02 * p21 + f03 * p31;
    double a02 = f00 * p20 + f01 * p21 + f02 * p22 + f03 * p32;
    double a03 = f00 * p30 + f01 * p31 + f02 * p32 + f03 * p33;
    p[r0] = a00 * f00 + a01 * f01 + a02 * f02 + a03 * f03 + q[r0];
    x[from + 1] = f10 * x0 + f11 * x1 + f12 * x2 + f13 * x3;
    double a10 = f10 * p00 + f11 * p10 + f12 * p20 + f13 * p30;
    double a11 = f10 * p10 + f11 * p11 + f12 * p21 + f13 * p31;
    double a12 = f10 * p20 + f11 * p21 + f12 * p22 + f13 * p32;
    double a13 = f10 * p30 + f11 * p31 + f12 * p32 + f13 * p33;
    p[r1] = p[r0 + 1] = a10 * f00 + a11 * f01 + a12 * f02 + a13 * f03 + q[r1];
    p[r1 + 1] = a10 * f10 + a11 * f11 + a12 * f12 + a13 * f13 + q[r1 + 1];
    x[from + 2] = f20 * x0 + f21 * x1 + f22 * x2 + f23 * x3;
    double a20 = f20 * p00 + f21 * p10 + f22 * p20 + f23 * p30;
    double a21 = f20 * p10 + f21 * p11 + f22 * p21 + f23 * p31;
    double a22 = f20 * p20 + f21 * p21 + f22 * p22 + f23 * p32;
    double a23 = f20 * p30 + f21 * p31 + f22 * p32 + f23 * p33;
    p[r2] = p[r0 + 2] = a20 * f00 + a21 * f01 + a22 * f02 + a23 * f03 + q[r2];
    p[r2 + 1] = p[r1 + 2] = a20 * f10 + a21 * f11 + a22 * f12 + a23 * f13 + q[r2 + 1];
    p[r2 + 2] = a20 * f20 + a21 * f21 + a22 * f22 + a23 * f23 + q[r2 + 2];
    x[from + 3] = f30 * x0 + f31 * x1 + f32 * x2 + f33 * x3;
    double a30 = f30 * p00 + f31 * p10 + f32 * p20 + f33 * p30;
    double a31 = f30 * p10 + f31 * p11 + f32 * p21 + f33 * p31;
    double a32 = f30 * p20 + f31 * p21 + f32 * p22 + f33 * p32;
    double a33 = f30 * p30 + f31 * p31 + f32 * p32 + f33 * p33;
    p[r3] = p[r0 + 3] = a30 * f00 + a31 * f01 + a32 * f02 + a33 * f03 + q[r3];
    p[r3 + 1] = p[r1 + 3] = a30 * f10 + a31 * f11 + a32 * f12 + a33 * f13 + q[r3 + 1];
    p[r3 + 2] = p[r2 + 3] = a30 * f20 + a31 * f21 + a32 * f22 + a33 * f23 + q[r3 + 2];
    p[r3 + 3] = a30 * f30 + a31 * f31 + a32 * f32 + a33 * f33 + q[r3 + 3];
  }

  @Override
  double update(double[] h, double value, double variance) {
    double[] x = state;
    double[] p = covariance;
    int r0 = from * n + from;
    int r1 = r0 + n;
    int r2 = r1 + n;
    int r3 = r2 + n;
    double p00 = p[r0];
    double p10 = p[r1];
    double p11 = p[r1 + 1];
    double p20 = p[r2];
    double p21 = p[r2 + 1];
    double p22 = p[r2 + 2];
    double p30 = p[r3];
    double p31 = p[r3 + 1];
    double p32 = p[r3 + 2];
    double p33 = p[r3 + 3];
    double h0 = h[from];
    double h1 = h[from + 1];
    double h2 = h[from + 2];
    double h3 = h[from + 3];
    double s0 = p00 * h0 + p10 * h1 + p20 * h2 + p30 * h3;
    double s1 = p10 * h0 + p11 * h1 + p21 * h2 + p31 * h3;
    double s2 = p20 * h0 + p21 * h1 + p22 * h2 + p32 * h3;
    double s3 = p30 * h0 + p31 * h1 + p32 * h2 + p33 * h3;
    double predicted = h0 * s0 + h1 * s1 + h2 * s2 + h3 * s3;
    if (!subtractsSafely(predicted, variance)) {
      return super.update(h, value, variance);
    }
    double inverse = 1 / (predicted + variance);
    double innovation =
        value - (h0 * x[from] + h1 * x[from + 1] + h2 * x[from + 2] + h3 * x[from + 3]);
    double k0 = s0 * inverse;
    gain[from] = k0;
    x[from] += k0 * innovation;
    p[r0] = p00 - k0 * s0;
    double k1 = s1 * inverse;
    gain[from + 1] = k1;
    x[from + 1] += k1 * innovation;
    p[r1] = p[r0 + 1] = p10 - k1 * s0;
    p[r1 + 1] = p11 - k1 * s1;
    double k2 = s2 * inverse;
    gain[from + 2] = k2;
    x[from + 2] += k2 * innovation;
    p[r2] = p[r0 + 2] = p20 - k2 * s0;
    p[r2 + 1] = p[r1 + 2] = p21 - k2 * s1;
    p[r2 + 2] = p22 - k2 * s2;
    double k3 = s3 * inverse;
    gain[from + 3] = k3;
    x[from + 3] += k3 * innovation;
    p[r3] = p[r0 + 3] = p30 - k3 * s0;
    p[r3 + 1] = p[r1 + 3] = p31 - k3 * s1;
    p[r3 + 2] = p[r2 + 3] = p32 - k3 * s2;
    p[r3 + 3] = p33 - k3 * s3;
    return predicted + variance;
  }
}
