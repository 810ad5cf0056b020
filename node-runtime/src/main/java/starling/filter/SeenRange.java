package starling.filter;

/**
 * The range of the values that one level has taken. It bounds a trend that is extrapolated through
 * a silence.
 */
final class SeenRange {
  /**
   * In a silence, a trend may leave the range by this fraction of its width for each step, up to
   * {@link #MOST_SHARE}.
   */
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

  /**
   * Clamps an estimate to the values that are plausible {@code silentSteps} after the last reading.
   */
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
