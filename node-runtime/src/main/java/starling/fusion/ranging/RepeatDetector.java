package starling.fusion.ranging;

/**
 * Detects a stuck sensor: one that repeats a value while the target moves, or while the other
 * sensors show noise. The gate misses this fault, because the error grows so slowly that the track
 * follows it, and the healthy sensor opposite is then rejected.
 */
final class RepeatDetector {
  private static final int LEAST_REPEATS = 4;

  /**
   * This many repeats show a fault in a sensor whose mean number of repeats is below {@link
   * #RARE_REPEATS}.
   */
  private static final int LONG_RUN = 8;

  private static final double RARE_REPEATS = 0.25;
  private static final int RUNS_AVERAGED = 30;
  private static final double DEVIATIONS = 2;

  private double value = Double.NaN;
  private int repeats;
  private double usualRepeats;
  private int runs;
  private double firstInnovation = Double.NaN;

  /**
   * The smallest change seen so far. A coarse sensor may rightly stay still while the target moves
   * this far.
   */
  private double resolution = Double.POSITIVE_INFINITY;

  private boolean stuck;

  /** Takes the sensor's newest raw value, before any offset is removed. */
  void take(double newValue) {
    if (newValue == value) {
      repeats = Math.min(repeats + 1, LONG_RUN);
      return;
    }
    resolution =
        Double.isNaN(value) ? resolution : Math.min(resolution, Math.abs(newValue - value));
    runs = Math.min(runs + 1, RUNS_AVERAGED);
    usualRepeats += (repeats - usualRepeats) / runs;
    value = newValue;
    repeats = 0;
    firstInnovation = Double.NaN;
    stuck = false;
  }

  /**
   * Marks the sensor as stuck if its innovation has drifted during a run of repeats, which means
   * that the target moved and the reading did not. Call it only while the track is reliable.
   */
  void compare(Observation linearised, double usualMisfit) {
    // A bearing's innovation is in metres, and its value in degrees.
    double unit =
        linearised.shape == Observation.Shape.RANGE
            ? 1
            : Math.toDegrees(Math.sqrt(linearised.weight / linearised.precision));
    double innovation = unit * linearised.innovation;
    double deviation = unit * Math.sqrt(usualMisfit / linearised.weight);
    if (Double.isNaN(firstInnovation)) {
      firstInnovation = innovation;
    }
    double moved = Math.abs(innovation - firstInnovation);
    double lag = Double.isFinite(resolution) ? resolution : deviation;
    stuck |= repeats >= LEAST_REPEATS && moved > DEVIATIONS * deviation + lag;
  }

  /** Whether the sensor's last reading differed from the one before. */
  boolean changes() {
    return repeats == 0 && runs > 1;
  }

  /**
   * Call this while most sensors' values are changing. A long run of repeats then marks this sensor
   * as stuck, even if the target is at rest.
   */
  void compareWithChangingSensors() {
    stuck |= repeats == LONG_RUN && usualRepeats < RARE_REPEATS;
  }

  /** True until the value changes. */
  boolean isStuck() {
    return stuck;
  }

  void reset() {
    value = Double.NaN;
    resolution = Double.POSITIVE_INFINITY;
    runs = 0;
    repeats = 0;
    stuck = false;
  }
}
