package starling.tune;

import java.util.Arrays;

/**
 * What a log shows about one axis.
 *
 * @param density of the process noise, with the second as the unit of time
 * @param meanSquares the error of each candidate horizon
 */
record AxisTuning(
    String name,
    SensorErrors sensors,
    NoiseFit fit,
    double density,
    int outliers,
    double[] meanSquares) {
  /** A horizon's error relative to the best, so that axes in different units can be summed. */
  double relativeError(int candidate) {
    double least = Arrays.stream(meanSquares).min().orElseThrow();
    return meanSquares[candidate] == least ? 1 : meanSquares[candidate] / least;
  }
}
