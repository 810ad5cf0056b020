package starling.fusion;

import java.util.Arrays;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * Restates a reading as independent numbers y = h x with weights, over the states of one block.
 * Summing w h h' and w h y over them gives H' R^-1 H and H' R^-1 y.
 */
public final class ScalarReadings {
  private final Block block;
  private final int n;
  private final int[] present;
  private final double[][] rows;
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
    rows = new double[axes][n];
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
    count = 0;
    for (int axis = 0; axis < axes.length; axis++) {
      if (reading.has(axes[axis])) {
        loadRow(reading, axis, step, rows[count]);
        values[count] = reading.values[axes[axis]];
        present[count++] = axes[axis];
      }
    }
    if (!weighted) {
      Arrays.fill(weights, 1);
    } else if (!decorrelate(reading)) {
      count = 0;
    }
    return count;
  }

  private void loadRow(Reading reading, int axis, long step, double[] out) {
    if (reading.rows.length == 0) {
      block.model().row(axis, step - reading.age, out);
      return;
    }
    int start = block.axes()[axis] * (reading.rows.length / reading.values.length);
    for (int i = 0; i < n; i++) {
      out[i] = reading.rows[start + block.states()[i]];
    }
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
    for (int state = 0; state < n && count > 1; state++) {
      for (int i = 0; i < count; i++) {
        column[i] = rows[i][state];
      }
      cholesky.decorrelate(column, 0);
      for (int i = 0; i < count; i++) {
        rows[i][state] = column[i];
      }
    }
    for (int i = 0; i < count; i++) {
      weights[i] = cholesky.weight(i);
    }
    return true;
  }

  /** The row h of one number; reused. */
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
      Matrices.addOuter(matrix, weights[i], rows[i], n);
      Matrices.addScaled(vector, weights[i] * values[i], rows[i], n);
    }
  }
}
