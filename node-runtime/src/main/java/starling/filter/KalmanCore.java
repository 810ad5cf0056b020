package starling.filter;

import starling.filter.kernel.Matrices;

/**
 * The Kalman arithmetic for some states, in plain loops. Only the lower triangle of the covariance
 * is kept, so it is symmetric by construction. Subclasses unroll it for small sizes.
 */
class KalmanCore {
  /** A reading may shrink a variance by this factor before subtraction loses digits that matter. */
  private static final double MILD = 1e4;

  final int n;
  final double[] transition;
  final double[] processNoise;
  final double[] state;
  final double[] covariance;

  private final double[] gain;
  private final double[] spread;
  private final double[] scratch;

  KalmanCore(int states, double[] transition, double[] processNoise) {
    n = states;
    this.transition = transition;
    this.processNoise = processNoise;
    state = new double[n];
    covariance = new double[n * n];
    gain = new double[n];
    spread = new double[n];
    scratch = new double[n * n];
  }

  /** The fastest core for so many states. It keeps the arrays. */
  static KalmanCore of(int states, double[] transition, double[] processNoise) {
    return switch (states) {
      case 2 -> new KalmanCore2(transition, processNoise);
      case 3 -> new KalmanCore3(transition, processNoise);
      case 4 -> new KalmanCore4(transition, processNoise);
      default -> new KalmanCore(states, transition, processNoise);
    };
  }

  final double covariance(int row, int column) {
    return covariance[Math.max(row, column) * n + Math.min(row, column)];
  }

  void predict() {
    Matrices.transform(transition, state, scratch, n);
    mirror();
    Matrices.sandwich(transition, covariance, scratch, n);
    Matrices.addScaled(covariance, 1, processNoise, n * n);
  }

  /** With s = P h and k = s / (h s + r): x += k (y - h x); P -= k s'. */
  void update(double[] h, double value, double variance) {
    double doubt = spread(h);
    if (!isMild(doubt, variance)) {
      updateCarefully(h, value, variance);
      return;
    }
    double inverse = 1 / (doubt + variance);
    double innovation = value - Matrices.dot(h, state, n);
    for (int i = 0; i < n; i++) {
      double k = spread[i] * inverse;
      state[i] += k * innovation;
      for (int j = 0; j <= i; j++) {
        covariance[i * n + j] -= k * spread[j];
      }
    }
  }

  static boolean isMild(double doubt, double variance) {
    return doubt >= 0 && doubt <= MILD * variance;
  }

  /**
   * Joseph's form, (I - k h) P (I - k h)' + k r k', as two rank-one changes. The second undoes the
   * rounding of the first, which on its own would leave 0 where P is much larger than r.
   */
  final void updateCarefully(double[] h, double value, double variance) {
    double total = Math.max(0, spread(h)) + variance;
    double innovation = value - Matrices.dot(h, state, n);
    for (int i = 0; i < n; i++) {
      gain[i] = spread[i] / total;
      state[i] += gain[i] * innovation;
    }
    mirror();
    for (int i = 0; i < n; i++) {
      double left = 0;
      for (int j = 0; j < n; j++) {
        scratch[i * n + j] = covariance[i * n + j] - gain[i] * spread[j];
        left += scratch[i * n + j] * h[j];
      }
      for (int j = 0; j < n; j++) {
        covariance[i * n + j] = scratch[i * n + j] - left * gain[j] + gain[i] * variance * gain[j];
      }
    }
    Matrices.symmetrise(covariance, n);
  }

  /** Works out s = P h, and returns h s. */
  private double spread(double[] h) {
    for (int i = 0; i < n; i++) {
      double sum = covariance[i * n + i] * h[i];
      for (int j = 0; j < i; j++) {
        sum += covariance[i * n + j] * h[j];
        spread[j] += covariance[i * n + j] * h[i];
      }
      spread[i] = sum;
    }
    return Matrices.dot(h, spread, n);
  }

  private void mirror() {
    for (int i = 1; i < n; i++) {
      for (int j = 0; j < i; j++) {
        covariance[j * n + i] = covariance[i * n + j];
      }
    }
  }
}
