package starling.tune;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Leaves out stretches in which a sensor is stuck or wild while others are not, as a node would.
 * Each sensor is held to its own usual distance from the others, so one that is merely noisy, or
 * always reads high, keeps its readings.
 */
final class FaultyStretches {
  private static final int FEWEST_VOTERS = 3;
  private static final int FEWEST_READINGS = 20;

  /** About 5.4 standard deviations, in units of the median deviation of Gaussian noise. */
  private static final double LIMIT = 8;

  private FaultyStretches() {}

  /** Returns how many readings were removed. */
  static int remove(Series series) {
    double[] distances = distancesFromOthers(series);
    BitSet outvoted = new BitSet();
    for (int[] all : series.placesByNode()) {
      int[] places = Arrays.stream(all).filter(i -> !Double.isNaN(distances[i])).toArray();
      if (places.length < FEWEST_READINGS) {
        continue;
      }
      double usual = middle(Arrays.stream(places).mapToDouble(i -> distances[i]).toArray());
      // Coarse sensors often agree exactly, and their smallest disagreement is no fault.
      double rounding = 1e-12 * Math.abs(series.values[places[0]]);
      double[] deviations =
          Arrays.stream(places)
              .mapToDouble(i -> Math.abs(distances[i] - usual))
              .filter(deviation -> deviation > rounding)
              .toArray();
      if (deviations.length >= FEWEST_READINGS) {
        double limit = LIMIT * middle(deviations);
        Arrays.stream(places)
            .filter(i -> Math.abs(distances[i] - usual) > limit)
            .forEach(outvoted::set);
      }
    }
    series.remove(outvoted);
    return outvoted.cardinality();
  }

  /** Each reading less the median of the others in its step; NaN where there are too few. */
  private static double[] distancesFromOthers(Series series) {
    double[] distances = new double[series.size];
    Arrays.fill(distances, Double.NaN);
    for (int from = 0, to = 0; from < series.size; from = to) {
      while (to < series.size && series.steps[to] == series.steps[from]) {
        to++;
      }
      double[] sorted = Arrays.stream(series.values, from, to).sorted().toArray();
      for (int i = from; i < to && sorted.length >= FEWEST_VOTERS; i++) {
        int own = Arrays.binarySearch(sorted, series.values[i]);
        int low = (sorted.length - 2) / 2;
        int high = (sorted.length - 1) / 2;
        double others = sorted[low < own ? low : low + 1] + sorted[high < own ? high : high + 1];
        distances[i] = series.values[i] - others / 2;
      }
    }
    return distances;
  }

  private static double middle(double[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
