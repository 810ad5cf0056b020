package starling.fusion.ranging;

/**
 * Finds a sensor that repeats one value while the target moves, or the others are noisy. The gate
 * cannot: its error grows so slowly that the track follows it, and the sensor opposite is blamed.
 */
final class Repetition {
  private static final int LEAST_REPEATS = 4;

  /** A run so long is no chance in a sensor that usually repeats a value less than so often. */
  private static final int LONG_RUN = 8;

  private static final double RARELY = 0.25;
  private static final int RUNS_AVERAGED = 30;
  private static final double DEVIATIONS = 2;

  private double value = Double.NaN;
  private int repeats;
  private double usualRepeats;
  private int runs;
  private double firstInnovation = Double.NaN;

  /** The smallest change that it has shown, by which a coarse sensor may lag. */
  private double resolution = Double.POSITIVE_INFINITY;

  private boolean stuck;

  /** Takes the sensor's newest value as it was sent. */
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

  /** Compares it with the track, once that can be relied on. */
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

  /** Whether its last reading differed from the one before. */
  boolean changes() {
    return repeats == 0 && runs > 1;
  }

  /** Says that most sensors change, so that the target need not be moving for this one to. */
  void compareWithChangingSensors() {
    stuck |= repeats == LONG_RUN && usualRepeats < RARELY;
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
