package starling.fusion.gate;

import starling.fusion.Reading;

/** The gate's memory of one axis of one sensor. */
final class Track {
  /** How many surprising readings are held; one more proves the change real. */
  static final int MOST_HELD = 2;

  private static final int READINGS_BEFORE_JUDGING = 10;
  private static final int MEMORY_READINGS = 30;
  private static final int RECENT_READINGS = 64;
  private static final double LIMIT = 6;
  private static final double BIAS_READINGS = 8;

  final double[] heldValues = new double[MOST_HELD];
  final double[] heldVariances = new double[MOST_HELD];
  final long[] heldSteps = new long[MOST_HELD];
  int held;

  /** Whether the sensor has a bias model, so that an error is judged against its usual one. */
  boolean biased;

  private double usualError;

  private int readings;
  private int errors;
  private double meanSquareError;
  private double meanLead;

  // The smallest change between sound readings in a row stands in for an unstated resolution.
  private double previous;
  private double smallestChange;
  private double earlierSmallestChange;
  private int changes;

  Track() {
    reset();
  }

  void reset() {
    held = 0;
    readings = 0;
    errors = 0;
    meanSquareError = 0;
    usualError = 0;
    meanLead = 1;
    previous = Double.NaN;
    smallestChange = Double.POSITIVE_INFINITY;
    earlierSmallestChange = Double.POSITIVE_INFINITY;
    changes = 0;
  }

  /**
   * Whether a prediction error is too large to take on trust. NaN, for no prediction, is not.
   *
   * @param lead over how many steps it was predicted; after an unusual silence, more is allowed
   */
  boolean surprising(double error, double floor, int lead) {
    double allowance = LIMIT * Math.max(1, (lead - held) / meanLead);
    return readings >= READINGS_BEFORE_JUDGING
        && errors > 1
        && Math.abs(error - usualError) > allowance * Math.max(Math.sqrt(meanSquareError), floor);
  }

  void hold(Reading reading, int axis, long step) {
    heldValues[held] = reading.values[axis];
    heldVariances[held] = reading.variance(axis);
    heldSteps[held++] = step;
    suspect();
  }

  /** Keeps a doubtful reading out of the changes between sound ones. */
  void suspect() {
    previous = Double.NaN;
  }

  /** Learns how long a silence is usual before a reading. */
  void noteLead(int lead) {
    meanLead += (Math.max(1, lead - held) - meanLead) / Math.max(1, errors);
  }

  /** Learns from a reading that went to the estimator. */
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

  /** The resolution that the readings have shown; 0 if they have never changed. */
  double seenResolution() {
    double smallest = Math.min(smallestChange, earlierSmallestChange);
    return smallest == Double.POSITIVE_INFINITY ? 0 : smallest;
  }
}
