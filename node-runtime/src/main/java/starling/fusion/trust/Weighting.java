package starling.fusion.trust;

/** Chooses the variance that the estimator is told for each reading. */
final class Weighting {
  /**
   * An estimator that is not self-tuning keeps a sensor's stated noise, unless the ratio of learnt
   * to stated variance is this many times the other sensors'.
   */
  private static final double UNLIKE_OTHERS = 3;

  /** The stated noise is also replaced if the learnt variance is this many times as large. */
  private static final double UNLIKE_STATED = 9;

  private final boolean selfTuning;
  private final boolean anyStated;
  private final double unstated;
  private final Median median;

  /**
   * Converts a learnt variance to the scale of the weights that the estimator got with its first
   * readings.
   */
  private double unit;

  private double excessScatter;
  private double predictionVariance;
  private double stuckVariance;
  private double typicalRatio;

  Weighting(Trust.Settings settings, int axis, int capacity) {
    selfTuning = settings.selfTuning();
    anyStated = settings.unstatedVariances()[axis] > 0;
    unstated = anyStated ? settings.unstatedVariances()[axis] : 1;
    median = new Median(capacity);
  }

  /** The variance of a reading that states none, before any has been learnt. */
  double unstated() {
    return unstated;
  }

  /** Takes the noise variance that the first readings turned out to have. */
  void start(double noise) {
    unit = anyStated ? 1 : 1 / noise;
  }

  /** Gets ready for one step's readings. */
  void prepare(Vote vote, double stepExcessScatter, double ofPrediction, double ofStuck) {
    excessScatter = stepExcessScatter;
    predictionVariance = ofPrediction;
    stuckVariance = ofStuck;
    median.clear();
    for (int i = 0; i < vote.inliers.size() && (!selfTuning || vote.middle().varying); i++) {
      median.add(vote.inliers.get(i).variance / vote.inliers.get(i).noiseUnit());
    }
    typicalRatio = median.size() == 0 ? 1 : median.low();
  }

  /** The variance to give an inlier's reading. */
  double variance(SensorTrack track) {
    // A reading that brings its own covariance keeps it, since a learnt variance for each axis
    // would distort its error ellipse.
    if (selfTuning && !track.varying) {
      return unit * excessScatter / track.weight;
    }
    // The learnt noise includes the prediction's error, which a tuned filter already allows for.
    double excess = track.variance - predictionVariance;
    if (!selfTuning
        && track.stated > 0
        && excess > UNLIKE_STATED * (track.stated + predictionVariance)) {
      return excess + stuckVariance;
    }
    double variance = track.stated > 0 ? track.stated + stuckVariance : unstated;
    double ratio = track.variance / track.noiseUnit() / typicalRatio;
    return ratio > (track.varying ? UNLIKE_STATED : UNLIKE_OTHERS) ? variance * ratio : variance;
  }
}
