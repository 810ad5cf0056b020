package starling.fusion.trust;

import static starling.fusion.trust.Signed.limit;
import static starling.fusion.trust.Signed.shrink;
import static starling.fusion.trust.Signed.square;

import java.util.Arrays;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.gate.Verdict;

/**
 * Judges the sensors that read one axis, a step at a time: their noise, then the vote, then whether
 * those that agree show a jump. Readings that pass lose their offset and get their weight.
 */
final class AxisTrust {
  /** A sensor is wild with this many times the variance of the others, and of its own past. */
  private static final double WILD_AGAINST_OTHERS = 100;

  private static final double WILD_AGAINST_PAST = 25;

  /** A tuned estimator keeps the stated noise, unless that is wrong by more than such a factor. */
  private static final double UNLIKE_OTHERS = 3;

  private static final double UNLIKE_STATED = 9;

  /** Offsets change slowly, so unless a sensor joins they are compared only this often. */
  private static final int SURVEY_STEPS = 10;

  /** As in the bank: these variances are rough, and the interval must still cover. */
  private static final double WIDENING = 1.5;

  final SensorTrack[] tracks;
  final Predictions predictions;

  private final int axis;
  private final Trust.Settings settings;
  private final Verdicts verdicts;
  private final Tracks known;
  private final Tracks present;
  private final Median median;
  private final Offsets offsets;
  private final Start start;
  private final Vote vote;
  private final Jump jump = new Jump();
  private final Doubts doubts = new Doubts();
  private boolean started;
  private double typicalNoise;
  private double typicalRatio;

  /** Turns a learnt variance into one on the scale that the estimator's first readings had. */
  private double varianceUnit;

  private long restartStep;
  private Trust.Restart restart = Trust.Restart.NONE;

  AxisTrust(int axis, int sources, int maxAge, Trust.Settings settings, Verdicts verdicts) {
    this.axis = axis;
    this.settings = settings;
    this.verdicts = verdicts;
    tracks = new SensorTrack[Math.max(1, sources)];
    Arrays.setAll(tracks, SensorTrack::new);
    predictions = new Predictions(maxAge);
    known = new Tracks(sources);
    present = new Tracks(sources);
    median = new Median(sources);
    offsets = new Offsets(sources);
    start = new Start(axis, sources, offsets, verdicts);
    vote = new Vote(tracks[0], sources);
    reset();
  }

  void reset() {
    for (SensorTrack track : tracks) {
      track.reset();
    }
    known.clear();
    predictions.reset();
    offsets.reset();
    vote.reset();
    jump.reset();
    doubts.reset();
    started = false;
    restartStep = Long.MIN_VALUE;
  }

  /** A source number is about to stand for another sensor. */
  void forget(int source) {
    for (int i = known.size() - 1; i >= 0; i--) {
      if (known.get(i).source == source) {
        known.remove(i);
      }
    }
  }

  /** Takes one reading of the step that is judged next. */
  void take(Readings readings, int place, long now) {
    Reading reading = readings.get(place);
    SensorTrack track = tracks[reading.source];
    if (track.readings == 0) {
      known.add(track);
    }
    track.take(reading, axis, place, now);
  }

  /** Judges the readings just taken, which are of one step. */
  void judge(Readings readings, long step, long now) {
    if (started) {
      listen(now);
      judgeAgainstEachOther(readings, step);
    } else {
      judgeFirst(readings);
    }
    for (int i = 0; i < known.size(); i++) {
      known.get(i).place = -1;
    }
  }

  private void judgeFirst(Readings readings) {
    double unstated = settings.unstatedVariances()[axis];
    started = start.judge(readings, known, unstated > 0 ? unstated : 1);
    restart = start.spoiled() ? Trust.Restart.SPOILED : restart;
    doubts.lasting = start.variance();
    predictions.noteValue(known.get(0).varying ? known.get(0).value : start.level(), 0);
    if (started) {
      typicalNoise = start.finish(known, predictions);
      varianceUnit = unstated > 0 ? 1 : 1 / typicalNoise;
      offsets.survey(known);
      offsets.recentre(known, typicalNoise);
    }
  }

  /** Updates the residual and the noise of each sensor that is present. */
  private void listen(long now) {
    present.clear();
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      if (track.heard() && track.readings == 1) {
        boolean stated = track.stated > 0;
        track.start(
            stated ? track.stated : typicalNoise, stated ? Noise.STATED_READINGS : 2, predictions);
      } else if (track.heard()) {
        track.listen(predictions);
      }
      if (track.interval.present(now)) {
        track.refresh(predictions);
        present.add(track);
      }
    }
    shareNoise();
  }

  /**
   * A burst that most sensors have is taken to be everyone's. One that few have makes them wild.
   */
  private void shareNoise() {
    median.clear();
    int raised = 0;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (isPeer(track)) {
        median.add(track.noise.level() / track.noise.calm());
        raised += track.noise.level() > track.noise.calm() ? 1 : 0;
      }
    }
    double burst = 2 * raised > median.size() ? median.low() : 1;
    median.clear();
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      track.variance =
          Math.max(track.noise.level(), burst * track.noise.calm()) * track.noiseUnit();
      if (isPeer(track)) {
        median.add(track.variance);
      }
    }
    int peers = median.size();
    typicalNoise = peers == 0 ? typicalNoise : median.low();
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.heard() && !track.trusted) {
        judgeNoise(track, peers > 0);
      }
    }
  }

  private static boolean isPeer(SensorTrack track) {
    return !track.standing.out() && !track.wild && !track.frozen;
  }

  private void judgeNoise(SensorTrack track, boolean anyPeer) {
    // It takes less to stay wild than to become so, so that the condition does not flicker.
    double ease = track.wild ? 3 : 1;
    boolean wild =
        ease * track.noise.level() > WILD_AGAINST_PAST * track.noise.baseline()
            && (anyPeer ? ease * track.variance > WILD_AGAINST_OTHERS * typicalNoise : track.wild);
    if (track.wild && !wild) {
      track.departure = 0;
    }
    track.wild = wild;
    if (!wild) {
      track.noise.updateBaseline();
    }
  }

  private void judgeAgainstEachOther(Readings readings, long step) {
    placeSensors(step);
    offsets.recentre(known, typicalNoise);
    vote.hold(present, predictions.variance(step));
    Tracks team = vote.team;
    double weight = 0;
    double precision = 0;
    double sum = 0;
    double mean = meanOfTeam();
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      if (track.heard()) {
        weight += track.weight;
        precision += 1 / track.variance;
        sum += track.weight * (track.residual - excused(track, mean));
      }
    }
    rejectOthers(readings);
    if (weight == 0) {
      return;
    }
    double innovation = sum / weight;
    double turmoil = vote.turmoil();
    double noise = turmoil / precision;
    doubts.lasting = lastingVariance(mean);
    Jump.Decision decision =
        settings.holdsSpikes()
            ? jump.judge(
                step,
                innovation,
                predictions.variance(step),
                noise,
                witnesses(innovation),
                scatter(innovation))
            : Jump.Decision.ACCEPT;
    if (decision == Jump.Decision.HOLD) {
      doubts.held = square(innovation) / 4;
      for (int i = 0; i < team.size(); i++) {
        if (team.get(i).heard()) {
          verdicts.hold(readings, team.get(i), axis);
        }
      }
      return;
    }
    doubts.held = 0;
    doubts.noteInnovation(innovation, predictions.variance(step) + noise, jump.following());
    predictions.noteValue(predictions.value(step) + innovation, noise);
    acceptTeam(readings, step, mean, turmoil);
    if (decision == Jump.Decision.JUMP) {
      followJump(readings, step, turmoil);
    } else if (!jump.following()) {
      vote.learnUnrest();
    }
    learnDifferences(step, mean, decision == Jump.Decision.ACCEPT && !jump.following());
  }

  /** Sensors that are new, back or out are measured against the median of the settled ones. */
  private void placeSensors(long step) {
    boolean due = false;
    for (int i = 0; i < present.size() && !due; i++) {
      SensorTrack track = present.get(i);
      due =
          Offsets.onProbation(track) || (track.heard() && step >= track.placedStep + SURVEY_STEPS);
    }
    if (!due) {
      return;
    }
    for (int i = 0; i < present.size(); i++) {
      present.get(i).placedStep = present.get(i).heard() ? step : present.get(i).placedStep;
    }
    offsets.survey(known);
    median.clear();
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (isPeer(track) && !track.standing.departing() && !Offsets.onProbation(track)) {
        median.add(track.residual);
      }
    }
    if (median.size() == 0) {
      return;
    }
    double reference = median.value();
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.heard()) {
        double variance = Math.max(1, vote.unrest()) * (track.variance + typicalNoise);
        offsets.place(
            track, reference, 3 * Math.sqrt(variance + predictions.variance(step)), known);
      }
    }
  }

  /** Sensors that lag or gain keeps apart count equally, since noise is not what parts them. */
  private double meanOfTeam() {
    Tracks team = vote.team;
    double apart = 0;
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      double distance = Math.abs(track.residual - vote.middle().residual);
      double excused = vote.disputed() ? distance : track.response.excused(vote.middle().response);
      apart = Math.max(apart, Math.min(excused, shrink(distance, 3 * track.deviation())));
    }
    double weights = 0;
    double sum = 0;
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      double weight = track.weight / (1 + square(apart) / track.variance);
      weights += weight;
      sum += weight * track.residual;
    }
    return sum / weights;
  }

  /** The part of a sensor's distance from the team's mean that is taken off its reading. */
  private double excused(SensorTrack track, double mean) {
    double distance = track.residual - mean;
    return vote.disputed()
        ? distance
        : limit(distance, track.response.excused(partner(track).response));
  }

  /** Another sensor of the team if there is one: the middle one, for all but itself. */
  private SensorTrack partner(SensorTrack track) {
    Tracks team = vote.team;
    return track != vote.middle()
        ? vote.middle()
        : team.get(team.get(0) == track ? team.size() - 1 : 0);
  }

  private int witnesses(double innovation) {
    int count = 0;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.heard() && isPeer(track) && track.residual * innovation < 0) {
        return 0;
      }
      count += track.weight > 0 && !track.frozen ? 1 : 0;
    }
    return vote.disputed() ? 1 : Math.max(1, count);
  }

  private double scatter(double innovation) {
    double scatter = Math.sqrt(vote.middle().variance / 2);
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.weight > 0 || (track.heard() && isPeer(track))) {
        scatter = Math.max(scatter, Math.abs(track.residual - innovation));
      }
    }
    return scatter;
  }

  /** A sensor that only older readings speak against may be the first to see a real change. */
  private void rejectOthers(Readings readings) {
    doubts.pending = 0;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.weight > 0) {
        continue;
      }
      boolean pending = !track.standing.out() && !track.wild && !vote.contradicts(track);
      if (track.heard() && !track.standing.departing() && track.frozen && vote.team.size() > 0) {
        verdicts.ignore(readings, track, axis);
        continue;
      }
      // One sensor against one may yet turn out to be the quicker of two that are both right.
      if (track.standing.departing()
          && !track.standing.out()
          && !track.wild
          && (pending || vote.team.size() == 1)) {
        doubts.pending = Math.max(doubts.pending, square(track.departure) / 4);
      }
      if (track.heard() && pending && !track.held.isFull()) {
        verdicts.hold(readings, track, axis);
      } else if (track.heard()) {
        if (!pending) {
          verdicts.drop(track, axis);
        }
        verdicts.reject(readings, track, axis, Verdict.OUTVOTED);
      }
    }
  }

  private void acceptTeam(Readings readings, long step, double mean, double turmoil) {
    Tracks team = vote.team;
    median.clear();
    for (int i = 0; i < team.size() && !settings.selfTuning(); i++) {
      median.add(team.get(i).variance / team.get(i).noiseUnit());
    }
    typicalRatio = median.size() == 0 ? 1 : median.low();
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      if (track.heard()) {
        double shift = track.offset + excused(track, mean);
        verdicts.accept(readings, track, axis, shift, varianceFor(track, step, turmoil));
        if (!jump.following()) {
          verdicts.drop(track, axis);
        }
      }
    }
  }

  /** The variance that the estimator is told. */
  private double varianceFor(SensorTrack track, long step, double turmoil) {
    if (settings.selfTuning()) {
      return varianceUnit * turmoil / track.weight;
    }
    double unstated = settings.unstatedVariances()[axis];
    double variance = track.stated > 0 ? track.stated : unstated > 0 ? unstated : 1;
    variance += track.stated > 0 ? doubts.stuckVariance() : 0;
    double excess = track.variance - predictions.variance(step);
    if (track.stated > 0 && excess > UNLIKE_STATED * (track.stated + predictions.variance(step))) {
      return excess;
    }
    double ratio =
        track.frozen
            ? 1 / (track.weight * track.variance)
            : track.variance / track.noiseUnit() / typicalRatio;
    return ratio > UNLIKE_OTHERS ? variance * ratio : variance;
  }

  /** Releases what was held. An estimator that starts again takes only what lies near the rest. */
  private void followJump(Readings readings, long step, double turmoil) {
    if (settings.selfTuning()) {
      restart = restart == Trust.Restart.NONE ? Trust.Restart.JUMPED : restart;
      restartStep = step;
    }
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.weight == 0) {
        continue;
      }
      Held held = track.held;
      for (int j = 0; j < held.size; j++) {
        boolean real = held.steps[j] >= jump.firstStep() || near(track, j);
        verdicts.report(track, axis, held, j, real ? Verdict.RELEASED : Verdict.DROPPED);
        if (settings.selfTuning() ? near(track, j) : real) {
          verdicts.resend(readings, track, axis, held, j, varianceFor(track, step, turmoil));
          restartStep = Math.min(restartStep, held.steps[j]);
        }
      }
      held.size = 0;
    }
  }

  /** Whether a held value was as far from its prediction as the sensor's latest is. */
  private boolean near(SensorTrack track, int index) {
    double residual =
        track.held.values[index] - track.offset - predictions.value(track.held.steps[index]);
    return square(residual - track.residual) <= 16 * track.variance;
  }

  private void learnDifferences(long step, double mean, boolean calm) {
    Tracks team = vote.team;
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
        double beyondNoise = shrink(Math.abs(track.residual - furthest.residual), 2 * noise);
        track.response.learn(
            beyondNoise, furthest.response, predictions.value(step), track.deviation());
        if (calm) {
          offsets.learn(track, shrink(track.residual - mean, track.response.slack()));
        }
      }
    }
  }

  /** The error that averaging cannot remove, by all that is known of the team. */
  private double lastingVariance(double mean) {
    Tracks team = vote.team;
    double weights = 0;
    double apart = 0;
    double worst = 0;
    double scatter = 0;
    for (int i = 0; i < team.size(); i++) {
      SensorTrack track = team.get(i);
      weights += 1 / track.variance;
      double distance = track.residual - mean;
      scatter += square(distance - excused(track, mean)) / track.variance;
      apart +=
          square(track.trusted ? shrink(distance, 4 * track.deviation()) : excused(track, mean));
      worst = Math.max(worst, square(track.dispute) / 4);
    }
    SensorTrack middle = vote.middle();
    int sensors = team.size();
    doubts.noteLevel(
        middle.value, middle.stuckAlone() && sensors == witnessesStuck(), middle.variance);
    if (sensors > 1) {
      doubts.noteScatter(scatter / (sensors - 1));
    }
    return doubts.slowNoise() / weights
        + offsets.variance(sensors)
        + apart / (sensors * Math.max(1, sensors - 1))
        + Math.max(worst, rivalCamp(sensors))
        + middle.quantisation.lastingVariance();
  }

  private int witnessesStuck() {
    int count = 0;
    for (int i = 0; i < vote.team.size(); i++) {
      count += vote.team.get(i).stuckAlone() ? 1 : 0;
    }
    return count;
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

  /** What the estimator must do before this step's readings, which is then forgotten. */
  Trust.Restart takeRestart() {
    Trust.Restart due = restart;
    restart = Trust.Restart.NONE;
    return due;
  }

  /** Whether a reading of this step is from before the jump at which the estimator began again. */
  boolean outdated(long step) {
    return step < restartStep;
  }

  /** The variance to add to the estimator's own. */
  double addedVariance() {
    return WIDENING * doubts.variance(settings.selfTuning());
  }

  /**
   * Takes another node's word against a sensor, and takes back what its offset did to the datum.
   */
  void report(SensorTrack track, double departure, int reporter, boolean itsOwn) {
    boolean wasOut = track.standing.out();
    track.standing.report(reporter, itsOwn);
    if (!wasOut && track.standing.out()) {
      track.departure = departure;
      if (started && track.readings > 0) {
        offsets.disown(track, known);
      }
    }
  }

  Condition condition(int source) {
    SensorTrack track = tracks[source];
    Condition condition = track.condition();
    boolean apart = started && track.readings > 0 && offsets.irreconcilable(track);
    return condition == Condition.SOUND && apart ? Condition.DISPUTED : condition;
  }
}
