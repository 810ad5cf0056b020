package starling.simulation;

import java.util.SplittableRandom;

/** Normal noise of a given covariance, which may be singular. Immutable. */
final class Gaussian {
  private static final double ROUNDING = 1e-12;

  private final int n;
  private final double[] factor;
  private final double[] deviations;

  /** An empty covariance stands for no noise. */
  Gaussian(double[] covariance) {
    n = (int) Math.round(Math.sqrt(covariance.length));
    factor = new double[n * n];
    deviations = new double[n];
    for (int j = 0; j < n; j++) {
      deviations[j] = Math.sqrt(covariance[j * n + j]);
      for (int i = j; i < n; i++) {
        double sum = covariance[i * n + j];
        for (int k = 0; k < j; k++) {
          sum -= factor[i * n + k] * factor[j * n + k];
        }
        if (i == j && sum <= ROUNDING * covariance[j * n + j]) {
          break;
        }
        factor[i * n + j] = i == j ? Math.sqrt(sum) : sum / factor[j * n + j];
      }
    }
  }

  int size() {
    return n;
  }

  double deviation(int index) {
    return deviations[index];
  }

  /** Adds a multiple of one draw to the start of an array. */
  void add(SplittableRandom random, double scale, double[] out) {
    for (int j = 0; j < n; j++) {
      double draw = scale * random.nextGaussian();
      for (int i = j; i < n; i++) {
        out[i] += factor[i * n + j] * draw;
      }
    }
  }
}
