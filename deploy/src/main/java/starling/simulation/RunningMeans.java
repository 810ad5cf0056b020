package starling.simulation;

import java.util.Arrays;

/** Running means, side by side. */
final class RunningMeans {
  private final double[] sums;
  private final long[] counts;

  RunningMeans(int size) {
    sums = new double[size];
    counts = new long[size];
  }

  void add(int index, double value) {
    sums[index] += value;
    counts[index]++;
  }

  void add(RunningMeans other) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += other.sums[i];
      counts[i] += other.counts[i];
    }
  }

  /** The mean of everything added anywhere; NaN if nothing was. */
  double overall() {
    return Arrays.stream(sums).sum() / Arrays.stream(counts).sum();
  }

  /** The root of each mean; NaN where nothing was added. */
  double[] roots() {
    double[] roots = new double[sums.length];
    Arrays.setAll(roots, i -> Math.sqrt(sums[i] / counts[i]));
    return roots;
  }
}
