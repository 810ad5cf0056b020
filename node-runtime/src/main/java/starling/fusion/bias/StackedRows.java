package starling.fusion.bias;

import starling.filter.kernel.Cholesky;
import starling.fusion.Reading;

/** Restates a reading as independent numbers over the state of a {@link SensorStack}. */
final class StackedRows {
  final double[][] rows;
  final double[] values;

  private final SensorStack stack;
  private final int[] present;
  private final double[] noise;
  private final double[] column;
  private final Cholesky cholesky;

  StackedRows(SensorStack stack) {
    this.stack = stack;
    int axes = stack.dynamics.subject().axes().size();
    rows = new double[axes][stack.size];
    values = new double[axes];
    present = new int[axes];
    noise = new double[axes * axes];
    column = new double[axes];
    cholesky = new Cholesky(axes);
  }

  /** Converts a reading, and returns how many numbers it has; none if its noise is unusable. */
  int load(Reading reading, long step) {
    int sensor = stack.indexOf(reading);
    int count = 0;
    for (int axis = 0; axis < values.length; axis++) {
      if (reading.has(axis)) {
        stack.row(sensor, reading.rows, axis, step, rows[count]);
        values[count] = reading.values[axis];
        present[count++] = axis;
      }
    }
    boolean correlated = false;
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        noise[i * count + j] = reading.covariance[present[i] * values.length + present[j]];
        correlated |= j < i && noise[i * count + j] != 0;
      }
    }
    if (!cholesky.factor(noise, count, 0)) {
      return 0;
    }
    cholesky.decorrelate(values, 0);
    for (int state = 0; state < stack.size && correlated; state++) {
      for (int i = 0; i < count; i++) {
        column[i] = rows[i][state];
      }
      cholesky.decorrelate(column, 0);
      for (int i = 0; i < count; i++) {
        rows[i][state] = column[i];
      }
    }
    return count;
  }

  double variance(int index) {
    return 1 / cholesky.weight(index);
  }
}
