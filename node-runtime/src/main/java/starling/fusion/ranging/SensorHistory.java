package starling.fusion.ranging;

/** What is remembered of one stream of observations: a range, a bearing, or half of a position. */
final class SensorHistory {
  private static final int GAPS_AVERAGED = 8;

  /** A sensor is current for so many of its usual gaps, so that one or two lost readings pass. */
  private static final double CURRENT_GAPS = 2.5;

  private static final long NEVER = Long.MIN_VALUE / 2;

  /** Its newest observation. */
  final Observation newest = new Observation();

  final Repetition repetition = new Repetition();

  /** The sensor that it belongs to, as its place among the network's; -1 if none. */
  int sensor = -1;

  /** The step in which {@link #newest} was taken. */
  long takenAt = NEVER;

  /** Whether {@link #newest} waits to go into a fix, and its misfit to the track. */
  boolean inSweep;

  double sweepMisfit;

  /** For how many observations in a row it has been outside the gate. */
  int timesOver;

  /**
   * Whether it has stayed outside while most others were inside. It is then dropped until it is
   * back.
   */
  boolean outvoted;

  /** The running mean of its innovations in standard deviations, and how many are in it. */
  double bias;

  int biasCount;

  private long heardAt = NEVER;
  private double usualGap;
  private int gaps;

  /** Gives it to another sensor, or to none. */
  void assign(int newSensor) {
    sensor = newSensor;
    takenAt = NEVER;
    heardAt = NEVER;
    inSweep = false;
    gaps = 0;
    repetition.reset();
    forgetTrack();
  }

  void forgetTrack() {
    timesOver = 0;
    outvoted = false;
    bias = 0;
    biasCount = 0;
  }

  /** Notes that an observation has come. One that follows an outage says nothing of the gaps. */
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

  /** Whether it is still arriving at its own pace. */
  boolean isCurrent(long now, int memorySteps) {
    return heardWithin(now, memorySteps)
        && (gaps == 0 ? now == heardAt : now - heardAt <= CURRENT_GAPS * usualGap);
  }
}
