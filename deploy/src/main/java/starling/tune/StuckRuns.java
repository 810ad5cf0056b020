package starling.tune;

import java.util.BitSet;

/** Leaves out long runs of one value, which would pass for a sensor with no noise. */
final class StuckRuns {
  private static final int SHORTEST = 30;

  private StuckRuns() {}

  /** Returns how many readings were removed. */
  static int remove(Series series) {
    BitSet stuck = new BitSet();
    for (int[] places : series.placesByNode()) {
      BitSet inRuns = new BitSet();
      int changes = -1;
      for (int from = 0, to = 0; from < places.length; from = to, changes++) {
        while (to < places.length && series.values[places[to]] == series.values[places[from]]) {
          to++;
        }
        for (int i = from; i < to && to - from >= SHORTEST; i++) {
          inRuns.set(places[i]);
        }
      }
      // A coarse sensor has such runs too, but it also repeats itself outside them.
      int others = places.length - inRuns.cardinality();
      if (changes == 0 || (others >= SHORTEST && 3 * changes > 2 * others)) {
        stuck.or(inRuns);
      }
    }
    series.remove(stuck);
    return stuck.cardinality();
  }
}
