package starling.fusion.bias;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.Payloads;

/** A mean and covariance, with the weight trace(P^-1) that they have in a consensus. */
final class WeightedEstimate {
  final int size;
  final double[] mean;
  final double[] covariance;
  private double weight;

  WeightedEstimate(int size) {
    this.size = size;
    mean = new double[size];
    covariance = new double[size * size];
  }

  /** Works out the weight; false if the covariance has no inverse. */
  boolean weigh(Cholesky cholesky, double[] scratch) {
    if (!cholesky.factor(covariance, size, 0)) {
      return false;
    }
    // With P = L D L', entry (i, i) of its inverse is the weighted square of column i of L^-1.
    weight = 0;
    for (int i = 0; i < size; i++) {
      Arrays.fill(scratch, 0, size, 0);
      scratch[i] = 1;
      cholesky.decorrelate(scratch, 0);
      for (int j = i; j < size; j++) {
        weight += scratch[j] * scratch[j] * cholesky.weight(j);
      }
    }
    return Double.isFinite(weight);
  }

  double trace() {
    return Matrices.trace(covariance, size);
  }

  void set(WeightedEstimate other) {
    System.arraycopy(other.mean, 0, mean, 0, size);
    System.arraycopy(other.covariance, 0, covariance, 0, size * size);
    weight = other.weight;
  }

  /**
   * Becomes the weighted mixture of the first {@code count} estimates, with their scatter added to
   * the covariance.
   */
  void mix(WeightedEstimate[] weightedEstimates, int count, double[] scratch) {
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += weightedEstimates[i].weight;
    }
    Arrays.fill(mean, 0);
    Arrays.fill(covariance, 0);
    for (int i = 0; i < count; i++) {
      Matrices.addScaled(
          mean, weightedEstimates[i].weight / total, weightedEstimates[i].mean, size);
    }
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < size; j++) {
        scratch[j] = weightedEstimates[i].mean[j] - mean[j];
      }
      Matrices.addScaled(
          covariance,
          weightedEstimates[i].weight / total,
          weightedEstimates[i].covariance,
          size * size);
      Matrices.addOuter(covariance, weightedEstimates[i].weight / total, scratch, size);
    }
  }

  void write(ByteBuffer out) {
    Payloads.putVector(out, mean, size);
    Payloads.putSymmetric(out, covariance, size);
  }

  /** False if the numbers are not all there and sane. */
  boolean read(ByteBuffer in) {
    return Payloads.getVector(in, mean, size) && Payloads.getSymmetric(in, covariance, size);
  }
}
