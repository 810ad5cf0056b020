package starling.filter;

/** {@link Joiner} unrolled for two states, a level and its rate: the default model of an axis. */
final class PairJoiner extends Joiner {
  PairJoiner() {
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
}
