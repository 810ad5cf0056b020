package starling.filter.kalman;

/** {@link KalmanBlock} unrolled for two states, such as a level and its rate. */
final class PairBlock extends KalmanBlock {
  PairBlock(KalmanCore core, int from) {
    super(core, from, from + 2);
  }

  @Override
  void predict() {
    double[] f = transition;
    double[] q = processNoise;
    double[] x = state;
    double[] p = covariance;
    int r0 = from * n + from;
    int r1 = r0 + n;
    double x0 = x[from];
    double x1 = x[from + 1];
    double p00 = p[r0];
    double p10 = p[r1];
    double p11 = p[r1 + 1];
    double f00 = f[r0];
    double f01 = f[r0 + 1];
    double f10 = f[r1];
    double f11 = f[r1 + 1];
    x[from] = f00 * x0 + f01 * x1;
    double a00 = f00 * p00 + f01 * p10;
    double a01 = f00 * p10 + f01 * p11;
    p[r0] = a00 * f00 + a01 * f01 + q[r0];
    x[from + 1] = f10 * x0 + f11 * x1;
    double a10 = f10 * p00 + f11 * p10;
    double a11 = f10 * p10 + f11 * p11;
    p[r1] = p[r0 + 1] = a10 * f00 + a11 * f01 + q[r1];
    p[r1 + 1] = a10 * f10 + a11 * f11 + q[r1 + 1];
  }

  @Override
  double update(double[] h, double value, double variance) {
    double[] x = state;
    double[] p = covariance;
    int r0 = from * n + from;
    int r1 = r0 + n;
    double p00 = p[r0];
    double p10 = p[r1];
    double p11 = p[r1 + 1];
    double h0 = h[from];
    double h1 = h[from + 1];
    double s0 = p00 * h0 + p10 * h1;
    double s1 = p10 * h0 + p11 * h1;
    double predicted = h0 * s0 + h1 * s1;
    if (!subtractsSafely(predicted, variance)) {
      return super.update(h, value, variance);
    }
    double inverse = 1 / (predicted + variance);
    double innovation = value - (h0 * x[from] + h1 * x[from + 1]);
    double k0 = s0 * inverse;
    gain[from] = k0;
    x[from] += k0 * innovation;
    p[r0] = p00 - k0 * s0;
    double k1 = s1 * inverse;
    gain[from + 1] = k1;
    x[from + 1] += k1 * innovation;
    p[r1] = p[r0 + 1] = p10 - k1 * s0;
    p[r1 + 1] = p11 - k1 * s1;
    return predicted + variance;
  }
}
