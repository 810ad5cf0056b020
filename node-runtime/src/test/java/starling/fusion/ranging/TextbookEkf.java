package starling.fusion.ranging;

/**
 * The rival: an extended Kalman filter at constant velocity, which is told the true start and the
 * true noise. It shares no code with the product. The state is x, y, their rates, and an offset.
 */
final class TextbookEkf {
  private static final int N = 5;
  private static final double T = 0.1;

  final double[] state = new double[N];
  private final double[][] p = new double[N][N];
  private final double[] gain = new double[N];
  private final double density;
  private final double gate;

  /** A {@code gate} in standard deviations; an {@code offsetSd} of 0 leaves the offset out. */
  TextbookEkf(double[] start, double density, double gate, double offsetSd) {
    this.density = density;
    this.gate = gate;
    state[0] = start[0];
    state[1] = start[1];
    for (int i = 0; i < N; i++) {
      p[i][i] = i < 4 ? 0.01 : offsetSd * offsetSd;
    }
  }

  void predict() {
    for (int axis = 0; axis < 2; axis++) {
      state[axis] += T * state[axis + 2];
      for (int j = 0; j < N; j++) {
        p[axis][j] += T * p[axis + 2][j];
      }
      for (int j = 0; j < N; j++) {
        p[j][axis] += T * p[j][axis + 2];
      }
      p[axis][axis] += density * T * T * T / 3;
      p[axis][axis + 2] += density * T * T / 2;
      p[axis + 2][axis] += density * T * T / 2;
      p[axis + 2][axis + 2] += density * T;
    }
  }

  void range(double[] from, double metres, double sd) {
    double east = state[0] - from[0];
    double north = state[1] - from[1];
    double range = Math.sqrt(east * east + north * north);
    update(east / range, north / range, 1, metres - range - state[4], sd);
  }

  void bearing(double[] from, double radians, double sd) {
    double east = state[0] - from[0];
    double north = state[1] - from[1];
    double square = east * east + north * north;
    double turn = radians - Math.atan2(north, east);
    update(
        -north / square,
        east / square,
        0,
        turn - 2 * Math.PI * Math.rint(turn / (2 * Math.PI)),
        sd);
  }

  private void update(double hx, double hy, double hOffset, double innovation, double sd) {
    for (int i = 0; i < N; i++) {
      gain[i] = p[i][0] * hx + p[i][1] * hy + p[i][4] * hOffset;
    }
    double variance = gain[0] * hx + gain[1] * hy + gain[4] * hOffset + sd * sd;
    if (innovation * innovation > gate * gate * variance) {
      return;
    }
    for (int i = 0; i < N; i++) {
      state[i] += gain[i] * innovation / variance;
      for (int j = 0; j < N; j++) {
        p[i][j] -= gain[i] * gain[j] / variance;
      }
    }
  }
}
