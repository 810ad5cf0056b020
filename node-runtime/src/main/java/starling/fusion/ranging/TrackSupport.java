package starling.fusion.ranging;

import java.util.Arrays;

/**
 * Checks whether the sensors that pass the gate determine the position, and estimates the error
 * that the filter's covariance misses: from biased sensors, and from motion while the position is
 * undetermined.
 */
final class TrackSupport {
  private static final int BIAS_MEMORY = 30;

  /**
   * A fit absorbs about half of a sensor's bias into the position, and only the rest shows in its
   * innovations. The visible part is scaled up by this factor.
   */
  private static final double BIAS_INFLATION = 2;

  /**
   * While it is not observed, a target is assumed to leave its predicted course by this fraction of
   * the distance that it travels.
   */
  private static final double COURSE_ERROR_FRACTION = 0.7;

  private final SensorHistory[] histories;
  private final InnovationGate gate;
  private final PositionFix fix;

  /** The covariance that the sensors' biases add, as xx, xy, yy. */
  private final double[] added = new double[3];

  private boolean determined;

  TrackSupport(SensorHistory[] histories, InnovationGate gate) {
    this.histories = histories;
    this.gate = gate;
    fix = new PositionFix(histories.length);
  }

  /** Updates a sensor's mean innovation with an observation that went into the filter. */
  void learn(SensorHistory history, Observation linearised, double limit) {
    double innovation = Math.max(-limit, Math.min(limit, linearised.innovation));
    history.biasCount = Math.min(history.biasCount + 1, BIAS_MEMORY);
    history.bias += (innovation * Math.sqrt(linearised.weight) - history.bias) / history.biasCount;
  }

  /**
   * Whether the current sensors that pass the gate allow only one position. If they do, this also
   * updates the covariance that {@link #widen} adds.
   */
  boolean determines(TargetTrack track, long now, int memorySteps) {
    fix.clear();
    double disagreement = 0;
    for (SensorHistory history : histories) {
      if (history.gateFailures == 0 && history.isCurrent(now, memorySteps)) {
        double usual = gate.usualMisfit(history.newest.shape);
        fix.add(history.newest, 1 / usual);
        // Noise alone leaves a running mean of n numbers with a variance of about 1 / n.
        double chance = history.biasCount == 0 ? 0 : 1.0 / history.biasCount;
        disagreement += history.bias * history.bias / usual - chance;
      }
    }
    double x = track.state[track.xState];
    double y = track.state[track.yState];
    determined = fix.ambiguityMisfit(x, y) > TrackStarter.CLEARLY_WORSE;
    if (determined) {
      Arrays.fill(added, 0);
      fix.information(x, y).addInverse(BIAS_INFLATION * Math.max(0, disagreement), added);
    }
    return determined;
  }

  /** What {@link #determines} last found. */
  boolean isDetermined() {
    return determined;
  }

  /**
   * Adds the unmodelled error to a covariance of the state, {@code age} steps after the position
   * was last determined.
   */
  void widen(TargetTrack track, int age, double[] covariance) {
    int n = track.state.length;
    double courseVariance =
        COURSE_ERROR_FRACTION * COURSE_ERROR_FRACTION * track.meanSquaredMove() * age * age;
    covariance[track.xState * n + track.xState] += added[0] + courseVariance;
    covariance[track.xState * n + track.yState] += added[1];
    covariance[track.yState * n + track.xState] += added[1];
    covariance[track.yState * n + track.yState] += added[2] + courseVariance;
  }

  void reset() {
    Arrays.fill(added, 0);
    determined = false;
  }
}
