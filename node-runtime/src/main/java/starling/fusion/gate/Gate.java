package starling.fusion.gate;

import java.util.Arrays;
import starling.filter.Angles;
import starling.filter.Model;
import starling.fusion.Estimate;
import starling.fusion.Place;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;

/**
 * Stands between a node's readings and its estimator, whichever that is. It unwraps angles and
 * then, if enabled, judges each value: by a vote where three or more sensors read the same axis at
 * the same step, otherwise against the prediction.
 */
public final class Gate {
  /** Sensors that agree to the last digits must not be told apart by rounding. */
  private static final double ROUNDING = 1e-13;

  private final Subject subject;
  private final Model model;
  private final boolean enabled;
  private final int axes;
  private final int maxAge;
  private final VerdictListener listener;
  private final Ballots[] ballots;
  private final Track[] tracks;
  private final boolean[] trusted;
  private final double[] resolutions;
  private final double[] seenResolutions;
  private final double[] lastAngles;
  private final Reading settled;

  private final double[] transition;
  private final double[] predictedState;
  private final double[] predictions;
  private long steps;
  private int lead;

  /** A gate that has seen nothing. With {@code enabled} false it only unwraps angles. */
  public Gate(Subject subject, Place place, boolean enabled, VerdictListener listener) {
    this.subject = subject;
    this.enabled = enabled;
    this.listener = listener;
    model = subject.model();
    axes = model.axes();
    maxAge = place.maxAge();
    ballots = new Ballots[enabled ? axes : 0];
    Arrays.setAll(ballots, axis -> new Ballots(maxAge + 1, place.maxSources()));
    tracks = new Track[enabled ? place.maxSources() * axes : 0];
    Arrays.setAll(tracks, i -> new Track());
    trusted = new boolean[place.maxSources()];
    resolutions = new double[place.maxSources() * axes];
    seenResolutions = new double[axes];
    lastAngles = new double[axes];
    settled = new Reading(axes);
    transition = model.transition();
    predictedState = new double[model.states()];
    predictions = new double[(maxAge + 1) * axes];
    reset();
  }

  /** Says which sensor a source number stands for from now on. */
  public void introduce(int source, SensorSpec sensor) {
    trusted[source] = sensor.trusted();
    System.arraycopy(sensor.resolution(), 0, resolutions, source * axes, axes);
    for (int axis = 0; axis < axes && enabled; axis++) {
      tracks[source * axes + axis].reset();
      tracks[source * axes + axis].biased = sensor.bias() != null;
    }
  }

  /** Forgets every reading. */
  public void reset() {
    Arrays.fill(predictions, Double.NaN);
    Arrays.fill(lastAngles, Double.NaN);
    for (Ballots axis : ballots) {
      axis.reset();
    }
    for (Track track : tracks) {
      track.reset();
    }
  }

  /**
   * Judges one step's readings in place: it removes what fails, adds what is released, and sorts.
   *
   * @param last the estimate of the step before
   */
  public void apply(long step, Readings readings, Estimate last) {
    steps++;
    lead = last.age + 1;
    predict(step, last);
    readings.sort();
    int count = readings.size();
    for (int axis = 0; axis < axes; axis++) {
      if (subject.isAngle(axis)) {
        unwrap(readings, axis);
      }
      if (enabled) {
        ballots[axis].advance();
      }
      for (int from = 0, to = 0; from < count; from = to) {
        while (to < count && readings.get(to).age == readings.get(from).age) {
          to++;
        }
        judge(readings, from, to, axis);
      }
    }
    readings.removeEmpty();
    readings.sort();
  }

  private void predict(long step, Estimate last) {
    int n = predictedState.length;
    for (int i = 0; i < n; i++) {
      // Skipping zeros keeps an axis with no estimate from spoiling the others.
      double sum = 0;
      for (int j = 0; j < n; j++) {
        sum += transition[i * n + j] == 0 ? 0 : transition[i * n + j] * last.state[j];
      }
      predictedState[i] = sum;
    }
    for (int axis = 0; axis < axes; axis++) {
      predictions[predictionAt(0, axis)] = model.value(axis, step, predictedState);
    }
  }

  /** What a reading should be, by the estimate of the step before it; NaN if unknown. */
  private double prediction(Reading reading, int axis) {
    if (reading.rows.length == 0) {
      return predictions[predictionAt(reading.age, axis)];
    }
    int n = predictedState.length;
    double sum = reading.age == 0 ? 0 : Double.NaN;
    for (int i = 0; i < n; i++) {
      sum += reading.rows[axis * n + i] == 0 ? 0 : reading.rows[axis * n + i] * predictedState[i];
    }
    return sum;
  }

  private int predictionAt(int age, int axis) {
    return Math.floorMod(steps - age, maxAge + 1) * axes + axis;
  }

  /** Gives each angle the whole turns of its step's prediction, or else of the angle before. */
  private void unwrap(Readings readings, int axis) {
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      if (reading.has(axis)) {
        double predicted = predictions[predictionAt(reading.age, axis)];
        double reference = Double.isNaN(predicted) ? lastAngles[axis] : predicted;
        if (!Double.isNaN(reference)) {
          reading.values[axis] = Angles.unwrap(reading.values[axis], reference);
        }
        lastAngles[axis] = reading.values[axis];
      }
    }
  }

  /** Judges one axis of some readings, all of one step. */
  private void judge(Readings readings, int from, int to, int axis) {
    int age = readings.get(from).age;
    for (int i = from; i < to && enabled; i++) {
      if (readings.get(i).has(axis) && votes(readings.get(i), axis)) {
        ballots[axis].cast(age, readings.get(i).values[axis]);
      }
    }
    boolean voted = enabled && ballots[axis].count(age);
    for (int i = from; i < to; i++) {
      Reading reading = readings.get(i);
      if (reading.has(axis)) {
        boolean inVote = voted && votes(reading, axis);
        Verdict verdict = enabled ? judge(readings, reading, axis, inVote) : Verdict.ACCEPTED;
        listener.onVerdict(reading, axis, verdict);
        if (verdict != Verdict.ACCEPTED) {
          reading.axes &= ~(1 << axis);
        }
      }
    }
  }

  /** A sensor with a bias, or with an H of its own, reads something else than the others do. */
  private boolean votes(Reading reading, int axis) {
    return reading.rows.length == 0 && !tracks[reading.source * axes + axis].biased;
  }

  private Verdict judge(Readings readings, Reading reading, int axis, boolean voted) {
    Track track = tracks[reading.source * axes + axis];
    double value = reading.values[axis];
    double error = value - prediction(reading, axis);
    double floor = Math.max(floor(reading, axis, track), ROUNDING * Math.abs(value));
    boolean passesVote = voted && !ballots[axis].rejects(value, floor);
    if (voted && !passesVote && !trusted[reading.source]) {
      settle(readings, reading, axis, track, Verdict.DROPPED);
      track.suspect();
      return Verdict.OUTVOTED;
    }
    boolean surprising = track.surprising(error, floor, lead);
    if (!Double.isNaN(error)) {
      track.noteLead(lead);
    }
    if (passesVote || !surprising) {
      settle(readings, reading, axis, track, Verdict.DROPPED);
    } else if (track.held < Track.MOST_HELD) {
      track.hold(reading, axis, steps - reading.age);
      return Verdict.HELD;
    } else {
      settle(readings, reading, axis, track, Verdict.RELEASED);
    }
    track.accept(value, error);
    if (track.seenResolution() > 0) {
      seenResolutions[axis] = track.seenResolution();
    }
    return Verdict.ACCEPTED;
  }

  /** The stated noise or resolution; else the resolution that it, or else another, has shown. */
  private double floor(Reading reading, int axis, Track track) {
    double stated =
        Math.max(Math.sqrt(reading.variance(axis)), resolutions[reading.source * axes + axis]);
    if (stated > 0) {
      return stated;
    }
    return track.seenResolution() > 0 ? track.seenResolution() : seenResolutions[axis];
  }

  /** Releases or drops what a track holds. {@code latest} is the reading that settled it. */
  private void settle(Readings readings, Reading latest, int axis, Track track, Verdict verdict) {
    for (int i = 0; i < track.held; i++) {
      long age = steps - track.heldSteps[i];
      settled.set(latest);
      settled.age = (int) Math.min(age, Integer.MAX_VALUE);
      settled.axes = 1 << axis;
      settled.values[axis] = track.heldValues[i];
      settled.covariance[axis * axes + axis] = track.heldVariances[i];
      boolean released =
          verdict == Verdict.RELEASED && age <= maxAge && readings.add(settled) != null;
      if (released) {
        double value = track.heldValues[i];
        track.accept(value, value - prediction(settled, axis));
      }
      listener.onVerdict(settled, axis, released ? Verdict.RELEASED : Verdict.DROPPED);
    }
    track.held = 0;
  }
}
