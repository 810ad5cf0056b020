package starling.fusion.trust;

/**
 * Learns the usual interval between arrivals, so that a slow sensor is not taken to be absent as
 * soon as a fast one would be.
 */
final class ArrivalInterval {
  private static final int MEMORY = 16;
  private static final int GAPS_UNTIL_ABSENT = 3;
  private static final int SPARE_STEPS = 10;

  /** The interval, in steps, that is assumed until a second arrival shows the real one. */
  private static final double UNKNOWN_GAP = 30;

  private long last;
  private int count;
  private double usualGap;

  void reset() {
    count = 0;
    usualGap = UNKNOWN_GAP;
  }

  /** Notes an arrival in a step. */
  void note(long step) {
    if (count > 0 && step <= last) {
      return;
    }
    if (count > 0) {
      // The gap is capped, so that one outage does not become the usual interval.
      double silence = (double) (step - last);
      double gap = count == 1 ? silence : Math.min(silence, longestExpectedGap());
      usualGap += (gap - usualGap) / count;
    }
    count = Math.min(count + 1, MEMORY);
    last = step;
  }

  /** Whether the silence up to a step is still short enough for another arrival to be expected. */
  boolean present(long step) {
    return count > 0 && step - last <= longestExpectedGap();
  }

  /** The silence up to a step, in usual gaps; at least 1. */
  double gapsUntil(long step) {
    return count < 2 ? 1 : Math.max(1, (step - last) / usualGap);
  }

  private double longestExpectedGap() {
    return GAPS_UNTIL_ABSENT * usualGap + SPARE_STEPS;
  }
}
