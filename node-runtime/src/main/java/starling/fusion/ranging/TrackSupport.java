package starling.fusion.ranging;

import java.util.Arrays;

/**
 * How well the sensors that now agree with the track support it: whether they determine the
 * position, and what error they leave that the filter's covariance does not know of.
 */
final class TrackSupport {
  private static final int BIAS_MEMORY = 30;

  /** A fit hides about half of a sensor's lasting error in the position, and shows the rest. */
  private static final double HIDDEN_PER_SHOWN = 2;

  /** Unwatched, a target strays from its course by about this share of the way that it travels. */
  private static final double STRAY = 0.7;

  private final SensorHistory[] histories;
  private final InnovationGate gate;
  private final PositionFix fix;

  /** The covariance that lasting disagreement adds, as xx, xy, yy. */
  private final double[] added = new double[3];

  private boolean determined;

  TrackSupport(SensorHistory[] histories, InnovationGate gate) {
    this.histories = histories;
    this.gate = gate;
    fix = new PositionFix(histories.length);
  }

  /** Takes an observation that went into the filter. */
  void learn(SensorHistory history, Observation linearised, double limit) {
    double innovation = Math.max(-limit, Math.min(limit, linearised.innovation));
    history.biasCount = Math.min(history.biasCount + 1, BIAS_MEMORY);
    history.bias += (innovation * Math.sqrt(linearised.weight) - history.bias) / history.biasCount;
  }

  /**
   * Whether the sensors that are arriving, and agree with the track, leave no other place for it.
   */
  boolean determines(TargetTrack track, long now, int memorySteps) {
    fix.clear();
    double disagreement = 0;
    for (SensorHistory history : histories) {
      if (history.timesOver == 0 && history.isCurrent(now, memorySteps)) {
        double usual = gate.usualMisfit(history.newest.shape);
        fix.add(history.newest, 1 / usual);
        // Noise alone leaves a running mean of n numbers with a variance of about 1 / n.
        double chance = history.biasCount == 0 ? 0 : 1.0 / history.biasCount;
        disagreement += history.bias * history.bias / usual - chance;
      }
    }
    double x = track.state[track.xState];
    double y = track.state[track.yState];
    determined = fix.separation(x, y) > Sweep.CLEARLY_WORSE;
    if (determined) {
      Arrays.fill(added, 0);
      fix.information(x, y).addInverse(HIDDEN_PER_SHOWN * Math.max(0, disagreement), added);
    }
    return determined;
  }

  /** What {@link #determines} last found. */
  boolean isDetermined() {
    return determined;
  }

  /** Adds to a covariance of the state, so many steps after the position was last determined. */
  void widen(TargetTrack track, int age, double[] covariance) {
    int n = track.state.length;
    double stray = STRAY * STRAY * track.squaredStride() * age * age;
    covariance[track.xState * n + track.xState] += added[0] + stray;
    covariance[track.xState * n + track.yState] += added[1];
    covariance[track.yState * n + track.xState] += added[1];
    covariance[track.yState * n + track.yState] += added[2] + stray;
  }

  void reset() {
    Arrays.fill(added, 0);
    determined = false;
  }
}
