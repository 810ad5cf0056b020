package starling.tune;

import java.util.Arrays;
import java.util.BitSet;

/** Leaves out lone wild readings, as a node would. One spike would outweigh a day of noise. */
final class Spikes {
  private static final int FEWEST_READINGS = 20;
  private static final int PASSES = 4;

  /** About 6.5 standard deviations, in units of the 90th percentile of Gaussian noise. */
  private static final double LIMIT = 4;

  private Spikes() {}

  /** Returns how many readings were removed. Each pass peels one from a short run of spikes. */
  static int remove(Series series) {
    int before = series.size;
    for (int pass = 0; pass < PASSES; pass++) {
      BitSet spikes = new BitSet();
      for (int[] places : series.placesByNode()) {
        if (places.length >= FEWEST_READINGS) {
          mark(series, places, spikes);
        }
      }
      series.remove(spikes);
    }
    return before - series.size;
  }

  private static void mark(Series series, int[] places, BitSet spikes) {
    int last = places.length - 1;
    double[] misses = new double[places.length];
    for (int i = 0; i <= last; i++) {
      int a = places[i == 0 ? 2 : i - 1];
      int b = places[i == last ? last - 2 : i + 1];
      misses[i] = miss(series, a, b, places[i]);
    }
    // A coarse sensor repeats itself, and its smallest change must not count as a spike.
    double[] sorted = Arrays.stream(misses).filter(miss -> miss > 0).sorted().toArray();
    if (sorted.length < FEWEST_READINGS) {
      return;
    }
    double limit = LIMIT * sorted[sorted.length * 9 / 10];
    for (int i = 0; i <= last; i++) {
      if (misses[i] > limit
          && misses[i] >= misses[Math.max(i - 1, 0)]
          && misses[i] >= misses[Math.min(i + 1, last)]) {
        spikes.set(places[i]);
      }
    }
  }

  /** How far a reading is from the line through two others, in units of one reading's noise. */
  private static double miss(Series series, int a, int b, int place) {
    int span = series.steps[b] - series.steps[a];
    double share = span == 0 ? 0.5 : (double) (series.steps[place] - series.steps[a]) / span;
    double line = series.values[a] + share * (series.values[b] - series.values[a]);
    return Math.abs(series.values[place] - line)
        / Math.sqrt(1 + share * share + (1 - share) * (1 - share));
  }
}
