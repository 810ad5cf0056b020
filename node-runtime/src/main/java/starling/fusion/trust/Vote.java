package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.shrink;
import static starling.fusion.trust.Magnitudes.square;

/**
 * Finds the inliers, and updates each sensor's {@link Standing}. Every sensor that is present votes
 * with its latest residual, even one from an earlier step, and a majority around the median wins.
 * If there is no majority, the vote is repeated without the sensors that are out, and then without
 * those that leapt or turned noisy. If there is still none, the vote is disputed.
 */
final class Vote {
  /** Two sensors agree if their squared difference is under this many times its variance. */
  private static final double LIMIT = 16;

  /**
   * If the median sensor has this many times the variance of one that it agrees with, it is too
   * noisy to be the reference, and the quieter one is tried first.
   */
  private static final double NOISY_MEDIAN_RATIO = 9;

  private static final int SCATTER_MEMORY = 50;

  /** The sensors that agree and are not out. Each has its {@link SensorTrack#weight}. */
  final SensorTrackList inliers;

  private final SensorTrackList voters;
  private final Median median;
  private SensorTrack middle;
  private SensorTrack rival;
  private boolean disputed;
  private boolean frozenMayVote;
  private double predictionVariance;
  private long newestStep;

  /** The usual squared distance between sensors, as a multiple of what their noise explains. */
  private double usualScatter;

  private int comparisons;

  Vote(SensorTrack any, int capacity) {
    inliers = new SensorTrackList(capacity);
    voters = new SensorTrackList(capacity);
    median = new Median(capacity);
    middle = any;
    rival = any;
    reset();
  }

  void reset() {
    usualScatter = 1;
    comparisons = 0;
  }

  /** Holds the vote among the sensors that are present, some of which have just been heard. */
  void hold(SensorTrackList present, double variance) {
    predictionVariance = variance;
    disputed = false;
    inliers.clear();
    if (chooseVoters(present)) {
      decide();
      selectInliers(present);
    }
    for (int i = 0; i < present.size(); i++) {
      if (present.get(i).heard()) {
        updateStanding(present.get(i), present.size() == 1);
      }
    }
  }

  /** Chooses the sensors that may vote. Returns false if every sensor is out or wild. */
  private boolean chooseVoters(SensorTrackList present) {
    int believed = 0;
    frozenMayVote = true;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      track.weight = 0;
      if (isBelieved(track)) {
        believed++;
        frozenMayVote &= track.frozen;
      }
    }
    voters.clear();
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      // A sensor that leapt and was contradicted must not be readmitted just because the others
      // have fallen silent.
      if (believed == 1 && isBelieved(track) && track.standing.hasDisagreed() && track.leap != 0) {
        track.standing.outvote();
        return false;
      }
      if (track.standing.votes() && !track.wild && (frozenMayVote || !track.frozen)) {
        voters.add(track);
      }
    }
    return believed > 0;
  }

  private static boolean isBelieved(SensorTrack track) {
    return !track.standing.out() && !track.wild;
  }

  private void decide() {
    if (findMajority()) {
      return;
    }
    for (int i = voters.size() - 1; i >= 0; i--) {
      if (voters.get(i).standing.out()) {
        voters.remove(i);
      }
    }
    if (findMajority()) {
      return;
    }
    for (int i = 0; i < voters.size(); i++) {
      if (isToBlame(voters.get(i))) {
        voters.remove(i--);
      }
    }
    disputed = !findMajority();
  }

  private boolean isToBlame(SensorTrack track) {
    for (int i = 0; i < voters.size() && !track.trusted; i++) {
      SensorTrack other = voters.get(i);
      if (distance(track, other) > 1 && track.blame(other) > other.blame(track)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Finds the median voter and, for an even count, the other middle one. Returns whether most
   * voters agree with it.
   */
  private boolean findMajority() {
    median.clear();
    for (int i = 0; i < voters.size(); i++) {
      median.add(voters.get(i).residual);
    }
    SensorTrack low = withResidual(median.low());
    SensorTrack high = voters.size() % 2 == 1 ? low : withResidual(median.highAfterLow());
    middle = Math.abs(low.residual) <= Math.abs(high.residual) ? low : high;
    rival = middle == low ? high : low;
    SensorTrack quieter = middle;
    for (int i = 0; i < voters.size(); i++) {
      SensorTrack track = voters.get(i);
      if (NOISY_MEDIAN_RATIO * track.variance < middle.variance
          && (quieter == middle || Math.abs(track.residual) < Math.abs(quieter.residual))
          && distance(track, middle) <= 1) {
        quieter = track;
      }
    }
    if (quieter != middle && hasMajority(quieter)) {
      middle = quieter;
      return true;
    }
    return hasMajority(middle);
  }

  private SensorTrack withResidual(double residual) {
    int at = voters.size() - 1;
    while (at > 0 && voters.get(at).residual != residual) {
      at--;
    }
    return voters.get(at);
  }

  private boolean hasMajority(SensorTrack centre) {
    int agreeing = 0;
    for (int i = 0; i < voters.size(); i++) {
      agreeing += distance(voters.get(i), centre) <= 1 ? 1 : 0;
    }
    return 2 * agreeing > voters.size();
  }

  /** The squared difference of two sensors' residuals, scaled so that they agree up to 1. */
  private double distance(SensorTrack a, SensorTrack b) {
    if (a == b) {
      return 0;
    }
    double apart = a.residual - b.residual;
    double variance = Math.max(usualScatter, 1) * (a.variance + b.variance);
    if (a.standing.votes() && b.standing.votes()) {
      apart = shrink(apart, a.lagAndGain.tolerated(b.lagAndGain));
      // Between the steps of two readings, the quantity may have moved in ways not predicted.
      variance += a.step == b.step || a.standing.hasDisagreed() ? 0 : predictionVariance;
    }
    return square(apart) / (LIMIT * variance);
  }

  private double distanceFromInliers(SensorTrack track) {
    double distance = distance(track, middle);
    return disputed ? Math.min(distance, distance(track, rival)) : distance;
  }

  private void selectInliers(SensorTrackList present) {
    newestStep = Long.MIN_VALUE;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      boolean eligible = isBelieved(track) && (frozenMayVote || !track.frozen);
      double distance = eligible ? distanceFromInliers(track) : Double.POSITIVE_INFINITY;
      if (distance <= 1 || track.trusted) {
        // The weight fades out towards the limit, so that a slow drift does not pull all the way.
        double share = track.trusted ? 1 : 1 - distance;
        track.weight = (share + 1e-4) / track.variance;
        inliers.add(track);
        newestStep = Math.max(newestStep, track.step);
      }
    }
  }

  private void updateStanding(SensorTrack track, boolean alone) {
    Standing standing = track.standing;
    if (inliers.size() == 0) {
      if (standing.out() && track.seemsRecovered()) {
        track.leap = 0;
        standing.confirmAlone();
      } else if (standing.out()) {
        standing.outvote();
      }
      return;
    }
    boolean compared = inliers.size() > (track.weight > 0 ? 1 : 0);
    track.departure = track.residual - middle.residual;
    boolean agrees = track.weight > 0 || (!track.wild && distanceFromInliers(track) <= 1);
    if (disputed) {
      double apart = Math.abs(middle.residual - rival.residual);
      track.dispute = standing.out() ? 0 : Math.max(apart, spreadOfVoters());
    } else if (!agrees) {
      track.dispute = 0;
      track.lagAndGain.shrinkTolerance();
      standing.depart(track.step);
      if (newestStep >= standing.departedStep()) {
        standing.contradict();
      }
    } else if (compared || !standing.out()) {
      track.leap = compared ? 0 : track.leap;
      track.dispute = alone ? track.dispute : 0;
      if (!track.outAndStill()) {
        standing.confirm();
      }
    }
  }

  /** The voters' median distance from the middle one. */
  private double spreadOfVoters() {
    median.clear();
    for (int i = 0; i < voters.size(); i++) {
      median.add(Math.abs(voters.get(i).residual - middle.residual));
    }
    return median.high();
  }

  /**
   * The typical squared distance of a group's sensors from the median one, as a multiple of what
   * their noise explains. It is 0 for a single sensor.
   */
  private double scatterRatio(SensorTrackList group) {
    median.clear();
    for (int i = 0; i < group.size(); i++) {
      SensorTrack track = group.get(i);
      if (track != middle && !track.standing.out()) {
        double tolerated = track.lagAndGain.tolerated(middle.lagAndGain);
        double apart = shrink(track.residual - middle.residual, tolerated);
        median.add(square(apart) / (track.variance + middle.variance));
      }
    }
    // The lower median of several such squares is about a third of their mean.
    return median.size() == 0 ? 0 : median.low() * (median.size() > 1 ? 3 : 1);
  }

  /** The factor, 1 or more, by which this step's readings scatter more than is usual. */
  double excessScatter() {
    return disputed && voters.size() == 2
        ? 1
        : Math.max(1, scatterRatio(voters) / (3 * Math.max(usualScatter, 1)));
  }

  /** Learns how far apart the sensors usually are. */
  void learnUsualScatter() {
    if (voters.size() > 2 || (inliers.size() > 1 && !disputed)) {
      comparisons = Math.min(comparisons + 1, SCATTER_MEMORY - 2);
      double sample =
          Math.min(scatterRatio(disputed ? voters : inliers), LIMIT * Math.max(usualScatter, 1));
      usualScatter += (sample - usualScatter) / (comparisons + 2);
    }
  }

  double usualScatter() {
    return usualScatter;
  }

  boolean disputed() {
    return disputed;
  }

  /** The sensor that the inliers were chosen around, usually the median one. */
  SensorTrack middle() {
    return middle;
  }

  /**
   * Whether an inlier has given a reading since this sensor began to disagree. It is also true if
   * the vote had no winner.
   */
  boolean contradicts(SensorTrack track) {
    return inliers.size() == 0 || disputed || newestStep >= track.standing.departedStep();
  }
}
