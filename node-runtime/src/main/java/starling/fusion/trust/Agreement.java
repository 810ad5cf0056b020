package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.limit;
import static starling.fusion.trust.Magnitudes.shrink;
import static starling.fusion.trust.Magnitudes.square;

/** Combines the inliers of a vote into one innovation, and measures how far they still differ. */
final class Agreement {
  /** The weighted mean residual of all the inliers. */
  double mean;

  /** The weighted mean residual of the inliers that have a new reading. */
  double innovation;

  /** The inverse of the innovation's noise variance, or 0 if no inlier has a new reading. */
  double precision;

  /** Whether there are several inliers, and all of them stand still. */
  boolean atRest;

  private final Vote vote;
  private final SensorTrackList inliers;
  private final SensorTrackList present;

  Agreement(Vote vote, SensorTrackList present) {
    this.vote = vote;
    this.present = present;
    inliers = vote.inliers;
  }

  /** Computes the fields above from the vote that has just been held. */
  void find() {
    mean = meanOfInliers();
    precision = 0;
    double weight = 0;
    double sum = 0;
    for (int i = 0; i < inliers.size(); i++) {
      SensorTrack track = inliers.get(i);
      if (track.heard()) {
        weight += track.weight;
        precision += 1 / track.variance;
        sum += track.weight * (track.residual - tolerated(track));
      }
    }
    innovation = sum / weight;
  }

  /**
   * The inliers' weighted mean residual. If lag or a dispute keeps them apart, their weights are
   * evened out, since noise is then not the main error. A sensor that has slowly moved away from
   * the rest may be drifting, and gets little weight.
   */
  private double meanOfInliers() {
    SensorTrack middle = vote.middle();
    double apart = 0;
    for (int i = 0; i < inliers.size(); i++) {
      SensorTrack track = inliers.get(i);
      if (track == middle) {
        continue;
      }
      double distance = Math.abs(track.residual - middle.residual);
      boolean even = vote.disputed() || inliers.size() == 2;
      double tolerated =
          vote.disputed()
              ? distance
              : even
                  ? track.lagAndGain.tolerated(middle.lagAndGain)
                  : track.lagAndGain.toleratedForLag(middle.lagAndGain);
      apart = Math.max(apart, Math.min(tolerated, shrink(distance, 3 * track.deviation())));
    }
    double weights = 0;
    double sum = 0;
    for (int i = 0; i < inliers.size(); i++) {
      SensorTrack track = inliers.get(i);
      double weight = track.weight / (1 + square(apart) / track.variance);
      if (apart == 0 && inliers.size() > 2 && !track.trusted) {
        double crept =
            limit(
                shrink(track.residual - middle.residual, 2 * track.deviation()),
                track.lagAndGain.learntTolerance());
        weight /= 1 + square(crept) / track.variance;
      }
      weights += weight;
      sum += weight * track.residual;
    }
    return sum / weights;
  }

  /**
   * The part of an inlier's distance from the mean that lag, gain or a dispute explains. It is
   * subtracted from the reading.
   */
  double tolerated(SensorTrack track) {
    if (inliers.size() == 1 && !vote.disputed()) {
      return 0;
    }
    SensorTrack middle = vote.middle();
    SensorTrack other =
        track != middle ? middle : inliers.get(inliers.get(0) == track ? inliers.size() - 1 : 0);
    double distance = track.residual - mean;
    return vote.disputed()
        ? distance
        : limit(distance, track.lagAndGain.tolerated(other.lagAndGain));
  }

  /**
   * How many sensors support the innovation, or 0 if a healthy one's new residual has the opposite
   * sign.
   */
  int supportingSensors() {
    int count = 0;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.heard() && track.isPeer() && track.residual * innovation < 0) {
        return 0;
      }
      count += track.weight > 0 && !track.frozen ? 1 : 0;
    }
    return vote.disputed() ? 1 : Math.max(1, count);
  }

  /** The largest distance from the innovation to a healthy sensor's residual. */
  double scatter() {
    double scatter = Math.sqrt(vote.middle().variance / 2);
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.weight > 0 || (track.heard() && track.isPeer())) {
        scatter = Math.max(scatter, Math.abs(track.residual - innovation));
      }
    }
    return scatter;
  }

  /**
   * Learns the inliers' differences in lag and gain and, unless the quantity has just jumped, their
   * offsets.
   *
   * @param level the quantity's value
   */
  void learn(double level, boolean calm, Offsets offsets) {
    if (inliers.size() < 2 || vote.disputed()) {
      return;
    }
    SensorTrack lowest = inliers.get(0);
    SensorTrack highest = lowest;
    for (int i = 1; i < inliers.size(); i++) {
      lowest = inliers.get(i).residual < lowest.residual ? inliers.get(i) : lowest;
      highest = inliers.get(i).residual > highest.residual ? inliers.get(i) : highest;
    }
    for (int i = 0; i < inliers.size(); i++) {
      SensorTrack track = inliers.get(i);
      if (track.heard() && !track.frozen) {
        SensorTrack furthest =
            2 * track.residual > lowest.residual + highest.residual ? lowest : highest;
        double noise =
            Math.sqrt(Math.max(1, vote.usualScatter()) * (track.variance + furthest.variance));
        double apart = Math.abs(track.residual - furthest.residual);
        double beyondNoise = apart > 4 * noise ? apart : 2 * shrink(apart, 2 * noise);
        track.lagAndGain.learn(beyondNoise, furthest.lagAndGain, level, track.deviation());
        if (calm) {
          offsets.learn(track, shrink(track.residual - mean, track.lagAndGain.learntTolerance()));
        }
      }
    }
  }

  /** Tells {@code unmodelled} of the error that averaging cannot remove. */
  void assess(UnmodelledVariance unmodelled, Offsets offsets) {
    int sensors = inliers.size();
    double precisions = 0;
    double scatter = 0;
    double apart = 0;
    double dispute = 0;
    boolean allStuck = true;
    for (int i = 0; i < sensors; i++) {
      SensorTrack track = inliers.get(i);
      double distance = track.residual - mean;
      double tolerated = tolerated(track);
      precisions += 1 / track.variance;
      scatter += square(distance - tolerated) / track.variance;
      apart += square(track.trusted ? shrink(distance, 4 * track.deviation()) : tolerated);
      dispute = Math.max(dispute, square(track.dispute) / 4);
      allStuck &= track.frozen || track.stuckAlone();
    }
    SensorTrack middle = vote.middle();
    // Sensors rarely stick together. If several stand still, the quantity is probably at one of its
    // limits.
    atRest = allStuck && sensors > 1;
    unmodelled.noteLevel(middle.value, allStuck && !atRest, middle.variance);
    if (sensors > 1) {
      unmodelled.noteScatter(scatter / (sensors - 1));
    }
    unmodelled.lasting =
        unmodelled.slowNoise() / precisions
            + offsets.variance(sensors)
            + apart / (sensors * Math.max(1, sensors - 1))
            + Math.max(dispute, outvotedMajorityVariance(sensors))
            + middle.quantisation.lastingVariance();
  }

  /**
   * The variance to add when sensors that are out agree with each other and outnumber the inliers,
   * since they may be the ones that are right.
   */
  private double outvotedMajorityVariance(int sensors) {
    double variance = 0;
    for (int i = 0; i < present.size() && present.size() > 2 * sensors; i++) {
      SensorTrack track = present.get(i);
      int alike = 0;
      for (int j = 0; j < present.size() && isRival(track); j++) {
        SensorTrack other = present.get(j);
        boolean close = square(track.departure - other.departure) < square(track.departure) / 25;
        alike += isRival(other) && close ? 1 : 0;
      }
      variance = alike > sensors ? Math.max(variance, square(track.departure) / 4) : variance;
    }
    return variance;
  }

  private static boolean isRival(SensorTrack track) {
    return track.standing.out() && !track.frozen && !track.wild;
  }
}
