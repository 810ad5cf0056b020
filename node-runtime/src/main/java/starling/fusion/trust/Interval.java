package starling.fusion.trust;

/** How often something comes, so that its silence can be judged by its own pace. */
final class Interval {
  private static final int MEMORY = 16;
  private static final int GAPS_UNTIL_ABSENT = 3;
  private static final int SPARE_STEPS = 10;

  /** What has come only once may be slow, and is waited for as if it came this often. */
  private static final double UNKNOWN_GAP = 30;

  private long last;
  private int count;
  private double usualGap;

  void reset() {
    count = 0;
    usualGap = UNKNOWN_GAP;
  }

  /** It has come in this step. */
  void note(long step) {
    if (count > 0 && step <= last) {
      return;
    }
    if (count > 0) {
      // One outage must not pass for the usual pace.
      double silence = (double) (step - last);
      double gap = count == 1 ? silence : Math.min(silence, patience());
      usualGap += (gap - usualGap) / count;
    }
    count = Math.min(count + 1, MEMORY);
    last = step;
  }

  /** Whether it can still be expected. */
  boolean present(long step) {
    return count > 0 && step - last <= patience();
  }

  /** The silence up to a step, in usual gaps; at least 1. */
  double gapsUntil(long step) {
    return count < 2 ? 1 : Math.max(1, (step - last) / usualGap);
  }

  private double patience() {
    return GAPS_UNTIL_ABSENT * usualGap + SPARE_STEPS;
  }
}
