package starling.fusion.ranging;

/**
 * The state kept for one stream of observations: a sensor's ranges, its bearings, or one component
 * of its positions.
 */
final class SensorHistory {
  private static final int GAPS_AVERAGED = 8;

  /**
   * A sensor counts as current for this many of its usual intervals, so that losing one or two
   * readings does not make it absent.
   */
  private static final double CURRENT_GAPS = 2.5;

  private static final long NEVER = Long.MIN_VALUE / 2;

  /** Its newest observation. */
  final Observation newest = new Observation();

  final RepeatDetector repeatDetector = new RepeatDetector();

  /** The sensor's index in {@link Observers}, or -1 if this history is unused. */
  int sensor = -1;

  /** The step in which {@link #newest} was taken. */
  long takenAt = NEVER;

  /** Whether {@link #newest} has yet to be used in a position fix. */
  boolean awaitsFix;

  /** The weighted squared innovation of {@link #newest} against the track. */
  double trackMisfit;

  /** How many observations in a row have failed the gate. */
  int gateFailures;

  /**
   * Whether the sensor kept failing the gate while most others passed. Its readings are then
   * rejected until one passes.
   */
  boolean outvoted;

  /** The running mean of the sensor's innovations, in stated standard deviations. */
  double bias;

  int biasCount;

  private long heardAt = NEVER;
  private double usualGap;
  private int gaps;

  /** Clears the history and assigns it to another sensor, or to none with -1. */
  void assign(int newSensor) {
    sensor = newSensor;
    takenAt = NEVER;
    heardAt = NEVER;
    awaitsFix = false;
    gaps = 0;
    repeatDetector.reset();
    forgetTrack();
  }

  void forgetTrack() {
    gateFailures = 0;
    outvoted = false;
    bias = 0;
    biasCount = 0;
  }

  /** Notes an arrival, and learns the usual interval. Outages are left out of that mean. */
  void hear(long now, int memorySteps) {
    double gap = (double) (now - heardAt);
    if (gap > 0 && gap <= memorySteps) {
      gaps = Math.min(gaps + 1, GAPS_AVERAGED);
      usualGap +=
          ((gaps == 1 ? gap : Math.min(gap, 2 * CURRENT_GAPS * usualGap)) - usualGap) / gaps;
    }
    heardAt = now;
  }

  boolean heardWithin(long now, int steps) {
    return now - heardAt < steps;
  }

  /** Whether readings still arrive at the sensor's usual interval. */
  boolean isCurrent(long now, int memorySteps) {
    return heardWithin(now, memorySteps)
        && (gaps == 0 ? now == heardAt : now - heardAt <= CURRENT_GAPS * usualGap);
  }
}
