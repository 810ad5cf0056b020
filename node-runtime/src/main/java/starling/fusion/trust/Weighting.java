package starling.fusion.trust;

/** Chooses the variance that the estimator is told for each reading. */
final class Weighting {
  /** A tuned estimator keeps the stated noise, unless that is wrong by more than such a factor. */
  private static final double UNLIKE_OTHERS = 3;

  private static final double UNLIKE_STATED = 9;

  private final boolean selfTuning;
  private final boolean anyStated;
  private final double unstated;
  private final Median median;

  /** Turns a learnt variance into one on the scale that the estimator's first readings had. */
  private double unit;

  private double turmoil;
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

  /** The first readings have proved to have this variance. */
  void start(double noise) {
    unit = anyStated ? 1 : 1 / noise;
  }

  /** Gets ready for one step's readings. */
  void prepare(Vote vote, double stepTurmoil, double ofPrediction, double ofStuck) {
    turmoil = stepTurmoil;
    predictionVariance = ofPrediction;
    stuckVariance = ofStuck;
    median.clear();
    for (int i = 0; i < vote.team.size() && (!selfTuning || vote.middle().varying); i++) {
      median.add(vote.team.get(i).variance / vote.team.get(i).noiseUnit());
    }
    typicalRatio = median.size() == 0 ? 1 : median.low();
  }

  /** The variance for the reading of a member of the team. */
  double variance(SensorTrack track) {
    // A covariance that comes with each reading has a shape, which learnt variances would bend.
    if (selfTuning && !track.varying) {
      return unit * turmoil / track.weight;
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
