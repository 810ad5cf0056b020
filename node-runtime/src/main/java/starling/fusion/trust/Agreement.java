package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.limit;
import static starling.fusion.trust.Magnitudes.shrink;
import static starling.fusion.trust.Magnitudes.square;

/** What the sensors that have won a vote say together, and how far they still differ. */
final class Agreement {
  /** The mean residual of the team, and that of its members that have just been heard. */
  double mean;

  double innovation;

  /** The inverse of the innovation's noise variance; 0 if no member has just been heard. */
  double precision;

  /** Whether the team is several sensors that all stand still. */
  boolean atRest;

  private final Vote vote;
  private final SensorTrackList team;
  private final SensorTrackList present;

  Agreement(Vote vote, SensorTrackList present) {
    this.vote = vote;
    this.present = present;
    team = vote.team;
  }

  /** Sums up the vote that has just been held. */
  void find() {
    mean = meanOfTeam();
    precision = 0;
    double weight = 0;
    double sum = 0;
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      if (track.heard()) {
        weight += track.weight;
        precision += 1 / track.variance;
        sum += track.weight * (track.residual - excused(track));
      }
    }
    innovation = sum / weight;
  }

  /**
   * Sensors that a sudden change or a dispute keeps apart count equally, since noise is not what
   * parts them. One that has crept away from most others may be drifting, and hardly counts.
   */
  private double meanOfTeam() {
    SensorTrack middle = vote.middle();
    double apart = 0;
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      if (track == middle) {
        continue;
      }
      double distance = Math.abs(track.residual - middle.residual);
      boolean even = vote.disputed() || team.size() == 2;
      double excused =
          vote.disputed()
              ? distance
              : even
                  ? track.response.excused(middle.response)
                  : track.response.lagExcused(middle.response);
      apart = Math.max(apart, Math.min(excused, shrink(distance, 3 * track.deviation())));
    }
    double weights = 0;
    double sum = 0;
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      double weight = track.weight / (1 + square(apart) / track.variance);
      if (apart == 0 && team.size() > 2 && !track.trusted) {
        double crept =
            limit(
                shrink(track.residual - middle.residual, 2 * track.deviation()),
                track.response.slack());
        weight /= 1 + square(crept) / track.variance;
      }
      weights += weight;
      sum += weight * track.residual;
    }
    return sum / weights;
  }

  /** The part of a member's distance from the mean that is taken off its reading. */
  double excused(SensorTrack track) {
    if (team.size() == 1 && !vote.disputed()) {
      return 0;
    }
    SensorTrack middle = vote.middle();
    SensorTrack other =
        track != middle ? middle : team.get(team.get(0) == track ? team.size() - 1 : 0);
    double distance = track.residual - mean;
    return vote.disputed() ? distance : limit(distance, track.response.excused(other.response));
  }

  /** How many sensors stand behind the innovation; 0 if one that was heard went the other way. */
  int witnesses() {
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

  /** How far from the innovation the furthest of the sensors is. */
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
   * Learns how the members differ in their response and, if the quantity is calm, in their offsets.
   *
   * @param level the quantity's value
   */
  void learn(double level, boolean calm, Offsets offsets) {
    if (team.size() < 2 || vote.disputed()) {
      return;
    }
    SensorTrack lowest = team.get(0);
    SensorTrack highest = lowest;
    for (int i = 1; i < team.size(); i++) {
      lowest = team.get(i).residual < lowest.residual ? team.get(i) : lowest;
      highest = team.get(i).residual > highest.residual ? team.get(i) : highest;
    }
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      if (track.heard() && !track.frozen) {
        SensorTrack furthest =
            2 * track.residual > lowest.residual + highest.residual ? lowest : highest;
        double noise = Math.sqrt(Math.max(1, vote.unrest()) * (track.variance + furthest.variance));
        double apart = Math.abs(track.residual - furthest.residual);
        double beyondNoise = apart > 4 * noise ? apart : 2 * shrink(apart, 2 * noise);
        track.response.learn(beyondNoise, furthest.response, level, track.deviation());
        if (calm) {
          offsets.learn(track, shrink(track.residual - mean, track.response.slack()));
        }
      }
    }
  }

  /** Tells {@code unmodelled} of the error that averaging cannot remove. */
  void assess(UnmodelledVariance unmodelled, Offsets offsets) {
    int sensors = team.size();
    double precisions = 0;
    double scatter = 0;
    double apart = 0;
    double dispute = 0;
    boolean allStuck = true;
    for (int i = 0; i < sensors; i++) {
      SensorTrack track = team.get(i);
      double distance = track.residual - mean;
      double excused = excused(track);
      precisions += 1 / track.variance;
      scatter += square(distance - excused) / track.variance;
      apart += square(track.trusted ? shrink(distance, 4 * track.deviation()) : excused);
      dispute = Math.max(dispute, square(track.dispute) / 4);
      allStuck &= track.frozen || track.stuckAlone();
    }
    SensorTrack middle = vote.middle();
    // Sensors do not stick together. If several stand still, the quantity is at one of its limits.
    atRest = allStuck && sensors > 1;
    unmodelled.noteLevel(middle.value, allStuck && !atRest, middle.variance);
    if (sensors > 1) {
      unmodelled.noteScatter(scatter / (sensors - 1));
    }
    unmodelled.lasting =
        unmodelled.slowNoise() / precisions
            + offsets.variance(sensors)
            + apart / (sensors * Math.max(1, sensors - 1))
            + Math.max(dispute, rivalCamp(sensors))
            + middle.quantisation.lastingVariance();
  }

  /** Sensors that are out, but agree with each other and outnumber the team, may be right. */
  private double rivalCamp(int sensors) {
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
