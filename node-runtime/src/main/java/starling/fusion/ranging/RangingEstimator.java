package starling.fusion.ranging;

import java.util.Arrays;
import starling.filter.Status;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.NodeSpec;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.ranging.Observation.Shape;
import starling.fusion.trust.Verdict;
import starling.fusion.trust.VerdictListener;

/**
 * Follows a target from the raw ranges, bearings and sightings that a node hears. It starts from a
 * fix, linearises each reading at the track, gates it, and gives it to a linear filter.
 */
final class RangingEstimator implements Estimator {
  /** After so many silent steps the prediction is too poor to judge readings by. */
  private static final int UNGATED_AFTER_SILENCE = 10;

  /**
   * The offset common to all ranges is a running mean of their innovations over this many steps.
   */
  private static final int OFFSET_MEMORY_STEPS = 200;

  /**
   * The mean starts as if it held this many zeros, so that the first innovations do not swing it.
   */
  private static final int FEWEST_OFFSET_STEPS = 30;

  /**
   * A sensor that fails the gate this many times in a row is reported as outvoted, and no longer as
   * a spike.
   */
  private static final int TIMES_TO_OUTVOTE = 3;

  private static final int BOTH_AXES = 0b11;

  private final boolean gates;
  private final int staleAfter;
  private final int memorySteps;
  private final Observers observers;
  private final TargetTrack track;
  private final InnovationGate gate;
  private final TrackStarter starter;
  private final TrackSupport support;
  private final SensorHistory[] histories;
  private final GateCounts counts = new GateCounts();
  private final Observation observation = new Observation();
  private final VerdictListener ignoreVerdicts = (reading, axis, verdict) -> {};
  private final double[] fixCovariance = new double[3];
  private long now;
  private long lastHeard;
  private double offset;
  private int offsetSteps;
  private int sources;

  /** Steps since the readings last determined the position; negative if they never have. */
  private int age;

  /** Whether this step has a reading that agrees with the track. */
  private boolean confirmed;

  RangingEstimator(RangingSetup setup, LinearFilter filter, NodeSpec nodeSpec) {
    gates = setup.gates;
    staleAfter = setup.staleAfter;
    memorySteps = setup.memorySteps;
    observers = setup.observers;
    track = new TargetTrack(setup.subject, observers.xAxis, filter, nodeSpec.maxAge());
    histories = new SensorHistory[2 * nodeSpec.maxSources()];
    Arrays.setAll(histories, i -> new SensorHistory());
    gate = new InnovationGate(setup.learnsWeights);
    starter = new TrackStarter(histories, gate);
    support = new TrackSupport(histories, gate);
    reset();
  }

  @Override
  public void update(long step, Readings readings) {
    update(step, readings, ignoreVerdicts);
  }

  @Override
  public void update(long step, Readings readings, VerdictListener verdicts) {
    now++;
    track.predict();
    boolean silenceEnds = now - lastHeard > UNGATED_AFTER_SILENCE;
    collect(readings, verdicts);
    counts.count(histories, now, memorySteps);
    if (gates && 2 * counts.changing >= counts.heard) {
      for (SensorHistory history : histories) {
        history.repeatDetector.compareWithChangingSensors();
      }
    }
    if (track.started() && counts.heard < 2) {
      track.drop();
    }
    if (starter.shouldStart(track.started(), silenceEnds, now, memorySteps)) {
      start();
    }
    confirmed = false;
    if (track.started()) {
      track.openStep();
    }
    for (int from = 0, to = 0; from < readings.size(); from = to) {
      while (to < readings.size() && readings.get(to).age == readings.get(from).age) {
        to++;
      }
      take(readings, from, to, track.estimated() && !silenceEnds, verdicts);
    }
    readings.removeEmpty();
    sources = readings.sources();
    boolean fitted = track.started() && track.closeStep(counts.current >= 2);
    if (fitted
        && confirmed
        && !starter.contradictsTrack()
        && support.determines(track, now, memorySteps)) {
      age = 0;
      track.learnSpeed();
    } else if (age >= 0 && age < Integer.MAX_VALUE) {
      age++;
    }
  }

  /** Notes each sensor's newest observation, and removes readings of unknown sensors. */
  private void collect(Readings readings, VerdictListener verdicts) {
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      int sensor = observers.find(reading);
      for (int axis = 0; axis < 2; axis++) {
        if (reading.has(axis) && sensor < 0) {
          verdicts.onVerdict(reading, axis, Verdict.INVALID);
        } else if (reading.has(axis)) {
          collect(reading, sensor, axis);
        }
      }
      reading.axes = sensor < 0 ? 0 : reading.axes;
    }
    readings.removeEmpty();
  }

  private void collect(Reading reading, int sensor, int axis) {
    SensorHistory history = history(reading, axis);
    if (history.sensor != sensor) {
      history.assign(sensor);
    }
    history.hear(now, memorySteps);
    lastHeard = now;
    if (now - reading.age > history.takenAt) {
      history.takenAt = now - reading.age;
      observers.observe(sensor, reading, axis, offset, history.newest);
      track.linearise(history.newest, reading.age);
      history.trackMisfit = track.started() ? history.newest.misfit() : 0;
      history.repeatDetector.take(reading.values[axis]);
      if (gates && age == 0 && observers.isPartial(sensor)) {
        history.repeatDetector.compare(history.newest, gate.usualMisfit(history.newest.shape));
      }
      history.awaitsFix = !history.repeatDetector.isStuck();
    }
  }

  private void start() {
    starter.covariance(fixCovariance);
    track.start(starter.fix.x, starter.fix.y, fixCovariance);
    gate.forgetTrack();
    starter.forgetTrack();
    for (SensorHistory history : histories) {
      history.forgetTrack();
    }
  }

  /** Gates the readings of one step, and gives the filter those that are kept. */
  private void take(Readings readings, int from, int to, boolean gated, VerdictListener verdicts) {
    countGateFailures(readings, from, to, gated);
    counts.count(histories, now, memorySteps);
    boolean trackWrong = isTrackWrong();
    boolean minority = !trackWrong && 2 * (counts.failing + counts.outvoted) < counts.heard;
    for (int i = from; i < to; i++) {
      Reading reading = readings.get(i);
      int kept = reading.axes;
      for (int axis = 0; axis < 2; axis++) {
        if (reading.has(axis)) {
          SensorHistory history = history(reading, axis);
          int gateFailures = history.gateFailures;
          Verdict verdict = Verdict.ACCEPTED;
          history.outvoted = gateFailures == TIMES_TO_OUTVOTE && (history.outvoted || minority);
          if (gates && gateFailures > 0 && (history.outvoted || !trackWrong)) {
            verdict = history.outvoted ? Verdict.OUTVOTED : Verdict.DROPPED;
            kept &= ~(1 << axis);
          } else if (track.started()) {
            keep(reading, axis, gated);
            confirmed |= gateFailures == 0;
          }
          if (verdict == Verdict.DROPPED) {
            // Listeners expect to have heard of a spike before it is dropped.
            verdicts.onVerdict(reading, axis, Verdict.HELD);
          }
          verdicts.onVerdict(reading, axis, verdict);
        }
      }
      // A range or a bearing travels as x, but counts as a reading of both axes.
      reading.axes =
          kept != 0 && observers.isPartial(history(reading, observers.xAxis).sensor)
              ? BOTH_AXES
              : kept;
    }
    gate.endStep();
  }

  /** Counts each sensor's gate failures, and learns the common offset from the ranges that pass. */
  private void countGateFailures(Readings readings, int from, int to, boolean gated) {
    double sum = 0;
    int ranges = 0;
    for (int i = from; i < to; i++) {
      Reading reading = readings.get(i);
      for (int axis = 0; axis < 2; axis++) {
        if (reading.has(axis)) {
          double limit = linearise(reading, axis, gated);
          SensorHistory history = history(reading, axis);
          boolean stuck = history.repeatDetector.isStuck();
          boolean failing = stuck || Math.abs(observation.innovation) > limit;
          history.gateFailures = failing ? Math.min(history.gateFailures + 1, TIMES_TO_OUTVOTE) : 0;
          if (stuck) {
            history.gateFailures = TIMES_TO_OUTVOTE;
            history.outvoted = true;
          }
          if (observation.shape == Shape.RANGE && limit < Double.POSITIVE_INFINITY) {
            sum += failing ? 0 : observation.innovation;
            ranges++;
          }
        }
      }
    }
    if (ranges > 0 && support.isDetermined()) {
      offsetSteps = Math.min(offsetSteps + 1, OFFSET_MEMORY_STEPS);
      offset += sum / ranges / offsetSteps;
    }
  }

  private void keep(Reading reading, int axis, boolean gated) {
    double limit = linearise(reading, axis, gated);
    track.add(
        observation, reading.age, observation.weight * gate.relativeWeight(observation.shape));
    if (gated) {
      gate.learn(observation, limit);
    }
    if (track.estimated()) {
      support.learn(history(reading, axis), observation, limit);
    }
  }

  /**
   * Linearises one axis of a reading at the track, into {@link #observation}, and returns the
   * largest innovation that passes the gate.
   */
  private double linearise(Reading reading, int axis, boolean gated) {
    observers.observe(history(reading, axis).sensor, reading, axis, offset, observation);
    track.linearise(observation, reading.age);
    return gated
        ? gate.limit(observation, track.variance(observation, reading.age))
        : Double.POSITIVE_INFINITY;
  }

  private SensorHistory history(Reading reading, int axis) {
    return histories[2 * reading.source + axis];
  }

  /**
   * Whether the track is at fault, as after a sharp turn, and not the readings that fail the gate.
   * That is so if those readings agree with each other, or most sensors have failed twice in a row.
   */
  private boolean isTrackWrong() {
    int voters = counts.heard - counts.outvoted;
    return (counts.failing > 1 && starter.rulesOutOutlier())
        || (2 * counts.failing > voters && starter.isConsistent())
        || 2 * counts.failingRepeatedly > voters;
  }

  @Override
  public void publish(Estimate out) {
    out.sources = sources;
    if (age < 0 || !track.started()) {
      out.status = age > staleAfter ? Status.STALE : Status.STARTING;
      return;
    }
    out.set(track.state, track.covariance, age, staleAfter);
    Arrays.fill(out.stateAges, age);
    if (out.status.hasNumber()) {
      support.widen(track, age, out.covariance);
      out.extras[0] = track.correlation(out.covariance);
      if (out.extras.length > 1) {
        out.extras[1] = offset;
      }
    }
  }

  @Override
  public boolean outvotes(int source, int axis) {
    SensorHistory history = histories[2 * source + axis];
    return gates && history.outvoted && history.heardWithin(now, memorySteps);
  }

  @Override
  public void reset() {
    track.reset();
    gate.reset();
    starter.reset();
    support.reset();
    for (SensorHistory history : histories) {
      history.assign(-1);
    }
    offset = 0;
    offsetSteps = FEWEST_OFFSET_STEPS;
    sources = 0;
    age = -1;
  }
}
