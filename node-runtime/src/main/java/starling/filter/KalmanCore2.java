package starling.filter;

/** {@link KalmanCore} unrolled for two states. */
final class KalmanCore2 extends KalmanCore {
  KalmanCore2(double[] transition, double[] processNoise) {
    super(2, transition, processNoise);
  }

  @Override
  void predict() {
    double[] f = transition;
    double[] q = processNoise;
    double[] x = state;
    double[] p = covariance;
    double x0 = x[0];
    double x1 = x[1];
    double p00 = p[0];
    double p10 = p[2];
    double p11 = p[3];
    double f00 = f[0];
    double f01 = f[1];
    double f10 = f[2];
    double f11 = f[3];
    x[0] = f00 * x0 + f01 * x1;
    double a00 = f00 * p00 + f01 * p10;
    double a01 = f00 * p10 + f01 * p11;
    p[0] = a00 * f00 + a01 * f01 + q[0];
    x[1] = f10 * x0 + f11 * x1;
    double a10 = f10 * p00 + f11 * p10;
    double a11 = f10 * p10 + f11 * p11;
    p[2] = a10 * f00 + a11 * f01 + q[2];
    p[3] = a10 * f10 + a11 * f11 + q[3];
  }

  @Override
  void update(double[] h, double value, double variance) {
    double[] x = state;
    double[] p = covariance;
    double s0 = p[0] * h[0] + p[2] * h[1];
    double s1 = p[2] * h[0] + p[3] * h[1];
    double doubt = h[0] * s0 + h[1] * s1;
    if (!isMild(doubt, variance)) {
      updateCarefully(h, value, variance);
      return;
    }
    double inverse = 1 / (doubt + variance);
    double innovation = value - (h[0] * x[0] + h[1] * x[1]);
    double k0 = s0 * inverse;
    x[0] += k0 * innovation;
    p[0] -= k0 * s0;
    double k1 = s1 * inverse;
    x[1] += k1 * innovation;
    p[2] -= k1 * s0;
    p[3] -= k1 * s1;
  }
}
