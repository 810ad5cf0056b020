package starling.fusion;

import starling.filter.kernel.Cholesky;

/**
 * Restates a reading as independent numbers y = h x with weights, over the states of one block.
 * Summing w h h' and w h y over them gives H' R^-1 H and H' R^-1 y.
 */
public final class ScalarReadings {
  private final Block block;
  private final int n;
  private final int[] present;

  /** By axis of the block, its row h; empty if the rows vary with the step. */
  private final double[][] fixedRows;

  /** By number: its row, which is a fixed row or else the scratch row at the same index. */
  private final double[][] rows;

  private final double[][] scratchRows;
  private final double[] values;
  private final double[] weights;
  private final double[] noise;
  private final double[] column;
  private final Cholesky cholesky;
  private int count;

  /** A converter for one block. */
  public ScalarReadings(Block block) {
    this.block = block;
    n = block.states().length;
    int axes = block.axes().length;
    present = new int[axes];
    fixedRows = new double[block.model().variesByStep() ? 0 : axes][n];
    for (int axis = 0; axis < fixedRows.length; axis++) {
      block.model().row(axis, 0, fixedRows[axis]);
    }
    scratchRows = new double[axes][n];
    rows = scratchRows.clone();
    values = new double[axes];
    weights = new double[axes];
    noise = new double[axes * axes];
    column = new double[axes];
    cholesky = new Cholesky(axes);
  }

  /**
   * Converts what a reading has for this block.
   *
   * @param step the present step
   * @param weighted whether to use the reading's noise; if not, every weight is 1
   * @return how many numbers there are; none if the noise is needed and unusable
   */
  public int load(Reading reading, long step, boolean weighted) {
    int[] axes = block.axes();
    double[] covariance = reading.covariance;
    int width = reading.values.length;
    boolean correlated = false;
    boolean usable = true;
    count = 0;
    for (int axis = 0; axis < axes.length; axis++) {
      int at = axes[axis];
      if (reading.has(at)) {
        double variance = weighted ? covariance[at * width + at] : 1;
        usable &= variance >= Double.MIN_NORMAL && variance <= Double.MAX_VALUE;
        for (int i = 0; i < count; i++) {
          correlated |= covariance[at * width + present[i]] != 0;
        }
        rows[count] = row(reading, axis, step);
        values[count] = reading.values[at];
        weights[count] = 1 / variance;
        present[count++] = at;
      }
    }
    if (!usable || (weighted && correlated && !decorrelate(reading))) {
      count = 0;
    }
    return count;
  }

  private double[] row(Reading reading, int axis, long step) {
    return reading.rows.length == 0 && fixedRows.length > 0
        ? fixedRows[axis]
        : workOutRow(reading, axis, step);
  }

  private double[] workOutRow(Reading reading, int axis, long step) {
    double[] out = scratchRows[count];
    if (reading.rows.length == 0) {
      block.model().row(axis, step - reading.age, out);
    } else {
      int start = block.axes()[axis] * (reading.rows.length / reading.values.length);
      for (int i = 0; i < n; i++) {
        out[i] = reading.rows[start + block.states()[i]];
      }
    }
    return out;
  }

  private boolean decorrelate(Reading reading) {
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        noise[i * count + j] = reading.covariance[present[i] * reading.values.length + present[j]];
      }
    }
    if (!cholesky.factor(noise, count, 0)) {
      return false;
    }
    cholesky.decorrelate(values, 0);
    for (int state = 0; state < n; state++) {
      for (int i = 0; i < count; i++) {
        column[i] = rows[i][state];
      }
      cholesky.decorrelate(column, 0);
      for (int i = 0; i < count; i++) {
        scratchRows[i][state] = column[i];
      }
    }
    for (int i = 0; i < count; i++) {
      rows[i] = scratchRows[i];
      weights[i] = cholesky.weight(i);
    }
    return true;
  }

  /** The row h of one number; reused, and not to be changed. */
  public double[] row(int index) {
    return rows[index];
  }

  /** The model's axis that it comes from. */
  public int axis(int index) {
    return present[index];
  }

  /** Its value y. */
  public double value(int index) {
    return values[index];
  }

  /** Its weight, the inverse of its variance. */
  public double weight(int index) {
    return weights[index];
  }

  /** Adds the numbers last loaded to an information matrix and vector. */
  public void addTo(double[] matrix, double[] vector) {
    for (int i = 0; i < count; i++) {
      double[] h = rows[i];
      double weight = weights[i];
      for (int j = 0; j < h.length; j++) {
        if (h[j] != 0) {
          vector[j] += weight * values[i] * h[j];
          matrix[j * n + j] += weight * (h[j] * h[j]);
          for (int k = 0; k < j; k++) {
            if (h[k] != 0) {
              matrix[j * n + k] += weight * (h[j] * h[k]);
              matrix[k * n + j] += weight * (h[j] * h[k]);
            }
          }
        }
      }
    }
  }
}
