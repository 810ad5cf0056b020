package starling.report;

import java.util.Arrays;
import starling.filter.Angles;

/** The mean of the finite values in each column of a chart; NaN where there was none. */
final class ColumnMeans {
  final double[] values;
  private final long[] counts;
  private final boolean angle;

  /** With {@code angle}, values are degrees, and the mean of 359 and 1 is 0. */
  ColumnMeans(int columns, boolean angle) {
    this.angle = angle;
    values = new double[columns];
    Arrays.fill(values, Double.NaN);
    counts = new long[columns];
  }

  void add(int column, double value) {
    if (Double.isFinite(value)) {
      double mean = counts[column]++ == 0 ? value : values[column];
      mean += ((angle ? Angles.unwrap(value, mean) : value) - mean) / counts[column];
      values[column] = angle ? Angles.wrap(mean) : mean;
    }
  }
}
