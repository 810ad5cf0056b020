package starling.report;

import java.util.Arrays;

/** The least and greatest value seen in each column of a chart; NaN where there was none. */
final class Extremes {
  final double[] lows;
  final double[] highs;

  Extremes(int columns) {
    lows = new double[columns];
    Arrays.fill(lows, Double.NaN);
    highs = lows.clone();
  }

  void add(int column, double value) {
    if (!Double.isNaN(value)) {
      boolean first = Double.isNaN(lows[column]);
      lows[column] = first ? value : Math.min(lows[column], value);
      highs[column] = first ? value : Math.max(highs[column], value);
    }
  }

  /** The least finite value in any of the arrays; infinite if there is none. */
  static double least(double[]... arrays) {
    return Arrays.stream(arrays)
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isFinite)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  static double greatest(double[]... arrays) {
    return Arrays.stream(arrays)
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isFinite)
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }
}
