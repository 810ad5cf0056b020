package starling.filter;

/** {@link KalmanCore} unrolled for three states. */
final class KalmanCore3 extends KalmanCore {
  KalmanCore3(double[] transition, double[] processNoise) {
    super(3, transition, processNoise);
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
    double p00 = p[0];
    double p10 = p[3];
    double p11 = p[4];
    double p20 = p[6];
    double p21 = p[7];
    double p22 = p[8];
    double f00 = f[0];
    double f01 = f[1];
    double f02 = f[2];
    double f10 = f[3];
    double f11 = f[4];
    double f12 = f[5];
    double f20 = f[6];
    double f21 = f[7];
    double f22 = f[8];
    x[0] = f00 * x0 + f01 * x1 + f02 * x2;
    double a00 = f00 * p00 + f01 * p10 + f02 * p20;
    double a01 = f00 * p10 + f01 * p11 + f02 * p21;
    double a02 = f00 * p20 + f01 * p21 + f02 * p22;
    p[0] = a00 * f00 + a01 * f01 + a02 * f02 + q[0];
    x[1] = f10 * x0 + f11 * x1 + f12 * x2;
    double a10 = f10 * p00 + f11 * p10 + f12 * p20;
    double a11 = f10 * p10 + f11 * p11 + f12 * p21;
    double a12 = f10 * p20 + f11 * p21 + f12 * p22;
    p[3] = a10 * f00 + a11 * f01 + a12 * f02 + q[3];
    p[4] = a10 * f10 + a11 * f11 + a12 * f12 + q[4];
    x[2] = f20 * x0 + f21 * x1 + f22 * x2;
    double a20 = f20 * p00 + f21 * p10 + f22 * p20;
    double a21 = f20 * p10 + f21 * p11 + f22 * p21;
    double a22 = f20 * p20 + f21 * p21 + f22 * p22;
    p[6] = a20 * f00 + a21 * f01 + a22 * f02 + q[6];
    p[7] = a20 * f10 + a21 * f11 + a22 * f12 + q[7];
    p[8] = a20 * f20 + a21 * f21 + a22 * f22 + q[8];
  }

  @Override
  void update(double[] h, double value, double variance) {
    double[] x = state;
    double[] p = covariance;
    double s0 = p[0] * h[0] + p[3] * h[1] + p[6] * h[2];
    double s1 = p[3] * h[0] + p[4] * h[1] + p[7] * h[2];
    double s2 = p[6] * h[0] + p[7] * h[1] + p[8] * h[2];
    double doubt = h[0] * s0 + h[1] * s1 + h[2] * s2;
    if (!isMild(doubt, variance)) {
      updateCarefully(h, value, variance);
      return;
    }
    double inverse = 1 / (doubt + variance);
    double innovation = value - (h[0] * x[0] + h[1] * x[1] + h[2] * x[2]);
    double k0 = s0 * inverse;
    x[0] += k0 * innovation;
    p[0] -= k0 * s0;
    double k1 = s1 * inverse;
    x[1] += k1 * innovation;
    p[3] -= k1 * s0;
    p[4] -= k1 * s1;
    double k2 = s2 * inverse;
    x[2] += k2 * innovation;
    p[6] -= k2 * s0;
    p[7] -= k2 * s1;
    p[8] -= k2 * s2;
  }
}
