package starling.filter;

/** {@link Kernels} unrolled for two states, a level and its rate: the default model of an axis. */
final class PairKernels extends Kernels {
  PairKernels() {
    super(2);
  }

  @Override
  void join(
      double[] older, int o, double[] map, int m, double[] newer, int w, double[] out, int at) {
    double a = older[o];
    double b = older[o + 2];
    double c = older[o + 3];
    double t00 = map[m];
    double t01 = map[m + 1];
    double t10 = map[m + 2];
    double t11 = map[m + 3];
    double eta0 = older[o + 4] - a * map[m + 4] - b * map[m + 5];
    double eta1 = older[o + 5] - b * map[m + 4] - c * map[m + 5];
    double s00 = a * t00 + b * t10;
    double s10 = b * t00 + c * t10;
    double cross = newer[w + 2] + t01 * s00 + t11 * s10;
    out[at] = newer[w] + t00 * s00 + t10 * s10;
    out[at + 1] = cross;
    out[at + 2] = cross;
    out[at + 3] = newer[w + 3] + t01 * (a * t01 + b * t11) + t11 * (b * t01 + c * t11);
    out[at + 4] = newer[w + 4] + t00 * eta0 + t10 * eta1;
    out[at + 5] = newer[w + 5] + t01 * eta0 + t11 * eta1;
  }

  @Override
  void chain(double[] first, int f, double[] second, int s, double[] out) {
    double a = second[s];
    double b = second[s + 1];
    double c = second[s + 2];
    double d = second[s + 3];
    double t00 = a * first[f] + b * first[f + 2];
    double t01 = a * first[f + 1] + b * first[f + 3];
    double t10 = c * first[f] + d * first[f + 2];
    double t11 = c * first[f + 1] + d * first[f + 3];
    double offset0 = second[s + 4] + a * first[f + 4] + b * first[f + 5];
    double offset1 = second[s + 5] + c * first[f + 4] + d * first[f + 5];
    out[0] = t00;
    out[1] = t01;
    out[2] = t10;
    out[3] = t11;
    out[4] = offset0;
    out[5] = offset1;
  }

  @Override
  void addReading(double[] sum, double[] h, double value, double weight) {
    double w0 = weight * h[0];
    double w1 = weight * h[1];
    sum[0] += w0 * h[0];
    sum[2] += w1 * h[0];
    sum[1] = sum[2];
    sum[3] += w1 * h[1];
    sum[4] += w0 * value;
    sum[5] += w1 * value;
  }

  @Override
  void transform(double[] f, double[] x, double[] drive) {
    double x0 = x[0];
    double x1 = x[1];
    x[0] = f[0] * x0 + f[1] * x1 + drive[0];
    x[1] = f[2] * x0 + f[3] * x1 + drive[1];
  }

  @Override
  double dot(double[] h, double[] x) {
    return h[0] * x[0] + h[1] * x[1];
  }

  /** Lambda = L D L', with u = L D, r = 1 / D and m = L^-1; G = m' r m. */
  @Override
  boolean fit(double[] sum, double[] x, double[] gain) {
    double d0 = sum[0];
    double r0 = 1 / d0;
    double u10 = sum[2];
    double l10 = u10 * r0;
    double d1 = sum[3] - l10 * u10;
    double r1 = 1 / d1;
    if (!(isPivot(d0, sum[0]) && isPivot(d1, sum[3]))) {
      return false;
    }
    double y0 = sum[4];
    double y1 = sum[5] - l10 * y0;
    x[1] = y1 * r1;
    x[0] = y0 * r0 - l10 * x[1];
    double m10 = -l10;
    gain[0] = r0 + m10 * r1 * m10;
    gain[2] = r1 * m10;
    gain[1] = gain[2];
    gain[3] = r1;
    return Double.isFinite(x[0] + x[1]);
  }

  @Override
  void add(double[] sum, double[] out, int at) {
    out[at] += sum[0];
    out[at + 1] += sum[1];
    out[at + 2] += sum[2];
    out[at + 3] += sum[3];
    out[at + 4] += sum[4];
    out[at + 5] += sum[5];
  }
}
