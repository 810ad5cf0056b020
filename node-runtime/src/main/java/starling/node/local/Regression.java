package starling.node.local;

import static starling.node.local.Robust.TINY;

import java.util.Arrays;
import starling.filter.kernel.Cholesky;
import starling.fusion.LearntStateCodec;
import starling.fusion.trust.Median;

/**
 * A running ridge regression of a target on features. The ridge shrinks the weights towards zero,
 * which leaves the target's mean: the right guess while little is known.
 */
final class Regression {
  private static final double RIDGE = 0.3;

  /**
   * Weights change slowly, so to save time they are solved for at most this often in ten minutes.
   */
  private static final int SOLUTIONS_PER_LAG = 60;

  final double[] weights;

  private final TimeConstants times;
  private final int size;

  // Of the features and then the target.
  private final double[] means;
  private final double[] covariance;
  private final double[] centred;
  private final double[] matrix;
  private final double[] scratch;
  private final Cholesky cholesky;
  private final Median median;
  private double count;

  Regression(int size, TimeConstants times) {
    this.size = size;
    this.times = times;
    weights = new double[size];
    means = new double[size + 1];
    covariance = new double[means.length * means.length];
    centred = new double[means.length];
    matrix = new double[size * size];
    scratch = new double[size];
    median = new Median(size);
    cholesky = new Cholesky(size);
  }

  /** The number of steps learnt. */
  double count() {
    return count;
  }

  double predict(double[] features) {
    double sum = means[size];
    for (int i = 0; i < size; i++) {
      sum += weights[i] * (features[i] - means[i]);
    }
    return sum;
  }

  void learn(double[] features, double target) {
    double gain = times.gain(++count);
    int n = means.length;
    for (int i = 0; i < n; i++) {
      centred[i] = (i < size ? features[i] : target) - means[i];
      means[i] += gain * centred[i];
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        covariance[i * n + j] =
            (1 - gain) * (covariance[i * n + j] + gain * centred[i] * centred[j]);
      }
    }
    if ((long) count % Math.max(1, times.lag() / SOLUTIONS_PER_LAG) == 0) {
      solve();
    }
  }

  private void solve() {
    int n = means.length;
    median.clear();
    for (int i = 1; i < size; i++) {
      median.add(covariance[i * n + i]);
    }
    double usual = median.value();
    // Within a day any two slow signals look correlated, so until then the ridge is made stronger.
    double youth = Math.max(1, times.day() / count);
    for (int i = 0; i < size; i++) {
      System.arraycopy(covariance, i * n, matrix, i * size, size);
      matrix[i * size + i] += RIDGE * youth * youth * Math.max(covariance[i * n + i], usual) + TINY;
      scratch[i] = covariance[i * n + size];
    }
    if (cholesky.factor(matrix, size)) {
      cholesky.solve(scratch, 0);
      System.arraycopy(scratch, 0, weights, 0, size);
    }
  }

  void forget() {
    count = 0;
    Arrays.fill(means, 0);
    Arrays.fill(covariance, 0);
    Arrays.fill(weights, 0);
  }

  void keep(LearntStateCodec codec) {
    count = codec.keep(count);
    codec.keepAll(means);
    codec.keepAll(covariance);
    codec.keepAll(weights);
  }
}
