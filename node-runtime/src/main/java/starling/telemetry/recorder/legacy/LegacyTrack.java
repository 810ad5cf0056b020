package starling.telemetry.recorder.legacy;

/** The innovation test on one axis of one sensor. */
final class LegacyTrack {
  static final int MOST_HELD = 2;
  static final int READINGS_BEFORE_JUDGING = 10;
  static final int MEMORY_READINGS = 30;
  static final int RECENT_READINGS = 64;

  private static final double LIMIT = 6;
  private static final double BIAS_READINGS = 8;

  final double[] heldValues = new double[MOST_HELD];
  final long[] heldSteps = new long[MOST_HELD];
  int held;

  /** Whether the sensor has a bias model, so that an error is compared with its usual one. */
  boolean biased;

  double usualError;
  int readings;
  int errors;
  double meanSquareError;

  /** Over how many steps a prediction for this sensor is usually made. */
  double meanLead = 1;

  // The smallest change between two accepted values stands in for an unstated resolution.
  double previous = Double.NaN;
  double smallestChange = Double.POSITIVE_INFINITY;
  double earlierSmallestChange = Double.POSITIVE_INFINITY;
  int changes;

  LegacyTrack(boolean biased) {
    this.biased = biased;
  }

  /** Whether an error, of a prediction over {@code lead} steps, is too large. NaN is not. */
  boolean test(double error, double leastSpread, int lead) {
    double allowance = LIMIT * Math.max(1, (lead - held) / meanLead);
    double spread = Math.max(Math.sqrt(meanSquareError), leastSpread);
    if (!Double.isNaN(error)) {
      meanLead += (Math.max(1, lead - held) - meanLead) / Math.max(1, errors);
    }
    return readings >= READINGS_BEFORE_JUDGING
        && errors > 1
        && Math.abs(error - usualError) > allowance * spread;
  }

  void hold(double value, long step) {
    heldValues[held] = value;
    heldSteps[held++] = step;
    previous = Double.NaN;
  }

  void accept(double value, double error) {
    readings = Math.min(readings + 1, READINGS_BEFORE_JUDGING);
    if (!Double.isNaN(error)) {
      errors = Math.min(errors + 1, MEMORY_READINGS);
      double surprise = biased && errors == 1 ? 0 : error - usualError;
      meanSquareError += (surprise * surprise - meanSquareError) / errors;
      if (biased) {
        usualError += (error - usualError) / Math.min(errors, BIAS_READINGS);
      }
    }
    double change = Math.abs(value - previous);
    previous = value;
    if (change > 0) {
      smallestChange = Math.min(smallestChange, change);
      if (++changes == RECENT_READINGS) {
        earlierSmallestChange = smallestChange;
        smallestChange = Double.POSITIVE_INFINITY;
        changes = 0;
      }
    }
  }

  /** 0 if the readings have never changed. */
  double seenResolution() {
    double smallest = Math.min(smallestChange, earlierSmallestChange);
    return smallest == Double.POSITIVE_INFINITY ? 0 : smallest;
  }
}
