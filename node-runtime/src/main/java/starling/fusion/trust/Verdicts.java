package starling.fusion.trust;

import starling.fusion.Reading;
import starling.fusion.Readings;

/** Carries out decisions on one step's readings, and tells the listener of each. */
final class Verdicts {
  private final VerdictListener listener;
  private final int maxAge;
  private final Reading past;
  private final double[] noRows = {};
  private long now;

  Verdicts(int axes, int maxAge, VerdictListener listener) {
    this.maxAge = maxAge;
    this.listener = listener;
    past = new Reading(axes);
  }

  void startStep(long step) {
    now = step;
  }

  /** Accepts a sensor's value, subtracts {@code shift} from it, and sets its variance. */
  void accept(Readings readings, SensorTrack track, int axis, double shift, double variance) {
    track.quantisation.add(track.value);
    accept(readings.get(track.readingIndex), axis, shift, variance);
  }

  void accept(Reading reading, int axis, double shift, double variance) {
    listener.onVerdict(reading, axis, Verdict.ACCEPTED);
    reading.values[axis] -= shift;
    reading.setVariance(axis, variance);
  }

  void reject(Readings readings, SensorTrack track, int axis, Verdict verdict) {
    reject(readings.get(track.readingIndex), axis, verdict);
  }

  void reject(Reading reading, int axis, Verdict verdict) {
    listener.onVerdict(reading, axis, verdict);
    reading.axes &= ~(1 << axis);
  }

  /**
   * Reports a frozen sensor's value as accepted, since it agrees with the rest, but keeps it from
   * the estimator.
   */
  void ignore(Readings readings, SensorTrack track, int axis) {
    track.quantisation.add(track.value);
    reject(readings, track, axis, Verdict.ACCEPTED);
  }

  /**
   * Holds a value until it is dropped or released. If the sensor already holds the most that it
   * can, those are dropped first.
   */
  void hold(Readings readings, SensorTrack track, int axis) {
    if (track.held.isFull()) {
      drop(track, axis);
    }
    track.held.add(track.value, track.stated, track.step);
    reject(readings, track, axis, Verdict.HELD);
  }

  /** Drops a sensor's held values as spikes. */
  void drop(SensorTrack track, int axis) {
    for (int i = 0; i < track.held.size; i++) {
      report(track, axis, track.held, i, Verdict.DROPPED);
    }
    track.held.size = 0;
  }

  /** Tells the listener what became of a value of a past step. */
  void report(SensorTrack track, int axis, PendingValues values, int index, Verdict verdict) {
    recall(track, axis, values, index);
    listener.onVerdict(past, axis, verdict);
  }

  /** Gives the estimator a value of a past step as a late reading, less the sensor's offset. */
  void resend(
      Readings readings,
      SensorTrack track,
      int axis,
      PendingValues values,
      int index,
      double variance) {
    past.rows = track.heard() ? readings.get(track.readingIndex).rows : noRows;
    recall(track, axis, values, index);
    past.values[axis] -= track.offset;
    past.covariance[axis * past.values.length + axis] = variance;
    if (past.age <= maxAge) {
      readings.add(past);
    }
  }

  private void recall(SensorTrack track, int axis, PendingValues values, int index) {
    past.origin = track.origin;
    past.sensor = track.sensor;
    past.source = track.source;
    past.varying = track.varying;
    past.age = (int) Math.min(now - values.steps[index], Integer.MAX_VALUE);
    past.axes = 1 << axis;
    past.values[axis] = values.values[index];
  }
}
