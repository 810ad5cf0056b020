package starling.fusion.ranging;

import java.util.Arrays;

/**
 * Gathers each sensor's newest observation until there are enough for a fix. A fix starts the
 * track, and starts it again when it keeps fitting the observations far better than the track does.
 */
final class Sweep {
  /** A misfit so many times another is clearly worse: three standard deviations. */
  static final double CLEARLY_WORSE = 9;

  /** A fix with less than so many times the usual misfit holds no outlier. */
  private static final double CONSISTENT = 3;

  private static final int DOUBTS_TO_RESTART = 3;
  private static final int MISFITS_KEPT = 31;

  /** The mean of a chi-squared number with one or two degrees of freedom, over its median. */
  private static final double MEAN_PER_MEDIAN = 1.8;

  final PositionFix fix;

  private final SensorHistory[] histories;
  private final InnovationGate gate;
  private final double[] misfits = new double[MISFITS_KEPT];
  private final double[] sorted = new double[MISFITS_KEPT];
  private long fixes;
  private int doubts;
  private boolean consistent;
  private boolean vouches;

  Sweep(SensorHistory[] histories, InnovationGate gate) {
    this.histories = histories;
    this.gate = gate;
    fix = new PositionFix(histories.length);
  }

  /**
   * Makes a fix if it can, and says whether the track should start from it.
   *
   * @param afterSilence whether the track is only a long prediction, which one doubt is enough to
   *     end
   */
  boolean callsForStart(boolean tracking, boolean afterSilence, long now, int memorySteps) {
    vouches = false;
    fix.clear();
    double trackMisfit = 0;
    int current = 0;
    for (SensorHistory history : histories) {
      history.inSweep &= now - history.takenAt < memorySteps;
      current += history.heardWithin(now, memorySteps) ? 1 : 0;
      if (history.inSweep) {
        double factor = gate.relativeWeight(history.newest.shape);
        fix.add(history.newest, factor);
        trackMisfit += factor * history.sweepMisfit;
      }
    }
    // A third observation checks the other two, so it is waited for if it may come.
    int count = fix.count();
    if (count < (tracking && current > 2 ? 3 : 2)) {
      return false;
    }
    fix.solve();
    double noise = usualMisfit();
    boolean unique = fix.rivalMisfit > CLEARLY_WORSE * Math.max(fix.misfit, noise);
    if (count == 2 && !unique) {
      return false;
    }
    for (SensorHistory history : histories) {
      history.inSweep = false;
    }
    double misfit = fix.misfit / Math.max(1, count - 2);
    if (count > 2 && Double.isFinite(misfit)) {
      misfits[(int) (fixes++ % MISFITS_KEPT)] = misfit;
    }
    noise = count > 2 ? usualMisfit() : Math.max(noise, gate.usualMisfit());
    boolean doubted = tracking && trackMisfit / count > CLEARLY_WORSE * Math.max(misfit, noise);
    doubts = doubted ? doubts + 1 : 0;
    consistent = count > 2 && misfit < CONSISTENT * noise;
    // Three observations are too easily consistent by chance.
    vouches = consistent && count > 3;
    return unique && (!tracking || doubts >= (afterSilence && consistent ? 1 : DOUBTS_TO_RESTART));
  }

  /** From the median, so that a wild range does not hide a lost track for long. */
  private double usualMisfit() {
    int count = (int) Math.min(fixes, MISFITS_KEPT);
    for (int i = 0; i < count; i++) {
      int at = i;
      for (; at > 0 && sorted[at - 1] > misfits[i]; at--) {
        sorted[at] = sorted[at - 1];
      }
      sorted[at] = misfits[i];
    }
    return Math.max(
        InnovationGate.LEAST_MISFIT, count == 0 ? 0 : MEAN_PER_MEDIAN * sorted[(count - 1) / 2]);
  }

  /** Whether the last fix fitted the observations far better than the track did. */
  boolean doubtsTrack() {
    return doubts > 0;
  }

  /** Whether this step made a fix, from enough observations that agree to rule out an outlier. */
  boolean vouches() {
    return vouches;
  }

  /** Whether the observations of the last fix agreed with each other. */
  boolean isConsistent() {
    return consistent;
  }

  /** Writes the covariance of the last fix, as xx, xy, yy, with no less than the stated noise. */
  void covariance(double[] out) {
    Arrays.fill(out, 0);
    fix.information(fix.x, fix.y).addInverse(Math.max(1, usualMisfit()), out);
  }

  void forgetTrack() {
    doubts = 0;
  }

  void reset() {
    Arrays.fill(misfits, 0);
    fixes = 0;
    consistent = false;
    doubts = 0;
  }
}
