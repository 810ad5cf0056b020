package starling.filter;

/**
 * {@link Kernels} unrolled for four states that F moves as two separate pairs, with no input: a
 * position and velocity on two axes. Readings may couple the pairs in any way.
 */
final class TwoPairKernels extends Kernels {
  TwoPairKernels() {
    super(4);
  }

  /** Whether a map leaves the pairs apart and has no offset. Its powers then do too. */
  static boolean suits(double[] map) {
    for (int i = 0; i < map.length; i++) {
      if (map[i] != 0 && (i >= 16 || i / 8 != i % 4 / 2)) {
        return false;
      }
    }
    return true;
  }

  @Override
  void join(
      double[] older, int o, double[] map, int m, double[] newer, int w, double[] out, int at) {
    joinPair(older, o, map, m, newer, w, out, at);
    joinPair(older, o + 10, map, m + 10, newer, w + 10, out, at + 10);
    double t00 = map[m];
    double t01 = map[m + 1];
    double t10 = map[m + 4];
    double t11 = map[m + 5];
    double t22 = map[m + 10];
    double t23 = map[m + 11];
    double t32 = map[m + 14];
    double t33 = map[m + 15];
    double s20 = older[o + 8] * t00 + older[o + 9] * t10;
    double s21 = older[o + 8] * t01 + older[o + 9] * t11;
    double s30 = older[o + 12] * t00 + older[o + 13] * t10;
    double s31 = older[o + 12] * t01 + older[o + 13] * t11;
    double c20 = newer[w + 8] + t22 * s20 + t32 * s30;
    double c21 = newer[w + 9] + t22 * s21 + t32 * s31;
    double c30 = newer[w + 12] + t23 * s20 + t33 * s30;
    double c31 = newer[w + 13] + t23 * s21 + t33 * s31;
    out[at + 8] = c20;
    out[at + 2] = c20;
    out[at + 9] = c21;
    out[at + 6] = c21;
    out[at + 12] = c30;
    out[at + 3] = c30;
    out[at + 13] = c31;
    out[at + 7] = c31;
    double e0 = older[o + 16];
    double e1 = older[o + 17];
    double e2 = older[o + 18];
    double e3 = older[o + 19];
    out[at + 16] = newer[w + 16] + t00 * e0 + t10 * e1;
    out[at + 17] = newer[w + 17] + t01 * e0 + t11 * e1;
    out[at + 18] = newer[w + 18] + t22 * e2 + t32 * e3;
    out[at + 19] = newer[w + 19] + t23 * e2 + t33 * e3;
  }

  /** One two by two block on the diagonal. */
  private static void joinPair(
      double[] older, int o, double[] map, int m, double[] newer, int w, double[] out, int at) {
    double a = older[o];
    double b = older[o + 4];
    double c = older[o + 5];
    double t00 = map[m];
    double t01 = map[m + 1];
    double t10 = map[m + 4];
    double t11 = map[m + 5];
    double s00 = a * t00 + b * t10;
    double s10 = b * t00 + c * t10;
    double cross = newer[w + 4] + t01 * s00 + t11 * s10;
    out[at] = newer[w] + t00 * s00 + t10 * s10;
    out[at + 1] = cross;
    out[at + 4] = cross;
    out[at + 5] = newer[w + 5] + t01 * (a * t01 + b * t11) + t11 * (b * t01 + c * t11);
  }

  @Override
  void addReading(double[] sum, double[] h, double value, double weight) {
    double w0 = weight * h[0];
    double w1 = weight * h[1];
    double w2 = weight * h[2];
    double w3 = weight * h[3];
    sum[0] += w0 * h[0];
    sum[4] += w1 * h[0];
    sum[1] = sum[4];
    sum[5] += w1 * h[1];
    sum[8] += w2 * h[0];
    sum[2] = sum[8];
    sum[9] += w2 * h[1];
    sum[6] = sum[9];
    sum[10] += w2 * h[2];
    sum[12] += w3 * h[0];
    sum[3] = sum[12];
    sum[13] += w3 * h[1];
    sum[7] = sum[13];
    sum[14] += w3 * h[2];
    sum[11] = sum[14];
    sum[15] += w3 * h[3];
    sum[16] += w0 * value;
    sum[17] += w1 * value;
    sum[18] += w2 * value;
    sum[19] += w3 * value;
  }

  @Override
  void transform(double[] f, double[] x, double[] drive) {
    double x0 = x[0];
    double x1 = x[1];
    double x2 = x[2];
    double x3 = x[3];
    x[0] = f[0] * x0 + f[1] * x1 + f[2] * x2 + f[3] * x3 + drive[0];
    x[1] = f[4] * x0 + f[5] * x1 + f[6] * x2 + f[7] * x3 + drive[1];
    x[2] = f[8] * x0 + f[9] * x1 + f[10] * x2 + f[11] * x3 + drive[2];
    x[3] = f[12] * x0 + f[13] * x1 + f[14] * x2 + f[15] * x3 + drive[3];
  }

  @Override
  double dot(double[] h, double[] x) {
    return h[0] * x[0] + h[1] * x[1] + h[2] * x[2] + h[3] * x[3];
  }

  /** Lambda = L D L', with u = L D, r = 1 / D and m = L^-1; G = m' r m. */
  @Override
  boolean fit(double[] sum, double[] x, double[] gain) {
    double d0 = sum[0];
    double r0 = 1 / d0;
    double u10 = sum[4];
    double l10 = u10 * r0;
    double u20 = sum[8];
    double l20 = u20 * r0;
    double u30 = sum[12];
    double l30 = u30 * r0;
    double d1 = sum[5] - l10 * u10;
    double r1 = 1 / d1;
    double u21 = sum[9] - l20 * u10;
    double l21 = u21 * r1;
    double u31 = sum[13] - l30 * u10;
    double l31 = u31 * r1;
    double d2 = sum[10] - l20 * u20 - l21 * u21;
    double r2 = 1 / d2;
    double u32 = sum[14] - l30 * u20 - l31 * u21;
    double l32 = u32 * r2;
    double d3 = sum[15] - l30 * u30 - l31 * u31 - l32 * u32;
    double r3 = 1 / d3;
    if (!(isPivot(d0, sum[0])
        && isPivot(d1, sum[5])
        && isPivot(d2, sum[10])
        && isPivot(d3, sum[15]))) {
      return false;
    }
    double y0 = sum[16];
    double y1 = sum[17] - l10 * y0;
    double y2 = sum[18] - l20 * y0 - l21 * y1;
    double y3 = sum[19] - l30 * y0 - l31 * y1 - l32 * y2;
    x[3] = y3 * r3;
    x[2] = y2 * r2 - l32 * x[3];
    x[1] = y1 * r1 - l21 * x[2] - l31 * x[3];
    x[0] = y0 * r0 - l10 * x[1] - l20 * x[2] - l30 * x[3];
    double m10 = -l10;
    double m21 = -l21;
    double m20 = -l20 - m21 * l10;
    double m32 = -l32;
    double m31 = -l31 - m32 * l21;
    double m30 = -l30 - m31 * l10 - m32 * l20;
    gain[0] = r0 + m10 * r1 * m10 + m20 * r2 * m20 + m30 * r3 * m30;
    gain[4] = r1 * m10 + m21 * r2 * m20 + m31 * r3 * m30;
    gain[1] = gain[4];
    gain[5] = r1 + m21 * r2 * m21 + m31 * r3 * m31;
    gain[8] = r2 * m20 + m32 * r3 * m30;
    gain[2] = gain[8];
    gain[9] = r2 * m21 + m32 * r3 * m31;
    gain[6] = gain[9];
    gain[10] = r2 + m32 * r3 * m32;
    gain[12] = r3 * m30;
    gain[3] = gain[12];
    gain[13] = r3 * m31;
    gain[7] = gain[13];
    gain[14] = r3 * m32;
    gain[11] = gain[14];
    gain[15] = r3;
    return Double.isFinite(x[0] + x[1] + x[2] + x[3]);
  }

  @Override
  void add(double[] sum, double[] out, int at) {
    out[at] += sum[0];
    out[at + 1] += sum[1];
    out[at + 2] += sum[2];
    out[at + 3] += sum[3];
    out[at + 4] += sum[4];
    out[at + 5] += sum[5];
    out[at + 6] += sum[6];
    out[at + 7] += sum[7];
    out[at + 8] += sum[8];
    out[at + 9] += sum[9];
    out[at + 10] += sum[10];
    out[at + 11] += sum[11];
    out[at + 12] += sum[12];
    out[at + 13] += sum[13];
    out[at + 14] += sum[14];
    out[at + 15] += sum[15];
    out[at + 16] += sum[16];
    out[at + 17] += sum[17];
    out[at + 18] += sum[18];
    out[at + 19] += sum[19];
  }
}
