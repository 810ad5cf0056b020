package starling.filter;

/** The values that one level has been seen to take, which a trend must not run far beyond. */
final class SeenRange {
  /** In silence a trend may pass the range by this share of it at each step, up to the next. */
  private static final double SHARE_PER_STEP = 0.02;

  private static final double MOST_SHARE = 0.15;

  final int state;
  final Quantisation quantisation = new Quantisation();
  private double lowest;
  private double highest;

  SeenRange(int state) {
    this.state = state;
    clear();
  }

  void widen(double value) {
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  }

  /** The nearest value to an estimate that is plausible so many steps after the last reading. */
  double limit(double estimate, double readingDeviation, int silentSteps) {
    double share = Math.min(SHARE_PER_STEP * silentSteps, MOST_SHARE);
    double margin = 2 * readingDeviation + share * (highest - lowest);
    return Math.max(lowest - margin, Math.min(estimate, highest + margin));
  }

  void clear() {
    lowest = Double.POSITIVE_INFINITY;
    highest = Double.NEGATIVE_INFINITY;
    quantisation.reset();
  }
}
