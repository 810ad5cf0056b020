package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.shrink;
import static starling.fusion.trust.Magnitudes.square;

/**
 * Finds the sensors that agree with each other, and updates each one's standing. Every sensor that
 * is present votes with its latest residual, whichever step that is of. A majority decides. Without
 * one, sensors that are out or that leapt away or turned noisy lose. What then remains is a
 * dispute.
 */
final class Vote {
  /** Two sensors agree within the root of this many times the variance of their difference. */
  private static final double LIMIT = 16;

  /** A sensor this many times as noisy as another cannot show whether that one is right. */
  private static final double VAGUE = 9;

  private static final int UNREST_MEMORY = 50;

  /** The sensors that agree and are not out. Each has its {@link SensorTrack#weight}. */
  final SensorTrackList team;

  private final SensorTrackList voters;
  private final Median median;
  private SensorTrack middle;
  private SensorTrack rival;
  private boolean disputed;
  private boolean frozenMayVote;
  private double predictionVariance;
  private long newestStep;

  /** How many times further apart the sensors usually are than their noise explains. */
  private double unrest;

  private int comparisons;

  Vote(SensorTrack any, int capacity) {
    team = new SensorTrackList(capacity);
    voters = new SensorTrackList(capacity);
    median = new Median(capacity);
    middle = any;
    rival = any;
    reset();
  }

  void reset() {
    unrest = 1;
    comparisons = 0;
  }

  /** Holds the vote among the sensors that are present, some of which have just been heard. */
  void hold(SensorTrackList present, double variance) {
    predictionVariance = variance;
    disputed = false;
    team.clear();
    if (chooseVoters(present)) {
      decide();
      formTeam(present);
    }
    for (int i = 0; i < present.size(); i++) {
      if (present.get(i).heard()) {
        updateStanding(present.get(i), present.size() == 1);
      }
    }
  }

  /** False if no sensor is left to be believed. */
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
      // The silence of the others must not end the case against a sensor that has leapt.
      if (believed == 1 && isBelieved(track) && track.standing.doubted() && track.leap != 0) {
        track.standing.convict();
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

  /** Finds the middle voter and, of an even number, its rival; true if most agree with it. */
  private boolean findMajority() {
    median.clear();
    for (int i = 0; i < voters.size(); i++) {
      median.add(voters.get(i).residual);
    }
    SensorTrack low = withResidual(median.low());
    SensorTrack high = voters.size() % 2 == 1 ? low : withResidual(median.highAfterLow());
    middle = Math.abs(low.residual) <= Math.abs(high.residual) ? low : high;
    rival = middle == low ? high : low;
    SensorTrack sharper = middle;
    for (int i = 0; i < voters.size(); i++) {
      SensorTrack track = voters.get(i);
      if (VAGUE * track.variance < middle.variance
          && (sharper == middle || Math.abs(track.residual) < Math.abs(sharper.residual))
          && distance(track, middle) <= 1) {
        sharper = track;
      }
    }
    if (sharper != middle && hasMajority(sharper)) {
      middle = sharper;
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

  /** The squared distance between two sensors, as a share of the most at which they agree. */
  private double distance(SensorTrack a, SensorTrack b) {
    if (a == b) {
      return 0;
    }
    double apart = a.residual - b.residual;
    double variance = Math.max(unrest, 1) * (a.variance + b.variance);
    if (a.standing.votes() && b.standing.votes()) {
      apart = shrink(apart, a.response.excused(b.response));
      // Between the steps of two readings, the quantity may have moved in ways not predicted.
      variance += a.step == b.step || a.standing.doubted() ? 0 : predictionVariance;
    }
    return square(apart) / (LIMIT * variance);
  }

  private double distanceFromTeam(SensorTrack track) {
    double distance = distance(track, middle);
    return disputed ? Math.min(distance, distance(track, rival)) : distance;
  }

  private void formTeam(SensorTrackList present) {
    newestStep = Long.MIN_VALUE;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      boolean eligible = isBelieved(track) && (frozenMayVote || !track.frozen);
      double distance = eligible ? distanceFromTeam(track) : Double.POSITIVE_INFINITY;
      if (distance <= 1 || track.trusted) {
        // The weight fades out towards the limit, so that a slow drift does not pull all the way.
        double share = track.trusted ? 1 : 1 - distance;
        track.weight = (share + 1e-4) / track.variance;
        team.add(track);
        newestStep = Math.max(newestStep, track.step);
      }
    }
  }

  private void updateStanding(SensorTrack track, boolean alone) {
    Standing standing = track.standing;
    if (team.size() == 0) {
      if (standing.out() && track.seemsMended()) {
        track.leap = 0;
        standing.confirmAlone();
      } else if (standing.out()) {
        standing.convict();
      }
      return;
    }
    boolean compared = team.size() > (track.weight > 0 ? 1 : 0);
    track.departure = track.residual - middle.residual;
    boolean agrees = track.weight > 0 || (!track.wild && distanceFromTeam(track) <= 1);
    if (disputed) {
      double apart = Math.abs(middle.residual - rival.residual);
      track.dispute = standing.out() ? 0 : Math.max(apart, spreadOfVoters());
    } else if (!agrees) {
      track.dispute = 0;
      track.response.withdraw();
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

  /** How many times further apart some sensors are than their noise explains; 0 for one alone. */
  private double discord(SensorTrackList group) {
    median.clear();
    for (int i = 0; i < group.size(); i++) {
      SensorTrack track = group.get(i);
      if (track != middle && !track.standing.out()) {
        double excused = track.response.excused(middle.response);
        double apart = shrink(track.residual - middle.residual, excused);
        median.add(square(apart) / (track.variance + middle.variance));
      }
    }
    // The lower median of several such squares is about a third of their mean.
    return median.size() == 0 ? 0 : median.low() * (median.size() > 1 ? 3 : 1);
  }

  /** The factor, 1 or more, by which this step's readings scatter more than is usual. */
  double turmoil() {
    return disputed && voters.size() == 2
        ? 1
        : Math.max(1, discord(voters) / (3 * Math.max(unrest, 1)));
  }

  /** Learns how far apart the sensors usually are. */
  void learnUnrest() {
    if (voters.size() > 2 || (team.size() > 1 && !disputed)) {
      comparisons = Math.min(comparisons + 1, UNREST_MEMORY - 2);
      double sample = Math.min(discord(disputed ? voters : team), LIMIT * Math.max(unrest, 1));
      unrest += (sample - unrest) / (comparisons + 2);
    }
  }

  double unrest() {
    return unrest;
  }

  boolean disputed() {
    return disputed;
  }

  /** The sensor at the centre of the team. */
  SensorTrack middle() {
    return middle;
  }

  /** Whether a sensor of the team has read since this one departed from it. */
  boolean contradicts(SensorTrack track) {
    return team.size() == 0 || disputed || newestStep >= track.standing.departedStep();
  }
}
