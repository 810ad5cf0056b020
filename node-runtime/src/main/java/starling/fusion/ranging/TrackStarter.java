package starling.fusion.ranging;

import java.util.Arrays;

/**
 * Decides when the track should start or restart. It collects each sensor's newest observation
 * until there are enough for a {@link PositionFix}. The first unambiguous fix starts the track, and
 * fixes that keep fitting the observations far better than the track restart it.
 */
final class TrackStarter {
  /**
   * The ratio of misfits at which one position is clearly worse than another: three standard
   * deviations, squared.
   */
  static final double CLEARLY_WORSE = 9;

  /** A fix whose misfit is under this multiple of the usual one is taken to contain no outlier. */
  private static final double CONSISTENT = 3;

  private static final int BETTER_FIXES_TO_RESTART = 3;
  private static final int MISFITS_KEPT = 31;

  /** The mean of a chi-squared number with one or two degrees of freedom, over its median. */
  private static final double MEAN_PER_MEDIAN = 1.8;

  final PositionFix fix;

  private final SensorHistory[] histories;
  private final InnovationGate gate;
  private final double[] misfits = new double[MISFITS_KEPT];
  private final double[] sorted = new double[MISFITS_KEPT];
  private long fixes;
  private int betterFixes;
  private boolean consistent;
  private boolean rulesOutOutlier;

  TrackStarter(SensorHistory[] histories, InnovationGate gate) {
    this.histories = histories;
    this.gate = gate;
    fix = new PositionFix(histories.length);
  }

  /**
   * Makes a fix if there are enough observations, and returns whether the track should start from
   * it.
   *
   * @param afterSilence whether the track is only a long prediction, in which case one better fix
   *     is enough to restart it
   */
  boolean shouldStart(boolean tracking, boolean afterSilence, long now, int memorySteps) {
    rulesOutOutlier = false;
    fix.clear();
    double trackMisfit = 0;
    int current = 0;
    for (SensorHistory history : histories) {
      history.awaitsFix &= now - history.takenAt < memorySteps;
      current += history.heardWithin(now, memorySteps) ? 1 : 0;
      if (history.awaitsFix) {
        double factor = gate.relativeWeight(history.newest.shape);
        fix.add(history.newest, factor);
        trackMisfit += factor * history.trackMisfit;
      }
    }
    // Two observations always fit each other, so wait for a third if a third sensor is being heard.
    int count = fix.count();
    if (count < (tracking && current > 2 ? 3 : 2)) {
      return false;
    }
    fix.solve();
    double noise = usualMisfit();
    boolean unique = fix.alternativeMisfit > CLEARLY_WORSE * Math.max(fix.misfit, noise);
    if (count == 2 && !unique) {
      return false;
    }
    for (SensorHistory history : histories) {
      history.awaitsFix = false;
    }
    double misfit = fix.misfit / Math.max(1, count - 2);
    if (count > 2 && Double.isFinite(misfit)) {
      misfits[(int) (fixes++ % MISFITS_KEPT)] = misfit;
    }
    noise = count > 2 ? usualMisfit() : Math.max(noise, gate.usualMisfit());
    boolean fixIsBetter = tracking && trackMisfit / count > CLEARLY_WORSE * Math.max(misfit, noise);
    betterFixes = fixIsBetter ? betterFixes + 1 : 0;
    consistent = count > 2 && misfit < CONSISTENT * noise;
    // Three observations are too easily consistent by chance.
    rulesOutOutlier = consistent && count > 3;
    return unique
        && (!tracking || betterFixes >= (afterSilence && consistent ? 1 : BETTER_FIXES_TO_RESTART));
  }

  /**
   * The typical misfit of recent fixes. It is taken from their median, so that one wild range does
   * not inflate it and hide a lost track.
   */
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
  boolean contradictsTrack() {
    return betterFixes > 0;
  }

  /**
   * Whether this step made a fix from four or more observations that agree, which rules out an
   * outlier.
   */
  boolean rulesOutOutlier() {
    return rulesOutOutlier;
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
    betterFixes = 0;
  }

  void reset() {
    Arrays.fill(misfits, 0);
    fixes = 0;
    consistent = false;
    betterFixes = 0;
  }
}
