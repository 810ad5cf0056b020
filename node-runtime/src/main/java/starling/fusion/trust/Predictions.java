package starling.fusion.trust;

import java.util.Arrays;

/**
 * The estimator's predictions of one axis for the recent steps, so that a late reading is compared
 * with the prediction for its own step. For a step with no prediction, the last accepted value is
 * used.
 */
final class Predictions {
  private final double[] values;
  private final double[] variances;
  private final double[] correctionsBefore;
  private double corrections;
  private double standIn;
  private double standInVariance;
  private long now;
  private int presentSlot;

  Predictions(int maxAge) {
    values = new double[maxAge + 1];
    variances = new double[maxAge + 1];
    correctionsBefore = new double[maxAge + 1];
    reset();
  }

  void reset() {
    Arrays.fill(values, Double.NaN);
    standIn = Double.NaN;
  }

  /**
   * Starts a step. Each number is NaN if the estimator has none.
   *
   * @param lastEstimate its estimate of the step before
   */
  void advance(long step, double lastEstimate, double prediction, double variance) {
    double correction = (Double.isNaN(lastEstimate) ? standIn : lastEstimate) - values[slot(now)];
    corrections += Double.isNaN(correction) ? 0 : correction;
    presentSlot = slot(step);
    now = step;
    values[slot(now)] = Double.isNaN(prediction) ? standIn : prediction;
    variances[slot(now)] = Double.isNaN(prediction + variance) ? standInVariance : variance;
    correctionsBefore[slot(now)] = corrections;
    if (!Double.isNaN(prediction)) {
      standIn = prediction;
    }
  }

  /** Notes the value that the sensors have given to the estimator. */
  void noteValue(double value, double variance) {
    standIn = value;
    standInVariance = variance;
  }

  /** The prediction of a recent step; NaN only before the first reading. */
  double value(long step) {
    double value = now - step < values.length ? values[slot(step)] : Double.NaN;
    return Double.isNaN(value) ? standIn : value;
  }

  double variance(long step) {
    return variances[slot(step)];
  }

  /** The running sum of the estimator's corrections, each an estimate less its prediction. */
  double corrections() {
    return corrections;
  }

  double correctionsBefore(long step) {
    return now - step < values.length ? correctionsBefore[slot(step)] : corrections;
  }

  private int slot(long step) {
    return step == now ? presentSlot : Math.floorMod(step, values.length);
  }
}
