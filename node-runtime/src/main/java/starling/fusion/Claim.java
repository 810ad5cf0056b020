package starling.fusion;

import java.util.Arrays;

/**
 * What one node's payload says of each axis in a round, and the ruling on it, which is how much of
 * that the trust layer lets the estimator use. A reused record. An estimator fills in the first
 * part, so that any estimator's payloads can be checked alike.
 */
public final class Claim {
  /** Its estimate; NaN where it has none. */
  public final double[] values;

  /** Their variances; NaN where the payload carries none. */
  public final double[] variances;

  /** Steps since a reading went into each. */
  public final int[] ages;

  /** The mean of its own readings of this step, if the payload carries them; otherwise NaN. */
  public final double[] readings;

  public final double[] readingVariances;

  /** How many nodes' readings are behind the estimate. */
  public int sources;

  /** The ruling: bit a is set if the estimate of axis a must not be used. */
  public int rejected;

  /**
   * The ruling on a node's own claim: bit a is set if its estimate of axis a stays in the round's
   * mean even when a neighbour's rests on newer readings.
   */
  public int kept;

  /** The ruling: the least variance at which each estimate may be taken. */
  public final double[] leastVariances;

  /** The ruling: bit a is set if the reading of axis a must not be used. */
  public int rejectedReadings;

  /** The ruling: what to add to each reading, and by what to multiply its variance. */
  public final double[] readingShifts;

  public final double[] readingDiscounts;

  /** A claim of nothing, with no ruling against it. */
  public Claim(int axes) {
    values = new double[axes];
    variances = new double[axes];
    ages = new int[axes];
    readings = new double[axes];
    readingVariances = new double[axes];
    leastVariances = new double[axes];
    readingShifts = new double[axes];
    readingDiscounts = new double[axes];
    clear();
  }

  /** Becomes a claim of nothing again. */
  public void clear() {
    Arrays.fill(values, Double.NaN);
    Arrays.fill(readings, Double.NaN);
    Arrays.fill(leastVariances, 0);
    Arrays.fill(readingShifts, 0);
    Arrays.fill(readingDiscounts, 1);
    sources = 0;
    rejected = 0;
    kept = 0;
    rejectedReadings = 0;
  }

  /** Drops what it says of the axes of these bits, and rejects them. */
  public void leaveOut(int axes) {
    rejected |= axes;
    for (int axis = 0; axis < values.length; axis++) {
      values[axis] = (axes >> axis & 1) != 0 ? Double.NaN : values[axis];
    }
  }

  /** The factor, 1 at most, that brings the estimate's information within the ruling. */
  public double informationShare() {
    double share = 1;
    for (int axis = 0; axis < values.length; axis++) {
      if (variances[axis] < leastVariances[axis]) {
        share = Math.min(share, variances[axis] / leastVariances[axis]);
      }
    }
    return share;
  }
}
