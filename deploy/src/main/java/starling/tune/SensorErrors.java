package starling.tune;

import java.util.Arrays;

/**
 * What is known of each node's sensor on one axis.
 *
 * @param noise standard deviations
 * @param offsets how much each reads high: against the truth if there is one, else the median node
 */
record SensorErrors(int[] counts, double[] noise, double[] offsets) {
  /** Fewer readings than this say nothing about a sensor. */
  static final int FEWEST_READINGS = 10;

  /** The smallest noise that a network file takes. */
  private static final double LEAST_NOISE = 1e-30;

  /** Takes each sensor's figures from its errors where the truth is known, else from the fit. */
  static SensorErrors of(Series series, NoiseFit fit) {
    int[][] places = series.placesByNode();
    double[] noise = new double[places.length];
    double[] offsets = new double[places.length];
    for (int node = 0; node < places.length; node++) {
      double[] errors =
          Arrays.stream(places[node])
              .mapToDouble(i -> series.values[i] - series.truths[i])
              .filter(Double::isFinite)
              .toArray();
      double mean = Arrays.stream(errors).average().orElse(0);
      double squares = Arrays.stream(errors).map(e -> (e - mean) * (e - mean)).sum();
      boolean measured = errors.length >= FEWEST_READINGS;
      double deviation = measured ? Math.sqrt(squares / (errors.length - 1)) : fit.noise(node);
      noise[node] = Math.max(deviation, LEAST_NOISE);
      offsets[node] = measured ? mean : fit.offset(node);
      // An offset that chance could explain is not worth a line in the network file.
      if (Math.abs(offsets[node]) < noise[node] * (0.1 + 4 / Math.sqrt(places[node].length))) {
        offsets[node] = 0;
      }
    }
    return new SensorErrors(series.countsByNode(), noise, offsets);
  }
}
