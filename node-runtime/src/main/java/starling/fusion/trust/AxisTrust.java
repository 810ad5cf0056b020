package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

import java.util.Arrays;
import starling.fusion.Reading;
import starling.fusion.Readings;

/**
 * Judges the sensors of one axis. In each step it updates their noise, holds the vote, and tests
 * whether the inliers show a jump. A reading that passes has its offset subtracted and its variance
 * set.
 */
final class AxisTrust {
  /** Offsets change slowly, so unless a sensor joins they are compared only this often. */
  private static final int SURVEY_STEPS = 10;

  /**
   * The added variances are rough, so they are inflated by this factor to keep the 95 % interval
   * honest. The UFIR bank does the same with its own.
   */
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
  private final FirstReadings start;
  private final SharedNoise noise;
  private final Vote vote;
  private final Agreement agreement;
  private final Weighting weighting;
  private final JumpDetector jump = new JumpDetector();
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
    start = new FirstReadings(axis, sources, offsets, verdicts);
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

  /** Forgets a sensor, before its source number is given to another. */
  void forget(int source) {
    for (int i = known.size() - 1; i >= 0; i--) {
      if (known.get(i).source == source) {
        known.remove(i);
      }
    }
  }

  /**
   * Takes a reading for the next call of {@link #judge}. Returns false if the reading came out of
   * order, in which case it has been judged here.
   */
  boolean take(Readings readings, int readingIndex, long now) {
    Reading reading = readings.get(readingIndex);
    SensorTrack track = tracks[reading.source];
    if (started && track.readings > 0 && now - reading.age < track.step) {
      judgeOvertaken(reading, track, now - reading.age);
      return false;
    }
    if (track.readings == 0) {
      known.add(track);
    }
    track.take(reading, axis, readingIndex, now);
    return true;
  }

  /**
   * Judges a reading that arrived after a newer one from the same sensor. It is accepted if it is
   * near the prediction and its sensor is an inlier, but nothing is learnt from it.
   */
  private void judgeOvertaken(Reading reading, SensorTrack track, long step) {
    double residual = reading.values[axis] - track.offset - predictions.value(step);
    boolean nearPrediction =
        square(residual) <= JumpDetector.GATE * (track.variance + predictions.variance(step));
    if (nearPrediction && !track.suspect() && track.weight > 0) {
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
      updateSensors(now);
      judgeAgainstEachOther(readings, step, now);
    } else {
      judgeFirst(readings, now);
      sound = !start.spoiled();
    }
    for (int i = 0; i < known.size(); i++) {
      known.get(i).readingIndex = -1;
    }
    if (started && startedWithoutNoise()) {
      reset();
      restart = Trust.Restart.SPOILED;
      restartStep = now + 1;
    }
    return sound;
  }

  /**
   * Whether the first readings all came from sensors that never changed, and a new sensor now shows
   * far more noise. The first sensors may be stuck, and the noise level that was guessed from their
   * last digit would make the new one look broken.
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
  private void updateSensors(long now) {
    present.clear();
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      if (track.heard() && track.readings == 1) {
        boolean stated = track.stated > 0;
        track.start(
            stated ? track.stated : noise.typical,
            stated ? SensorNoise.STATED_READINGS : 2,
            predictions);
      } else if (track.heard()) {
        track.learnFromReading(predictions);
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
    checkOffsets(step);
    offsets.recentre(known, noise.typical, now);
    vote.hold(present, predictionVariance);
    agreement.find();
    rejectOthers(readings);
    if (agreement.precision == 0) {
      return;
    }
    agreement.assess(unmodelled, offsets);
    double innovation = agreement.innovation;
    double excessScatter = vote.excessScatter();
    double variance = excessScatter / agreement.precision;
    JumpDetector.Decision decision =
        settings.holdsSpikes()
            ? jump.judge(
                step,
                innovation,
                predictionVariance,
                variance,
                agreement.supportingSensors(),
                agreement.scatter())
            : JumpDetector.Decision.ACCEPT;
    unmodelled.held = decision == JumpDetector.Decision.HOLD ? square(innovation) / 4 : 0;
    weighting.prepare(vote, excessScatter, predictionVariance, unmodelled.stuckVariance());
    ruleOnInliers(readings, decision);
    if (decision == JumpDetector.Decision.HOLD) {
      return;
    }
    unmodelled.noteInnovation(innovation, predictionVariance + variance, jump.following());
    predictions.noteValue(predictions.value(step) + innovation, variance);
    if (decision == JumpDetector.Decision.JUMP) {
      followJump(readings, step);
    } else if (!jump.following()) {
      vote.learnUsualScatter();
    }
    agreement.learn(predictions.value(step), !jump.following(), offsets);
  }

  private void ruleOnInliers(Readings readings, JumpDetector.Decision decision) {
    for (int i = 0; i < vote.inliers.size(); i++) {
      SensorTrack track = vote.inliers.get(i);
      if (track.heard() && decision == JumpDetector.Decision.HOLD) {
        verdicts.hold(readings, track, axis);
      } else if (track.heard()) {
        double shift = track.offset + agreement.tolerated(track);
        verdicts.accept(readings, track, axis, shift, weighting.variance(track));
        if (decision != JumpDetector.Decision.JUMP) {
          verdicts.drop(track, axis);
        }
      }
    }
  }

  /**
   * Checks the offsets of sensors that are new, have returned or are out, against the median
   * residual of the established ones.
   */
  private void checkOffsets(long step) {
    boolean due = false;
    for (int i = 0; i < present.size() && !due; i++) {
      SensorTrack track = present.get(i);
      due =
          Offsets.isNewOrReturned(track)
              || (track.heard() && step >= track.offsetCheckedStep + SURVEY_STEPS);
    }
    if (!due) {
      return;
    }
    for (int i = 0; i < present.size(); i++) {
      present.get(i).offsetCheckedStep =
          present.get(i).heard() ? step : present.get(i).offsetCheckedStep;
    }
    offsets.survey(known);
    median.clear();
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.isPeer() && !track.standing.departing() && !Offsets.isNewOrReturned(track)) {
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
        double variance = Math.max(1, vote.usualScatter()) * (track.variance + noise.typical);
        offsets.checkOffset(
            track, reference, 3 * Math.sqrt(variance + predictions.variance(step)), known);
      }
    }
  }

  /**
   * Rejects the readings of sensors that are not inliers. If only older readings contradict a
   * sensor, it may be the first to see a real change, so its reading is held.
   */
  private void rejectOthers(Readings readings) {
    unmodelled.pending = 0;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.weight > 0) {
        continue;
      }
      boolean pending = !track.standing.out() && !track.wild && !vote.contradicts(track);
      if (track.heard() && !track.standing.departing() && track.frozen && vote.inliers.size() > 0) {
        verdicts.ignore(readings, track, axis);
        continue;
      }
      // If one sensor disagrees with only one other, it may just be the faster of two healthy ones,
      // so the variance must cover its value.
      if (track.standing.departing()
          && !track.standing.out()
          && !track.wild
          && (pending || vote.inliers.size() == 1)) {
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

  /**
   * Releases the held readings once a jump has proved real. A self-tuning estimator restarts, so it
   * gets only those that are already at the new level.
   */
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

  /** Whether a held value's residual is within four standard deviations of the sensor's latest. */
  private boolean near(SensorTrack track, int index) {
    double residual =
        track.held.values[index] - track.offset - predictions.value(track.held.steps[index]);
    return square(residual - track.residual) <= 16 * track.variance;
  }

  /** Returns the restart that the estimator needs before this step's readings, and clears it. */
  Trust.Restart takeRestart() {
    Trust.Restart due = restart;
    restart = Trust.Restart.NONE;
    return due;
  }

  /** Whether a reading of this step is from before the jump at which the estimator began again. */
  boolean outdated(long step) {
    return step < restartStep;
  }

  /**
   * Before the first readings are complete, the largest distance from a value to a sensor that is
   * not out. After that it is 0.
   */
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
   * Takes another node's report that a sensor is out, and removes that sensor's influence on the
   * offsets.
   */
  void report(SensorTrack track, double departure, int reporter, boolean itsOwn) {
    boolean wasOut = track.standing.out();
    track.standing.report(reporter, itsOwn);
    if (!wasOut && track.standing.out()) {
      track.departure = departure;
      if (started && track.readings > 0) {
        offsets.resetOffset(track, known);
      }
    }
  }

  Condition condition(int source) {
    SensorTrack track = tracks[source];
    Condition condition = track.condition(agreement.atRest);
    boolean apart = started && track.readings > 0 && offsets.irreconcilable(track);
    return condition == Condition.SOUND && apart ? Condition.DISPUTED : condition;
  }

  /** Whether the first readings are over, so that the noise is known and sensors have voted. */
  boolean started() {
    return started;
  }
}
