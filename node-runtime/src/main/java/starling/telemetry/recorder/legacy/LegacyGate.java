package starling.telemetry.recorder.legacy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import starling.filter.Angles;
import starling.fusion.Reading;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.fusion.trust.Verdict;
import starling.fusion.trust.VerdictListener;

/**
 * The gate of a node that wrote version 1. It unwraps angles, and judges each value by a vote where
 * three sensors read the axis at one step, and otherwise against the prediction.
 */
final class LegacyGate {
  /** The age that the default estimator gave an estimate with no number. */
  static final int NO_AGE = 0xFFFF;

  /** Sensors that agree to the last digits must not be told apart by rounding. */
  private static final double ROUNDING = 1e-13;

  private static final Comparator<Reading> OLDEST_FIRST =
      Comparator.comparingInt((Reading reading) -> -reading.age)
          .thenComparingInt(reading -> reading.origin)
          .thenComparingInt(reading -> reading.sensor);

  final boolean enabled;
  final int axes;

  /** How many steps are remembered: the present one, and those that a late reading may be of. */
  final int ringSteps;

  final LegacyVote[] votes;

  // By source, then by axis.
  final LegacyTrack[] tracks;
  final double[] resolutions;

  final boolean[] trusted;
  final double[] seenResolutions;
  final double[] lastAngles;

  /** By slot of the ring, then by axis. */
  final double[] predictions;

  /** The state that the node published at the step before. */
  final double[] lastState;

  /** For how many steps no reading had gone into that state. */
  int lastAge;

  long steps;

  private final Subject subject;
  private final VerdictListener listener;
  private final double[] transition;
  private final double[] predictedState;

  LegacyGate(
      Subject subject, int ringSteps, int sources, boolean enabled, VerdictListener listener) {
    this.subject = subject;
    this.ringSteps = ringSteps;
    this.enabled = enabled;
    this.listener = listener;
    axes = subject.axes().size();
    votes = new LegacyVote[axes];
    Arrays.setAll(votes, axis -> new LegacyVote(ringSteps, sources));
    tracks = new LegacyTrack[sources * axes];
    Arrays.setAll(tracks, i -> new LegacyTrack(false));
    resolutions = new double[sources * axes];
    trusted = new boolean[sources];
    seenResolutions = new double[axes];
    lastAngles = new double[axes];
    predictions = new double[ringSteps * axes];
    transition = subject.model().transition();
    lastState = new double[subject.model().states()];
    predictedState = new double[lastState.length];
    reset();
  }

  /** Says which sensor a source number stands for from now on. */
  void introduce(int source, SensorSpec sensor) {
    trusted[source] = sensor.trusted();
    System.arraycopy(sensor.resolution(), 0, resolutions, source * axes, axes);
    for (int axis = 0; axis < axes; axis++) {
      tracks[source * axes + axis] = new LegacyTrack(sensor.bias() != null);
    }
  }

  void reset() {
    Arrays.fill(predictions, Double.NaN);
    Arrays.fill(lastAngles, Double.NaN);
    Arrays.fill(lastState, Double.NaN);
    lastAge = 0;
    Arrays.stream(votes).forEach(LegacyVote::reset);
    Arrays.setAll(tracks, i -> new LegacyTrack(tracks[i].biased));
  }

  /** Judges the readings at hand at one step's update, late ones included. */
  void judge(long step, List<Reading> unsorted) {
    steps++;
    int n = lastState.length;
    for (int i = 0; i < n; i++) {
      predictedState[i] = product(transition, i * n, lastState);
    }
    List<Reading> readings = unsorted.stream().sorted(OLDEST_FIRST).toList();
    for (int axis = 0; axis < axes; axis++) {
      predictions[slot(0) * axes + axis] = subject.model().value(axis, step, predictedState);
      votes[axis].open(slot(0));
      List<Reading> ofOneStep = new ArrayList<>();
      for (Reading reading : readings) {
        if (reading.has(axis)) {
          if (!ofOneStep.isEmpty() && ofOneStep.get(0).age != reading.age) {
            judgeStep(ofOneStep, axis);
            ofOneStep.clear();
          }
          unwrap(reading, axis);
          ofOneStep.add(reading);
        }
      }
      judgeStep(ofOneStep, axis);
    }
  }

  int slot(long age) {
    return Math.floorMod(steps - age, ringSteps);
  }

  /** Skipping zeros keeps an axis with no estimate from spoiling the others. */
  private static double product(double[] matrix, int rowStart, double[] state) {
    double sum = 0;
    for (int j = 0; j < state.length; j++) {
      sum += matrix[rowStart + j] == 0 ? 0 : matrix[rowStart + j] * state[j];
    }
    return sum;
  }

  private double prediction(Reading reading, int axis, long age) {
    if (reading.rows.length == 0) {
      return predictions[slot(age) * axes + axis];
    }
    return age == 0 ? product(reading.rows, axis * lastState.length, predictedState) : Double.NaN;
  }

  private void unwrap(Reading reading, int axis) {
    if (subject.isAngle(axis)) {
      double predicted = predictions[slot(reading.age) * axes + axis];
      double reference = Double.isNaN(predicted) ? lastAngles[axis] : predicted;
      if (!Double.isNaN(reference)) {
        reading.values[axis] = Angles.unwrap(reading.values[axis], reference);
      }
      lastAngles[axis] = reading.values[axis];
    }
  }

  private void judgeStep(List<Reading> readings, int axis) {
    for (Reading reading : readings) {
      if (hasVote(reading, axis)) {
        votes[axis].cast(slot(reading.age), reading.values[axis]);
      }
    }
    boolean quorum = !readings.isEmpty() && votes[axis].count(slot(readings.get(0).age));
    for (Reading reading : readings) {
      boolean voted = quorum && hasVote(reading, axis);
      listener.onVerdict(reading, axis, enabled ? verdict(reading, axis, voted) : Verdict.ACCEPTED);
    }
  }

  /** A sensor with a bias, or with an H of its own, reads something else than the others do. */
  private boolean hasVote(Reading reading, int axis) {
    return reading.rows.length == 0 && !tracks[reading.source * axes + axis].biased;
  }

  private Verdict verdict(Reading reading, int axis, boolean voted) {
    LegacyTrack track = tracks[reading.source * axes + axis];
    double value = reading.values[axis];
    double error = value - prediction(reading, axis, reading.age);
    double leastSpread = Math.max(leastSpread(reading, axis, track), ROUNDING * Math.abs(value));
    boolean passesVote = voted && !votes[axis].rejects(value, leastSpread);
    if (voted && !passesVote && !trusted[reading.source]) {
      track.held = 0;
      track.previous = Double.NaN;
      return Verdict.OUTVOTED;
    }
    if (track.test(error, leastSpread, lastAge + 1) && !passesVote) {
      if (track.held < LegacyTrack.MOST_HELD) {
        track.hold(value, steps - reading.age);
        return Verdict.HELD;
      }
      // A third surprise in a row proves the change real, and the held values count after all.
      for (int i = 0; i < track.held; i++) {
        long age = steps - track.heldSteps[i];
        if (age < ringSteps) {
          track.accept(track.heldValues[i], track.heldValues[i] - prediction(reading, axis, age));
        }
      }
    }
    track.held = 0;
    track.accept(value, error);
    if (track.seenResolution() > 0) {
      seenResolutions[axis] = track.seenResolution();
    }
    return Verdict.ACCEPTED;
  }

  /** The least spread that is assumed, so that a coarse sensor may move by one count. */
  private double leastSpread(Reading reading, int axis, LegacyTrack track) {
    double stated =
        Math.max(Math.sqrt(reading.variance(axis)), resolutions[reading.source * axes + axis]);
    if (stated > 0) {
      return stated;
    }
    return track.seenResolution() > 0 ? track.seenResolution() : seenResolutions[axis];
  }
}
