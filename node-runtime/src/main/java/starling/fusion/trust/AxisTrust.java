package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

import java.util.Arrays;
import starling.fusion.Reading;
import starling.fusion.Readings;

/**
 * Judges the sensors that read one axis, a step at a time: their noise, then the vote, then whether
 * those that agree show a jump. Readings that pass lose their offset and get their weight.
 */
final class AxisTrust {
  /** Offsets change slowly, so unless a sensor joins they are compared only this often. */
  private static final int SURVEY_STEPS = 10;

  /** As in the bank: these variances are rough, and the interval must still cover. */
  private static final double WIDENING = 1.5;

  final SensorTrack[] tracks;
  final Predictions predictions;

  private final int axis;
  private final Trust.Settings settings;
  private final Verdicts verdicts;
  private final SensorTrackList known;
  private final SensorTrackList present;
  private final Median median;
  private final Offsets offsets;
  private final Start start;
  private final SharedNoise noise;
  private final Vote vote;
  private final Agreement agreement;
  private final Weighting weighting;
  private final Jump jump = new Jump();
  private final UnmodelledVariance unmodelled = new UnmodelledVariance();
  private boolean started;
  private long restartStep;
  private Trust.Restart restart = Trust.Restart.NONE;

  AxisTrust(int axis, int sources, int maxAge, Trust.Settings settings, Verdicts verdicts) {
    this.axis = axis;
    this.settings = settings;
    this.verdicts = verdicts;
    tracks = new SensorTrack[Math.max(1, sources)];
    Arrays.setAll(tracks, SensorTrack::new);
    predictions = new Predictions(maxAge);
    known = new SensorTrackList(sources);
    present = new SensorTrackList(sources);
    median = new Median(sources);
    offsets = new Offsets(sources);
    start = new Start(axis, sources, offsets, verdicts);
    noise = new SharedNoise(sources);
    vote = new Vote(tracks[0], sources);
    agreement = new Agreement(vote, present);
    weighting = new Weighting(settings, axis, sources);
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
    unmodelled.reset();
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

  /** Takes one reading of the step that is judged next; false if it has been judged already. */
  boolean take(Readings readings, int place, long now) {
    Reading reading = readings.get(place);
    SensorTrack track = tracks[reading.source];
    if (started && track.readings > 0 && now - reading.age < track.step) {
      judgeOvertaken(reading, track, now - reading.age);
      return false;
    }
    if (track.readings == 0) {
      known.add(track);
    }
    track.take(reading, axis, place, now);
    return true;
  }

  /**
   * A reading that a newer one of its sensor has overtaken is used if it is plain, and teaches
   * nothing.
   */
  private void judgeOvertaken(Reading reading, SensorTrack track, long step) {
    double residual = reading.values[axis] - track.offset - predictions.value(step);
    boolean plain = square(residual) <= Jump.GATE * (track.variance + predictions.variance(step));
    if (plain && !track.suspect() && track.weight > 0) {
      verdicts.accept(
          reading,
          axis,
          track.offset,
          track.varying ? reading.variance(axis) : weighting.variance(track));
    } else {
      verdicts.reject(reading, axis, Verdict.OUTVOTED);
    }
  }

  /**
   * Judges the readings just taken, which are of one step.
   *
   * @return false if they show that one of the first readings was bad
   */
  boolean judge(Readings readings, long step, long now) {
    boolean sound = true;
    if (started) {
      listen(now);
      judgeAgainstEachOther(readings, step, now);
    } else {
      judgeFirst(readings, now);
      sound = !start.spoiled();
    }
    for (int i = 0; i < known.size(); i++) {
      known.get(i).place = -1;
    }
    if (started && startedWithoutNoise()) {
      reset();
      restart = Trust.Restart.SPOILED;
      restartStep = now + 1;
    }
    return sound;
  }

  /**
   * Whether the start saw only sensors that stand still, which a new one now shows may be stuck.
   * Their digits were taken for the noise, by which the new one would seem broken.
   */
  private boolean startedWithoutNoise() {
    boolean shown = false;
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      if (track.hasChanged && track.readings > 2) {
        return false;
      }
      shown |= track.changedFarBeyond(noise.typical);
    }
    return shown;
  }

  private void judgeFirst(Readings readings, long now) {
    started = start.judge(readings, known, weighting.unstated());
    restart = start.spoiled() ? Trust.Restart.SPOILED : restart;
    unmodelled.lasting = start.variance();
    predictions.noteValue(start.level(), 0);
    if (started) {
      noise.typical = start.finish(known, predictions);
      weighting.start(noise.typical);
      offsets.survey(known);
      offsets.recentre(known, noise.typical, now);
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
            stated ? track.stated : noise.typical, stated ? Noise.STATED_READINGS : 2, predictions);
      } else if (track.heard()) {
        track.listen(predictions);
      }
      if (track.interval.present(now)) {
        track.refresh(predictions);
        present.add(track);
      }
    }
    noise.compare(present);
  }

  private void judgeAgainstEachOther(Readings readings, long step, long now) {
    double predictionVariance = predictions.variance(step);
    placeSensors(step);
    offsets.recentre(known, noise.typical, now);
    vote.hold(present, predictionVariance);
    agreement.find();
    rejectOthers(readings);
    if (agreement.precision == 0) {
      return;
    }
    agreement.assess(unmodelled, offsets);
    double innovation = agreement.innovation;
    double turmoil = vote.turmoil();
    double variance = turmoil / agreement.precision;
    Jump.Decision decision =
        settings.holdsSpikes()
            ? jump.judge(
                step,
                innovation,
                predictionVariance,
                variance,
                agreement.witnesses(),
                agreement.scatter())
            : Jump.Decision.ACCEPT;
    unmodelled.held = decision == Jump.Decision.HOLD ? square(innovation) / 4 : 0;
    weighting.prepare(vote, turmoil, predictionVariance, unmodelled.stuckVariance());
    ruleOnTeam(readings, decision);
    if (decision == Jump.Decision.HOLD) {
      return;
    }
    unmodelled.noteInnovation(innovation, predictionVariance + variance, jump.following());
    predictions.noteValue(predictions.value(step) + innovation, variance);
    if (decision == Jump.Decision.JUMP) {
      followJump(readings, step);
    } else if (!jump.following()) {
      vote.learnUnrest();
    }
    agreement.learn(predictions.value(step), !jump.following(), offsets);
  }

  private void ruleOnTeam(Readings readings, Jump.Decision decision) {
    for (int i = 0; i < vote.team.size(); i++) {
      SensorTrack track = vote.team.get(i);
      if (track.heard() && decision == Jump.Decision.HOLD) {
        verdicts.hold(readings, track, axis);
      } else if (track.heard()) {
        double shift = track.offset + agreement.excused(track);
        verdicts.accept(readings, track, axis, shift, weighting.variance(track));
        if (decision != Jump.Decision.JUMP) {
          verdicts.drop(track, axis);
        }
      }
    }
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
      if (track.isPeer() && !track.standing.departing() && !Offsets.onProbation(track)) {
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
        double variance = Math.max(1, vote.unrest()) * (track.variance + noise.typical);
        offsets.place(
            track, reference, 3 * Math.sqrt(variance + predictions.variance(step)), known);
      }
    }
  }

  /** A sensor that only older readings speak against may be the first to see a real change. */
  private void rejectOthers(Readings readings) {
    unmodelled.pending = 0;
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
        unmodelled.pending = Math.max(unmodelled.pending, square(track.departure) / 4);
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

  /** Releases what was held. An estimator that starts again takes only what lies near the rest. */
  private void followJump(Readings readings, long step) {
    if (settings.selfTuning()) {
      restart = restart == Trust.Restart.NONE ? Trust.Restart.JUMPED : restart;
      restartStep = step;
    }
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.weight == 0) {
        continue;
      }
      PendingValues held = track.held;
      for (int j = 0; j < held.size; j++) {
        boolean real = held.steps[j] >= jump.firstStep() || near(track, j);
        verdicts.report(track, axis, held, j, real ? Verdict.RELEASED : Verdict.DROPPED);
        if (settings.selfTuning() ? near(track, j) : real) {
          verdicts.resend(readings, track, axis, held, j, weighting.variance(track));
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

  /** During the start, how far a value is from the furthest sensor that is believed; else 0. */
  double distanceFromFirstReadings(double value) {
    double most = 0;
    for (int i = 0; i < known.size() && !started; i++) {
      if (!known.get(i).standing.out()) {
        most = Math.max(most, Math.abs(value - known.get(i).value));
      }
    }
    return Double.isNaN(most) ? 0 : most;
  }

  /** The variance to add to the estimator's own. */
  double addedVariance() {
    return WIDENING * unmodelled.variance(settings.selfTuning());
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
    Condition condition = track.condition(agreement.atRest);
    boolean apart = started && track.readings > 0 && offsets.irreconcilable(track);
    return condition == Condition.SOUND && apart ? Condition.DISPUTED : condition;
  }
}
