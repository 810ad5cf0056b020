package starling.filter;

/** {@link KalmanCore} unrolled for four states. */
final class KalmanCore4 extends KalmanCore {
  KalmanCore4(double[] transition, double[] processNoise) {
    super(4, transition, processNoise);
  }

  @Override
  void predict() {
    double[] f = transition;
    double[] q = processNoise;
    double[] x = state;
    double[] p = covariance;
    double x0 = x[0];
    double x1 = x[1];
    double x2 = x[2];
    double x3 = x[3];
    double p00 = p[0];
    double p10 = p[4];
    double p11 = p[5];
    double p20 = p[8];
    double p21 = p[9];
    double p22 = p[10];
    double p30 = p[12];
    double p31 = p[13];
    double p32 = p[14];
    double p33 = p[15];
    double f00 = f[0];
    double f01 = f[1];
    double f02 = f[2];
    double f03 = f[3];
    double f10 = f[4];
    double f11 = f[5];
    double f12 = f[6];
    double f13 = f[7];
    double f20 = f[8];
    double f21 = f[9];
    double f22 = f[10];
    double f23 = f[11];
    double f30 = f[12];
    double f31 = f[13];
    double f32 = f[14];
    double f33 = f[15];
    x[0] = f00 * x0 + f01 * x1 + f02 * x2 + f03 * x3;
    double a00 = f00 * p00 + f01 * p10 + f02 * p20 + f03 * p30;
    double a01 = f00 * p10 + f01 * p11 + f02 * p21 + f03 * p31;
    double a02 = f00 * p20 + f01 * p21 + f02 * p22 + f03 * p32;
    double a03 = f00 * p30 + f01 * p31 + f02 * p32 + f03 * p33;
    p[0] = a00 * f00 + a01 * f01 + a02 * f02 + a03 * f03 + q[0];
    x[1] = f10 * x0 + f11 * x1 + f12 * x2 + f13 * x3;
    double a10 = f10 * p00 + f11 * p10 + f12 * p20 + f13 * p30;
    double a11 = f10 * p10 + f11 * p11 + f12 * p21 + f13 * p31;
    double a12 = f10 * p20 + f11 * p21 + f12 * p22 + f13 * p32;
    double a13 = f10 * p30 + f11 * p31 + f12 * p32 + f13 * p33;
    p[4] = a10 * f00 + a11 * f01 + a12 * f02 + a13 * f03 + q[4];
    p[5] = a10 * f10 + a11 * f11 + a12 * f12 + a13 * f13 + q[5];
    x[2] = f20 * x0 + f21 * x1 + f22 * x2 + f23 * x3;
    double a20 = f20 * p00 + f21 * p10 + f22 * p20 + f23 * p30;
    double a21 = f20 * p10 + f21 * p11 + f22 * p21 + f23 * p31;
    double a22 = f20 * p20 + f21 * p21 + f22 * p22 + f23 * p32;
    double a23 = f20 * p30 + f21 * p31 + f22 * p32 + f23 * p33;
    p[8] = a20 * f00 + a21 * f01 + a22 * f02 + a23 * f03 + q[8];
    p[9] = a20 * f10 + a21 * f11 + a22 * f12 + a23 * f13 + q[9];
    p[10] = a20 * f20 + a21 * f21 + a22 * f22 + a23 * f23 + q[10];
    x[3] = f30 * x0 + f31 * x1 + f32 * x2 + f33 * x3;
    double a30 = f30 * p00 + f31 * p10 + f32 * p20 + f33 * p30;
    double a31 = f30 * p10 + f31 * p11 + f32 * p21 + f33 * p31;
    double a32 = f30 * p20 + f31 * p21 + f32 * p22 + f33 * p32;
    double a33 = f30 * p30 + f31 * p31 + f32 * p32 + f33 * p33;
    p[12] = a30 * f00 + a31 * f01 + a32 * f02 + a33 * f03 + q[12];
    p[13] = a30 * f10 + a31 * f11 + a32 * f12 + a33 * f13 + q[13];
    p[14] = a30 * f20 + a31 * f21 + a32 * f22 + a33 * f23 + q[14];
    p[15] = a30 * f30 + a31 * f31 + a32 * f32 + a33 * f33 + q[15];
  }

  @Override
  void update(double[] h, double value, double variance) {
    double[] x = state;
    double[] p = covariance;
    double s0 = p[0] * h[0] + p[4] * h[1] + p[8] * h[2] + p[12] * h[3];
    double s1 = p[4] * h[0] + p[5] * h[1] + p[9] * h[2] + p[13] * h[3];
    double s2 = p[8] * h[0] + p[9] * h[1] + p[10] * h[2] + p[14] * h[3];
    double s3 = p[12] * h[0] + p[13] * h[1] + p[14] * h[2] + p[15] * h[3];
    double doubt = h[0] * s0 + h[1] * s1 + h[2] * s2 + h[3] * s3;
    if (!isMild(doubt, variance)) {
      updateCarefully(h, value, variance);
      return;
    }
    double inverse = 1 / (doubt + variance);
    double innovation = value - (h[0] * x[0] + h[1] * x[1] + h[2] * x[2] + h[3] * x[3]);
    double k0 = s0 * inverse;
    x[0] += k0 * innovation;
    p[0] -= k0 * s0;
    double k1 = s1 * inverse;
    x[1] += k1 * innovation;
    p[4] -= k1 * s0;
    p[5] -= k1 * s1;
    double k2 = s2 * inverse;
    x[2] += k2 * innovation;
    p[8] -= k2 * s0;
    p[9] -= k2 * s1;
    p[10] -= k2 * s2;
    double k3 = s3 * inverse;
    x[3] += k3 * innovation;
    p[12] -= k3 * s0;
    p[13] -= k3 * s1;
    p[14] -= k3 * s2;
    p[15] -= k3 * s3;
  }
}
