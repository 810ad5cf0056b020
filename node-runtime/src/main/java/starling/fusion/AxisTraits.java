package starling.fusion;

import java.util.Collections;
import java.util.List;

/**
 * What is known of one axis beyond its model: the values that it can have, and how old its readings
 * are when they are sampled. A chip that gives its mean over a period is half a period behind.
 *
 * @param leastAge the least age of any of its sensors' readings, in periods
 * @param mostAge the greatest such age
 */
public record AxisTraits(double min, double max, double leastAge, double mostAge) {
  /** Those of so many axes of which nothing is known. */
  public static List<AxisTraits> unknown(int axes) {
    return Collections.nCopies(
        axes, new AxisTraits(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 0));
  }
}
