package starling.fusion.trust;

import java.util.Arrays;
import starling.filter.Angles;
import starling.filter.Model;
import starling.fusion.Estimate;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;

/**
 * Stands between a node's readings and its estimator, whichever that is. It unwraps angles and
 * then, if enabled, judges each axis by what it remembers of every sensor. From the estimator it
 * needs only the last estimate.
 */
public final class Trust {
  /**
   * Other nodes' reports on a sensor are used only until this node has had this many of its
   * readings.
   */
  private static final int READINGS_TO_JUDGE_ALONE = 30;

  /**
   * After a node reports that its own sensor is out, its estimates are taken to be free of that
   * sensor for this many steps.
   */
  private static final int OWN_REPORT_VALID_STEPS = 64;

  /**
   * How readings are judged and passed on. Arrays are not to be changed.
   *
   * @param selfTuning whether the estimator wants learnt variances, and restarts after a jump
   * @param holdsSpikes false for values that have already passed another node's check for spikes
   * @param unstatedVariances by axis, the largest variance that any sensor states; 0 if none does
   * @param anyOwnModel whether any sensor has a bias model or an H of its own
   */
  public record Settings(
      boolean enabled,
      boolean selfTuning,
      boolean holdsSpikes,
      double[] unstatedVariances,
      boolean anyOwnModel) {}

  /** Why an estimator should drop its past readings of an axis. */
  public enum Restart {
    NONE,
    /** They describe the quantity as it was before a jump. */
    JUMPED,
    /** One of the first has proved bad. */
    SPOILED
  }

  private final Subject subject;
  private final Model model;
  private final int axes;
  private final boolean selfTuning;
  private final VerdictListener listener;
  private final Verdicts verdicts;
  private final AxisTrust[] byAxis;
  private final boolean[] ownModel;
  private final OwnModelCheck[] ownModelChecks;
  private final Restart[] restarts;
  private final StepAhead prediction;
  private final double[] state;

  // By recent step and axis, the prediction; and by axis, the last angle read.
  private final double[] angles;
  private final double[] lastAngles;
  private long now;

  /**
   * Creates a trust layer for up to {@code sources} sensors, whose readings may be up to {@code
   * maxAge} steps late.
   */
  public Trust(
      Subject subject, int sources, int maxAge, Settings settings, VerdictListener listener) {
    this.subject = subject;
    this.listener = listener;
    model = subject.model();
    axes = model.axes();
    selfTuning = settings.selfTuning;
    verdicts = new Verdicts(axes, maxAge, listener);
    byAxis = new AxisTrust[settings.enabled ? axes : 0];
    Arrays.setAll(byAxis, axis -> new AxisTrust(axis, sources, maxAge, settings, verdicts));
    ownModel = new boolean[sources];
    ownModelChecks = new OwnModelCheck[settings.anyOwnModel ? sources * byAxis.length : 0];
    Arrays.setAll(ownModelChecks, i -> new OwnModelCheck());
    restarts = new Restart[axes];
    prediction = new StepAhead(model);
    state = prediction.state;
    angles = new double[subject.angles() == 0 ? 0 : (maxAge + 1) * axes];
    lastAngles = new double[axes];
    reset();
  }

  /** Assigns a source number to a sensor, and forgets the sensor that had it before. */
  public void introduce(int source, SensorSpec sensor) {
    ownModel[source] = sensor.hasOwnModel();
    for (int axis = 0; axis < byAxis.length; axis++) {
      byAxis[axis].forget(source);
      byAxis[axis].tracks[source].introduce(sensor, axis);
      if (ownModel[source]) {
        ownModelChecks[source * axes + axis].reset();
      }
    }
  }

  /** Forgets every reading. */
  public void reset() {
    Arrays.fill(angles, Double.NaN);
    Arrays.fill(lastAngles, Double.NaN);
    Arrays.fill(restarts, Restart.NONE);
    for (AxisTrust axis : byAxis) {
      axis.reset();
    }
    for (OwnModelCheck check : ownModelChecks) {
      check.reset();
    }
  }

  /**
   * Judges one step's readings in place. It removes what fails, corrects and weighs what passes,
   * adds what is released, and sorts them.
   *
   * @param last the estimate of the step before
   */
  public void apply(long step, Readings readings, Estimate last) {
    now++;
    verdicts.startStep(now);
    predict(step, last);
    readings.sort();
    int count = readings.size();
    for (int axis = 0; axis < axes; axis++) {
      if (subject.isAngle(axis)) {
        unwrap(readings, count, axis, model.value(axis, step, state));
      }
      for (int from = 0, to = 0; from < count; from = to) {
        while (to < count && readings.get(to).age == readings.get(from).age) {
          to++;
        }
        judge(readings, from, to, axis, step);
      }
      if (byAxis.length > 0) {
        restarts[axis] = byAxis[axis].takeRestart();
        removeOutdated(readings, axis);
      }
    }
    readings.removeEmpty();
    readings.sort();
  }

  private void predict(long step, Estimate last) {
    prediction.predict(last);
    for (int axis = 0; axis < byAxis.length; axis++) {
      double before = model.value(axis, step - 1, last.state);
      double variance = prediction.variance(axis, step, last);
      byAxis[axis].predictions.advance(now, before, model.value(axis, step, state), variance);
    }
  }

  /**
   * Unwraps each angle to within half a turn of its step's prediction or, if there is none, of the
   * previous angle.
   */
  private void unwrap(Readings readings, int count, int axis, double expected) {
    int steps = angles.length / axes;
    angles[Math.floorMod(now, steps) * axes + axis] = expected;
    for (int i = 0; i < count; i++) {
      Reading reading = readings.get(i);
      if (reading.has(axis)) {
        double predicted = angles[Math.floorMod(now - reading.age, steps) * axes + axis];
        double reference = Double.isNaN(predicted) ? lastAngles[axis] : predicted;
        if (!Double.isNaN(reference)) {
          reading.values[axis] = Angles.unwrap(reading.values[axis], reference);
        }
        lastAngles[axis] = reading.values[axis];
      }
    }
  }

  /** Judges one axis of some readings, all of one step. */
  private void judge(Readings readings, int from, int to, int axis, long step) {
    boolean anyVoter = false;
    for (int i = from; i < to; i++) {
      Reading reading = readings.get(i);
      if (!reading.has(axis)) {
        continue;
      }
      if (byAxis.length == 0) {
        listener.onVerdict(reading, axis, Verdict.ACCEPTED);
      } else if (ownModel[reading.source]) {
        SensorTrack track = byAxis[axis].tracks[reading.source];
        track.take(reading, axis, i, now);
        double error = reading.values[axis] - ownPrediction(reading, axis, step);
        ownModelChecks[reading.source * axes + axis].judge(readings, track, axis, error, verdicts);
      } else {
        anyVoter |= byAxis[axis].take(readings, i, now);
      }
    }
    if (anyVoter && !byAxis[axis].judge(readings, now - readings.get(from).age, now)) {
      // One of the first readings was bad, and it may be among the older ones of this same batch.
      // Remove those; the good ones have been added again.
      for (int i = 0; i < from; i++) {
        readings.get(i).axes &= ~(1 << axis);
      }
    }
  }

  /** What a sensor with a model of its own should read; NaN if that is unknown. */
  private double ownPrediction(Reading reading, int axis, long step) {
    if (reading.rows.length == 0) {
      boolean known = !Double.isNaN(model.value(axis, step, state));
      return known ? byAxis[axis].predictions.value(now - reading.age) : Double.NaN;
    }
    int n = state.length;
    double sum = reading.age == 0 ? 0 : Double.NaN;
    for (int i = 0; i < n; i++) {
      sum += reading.rows[axis * n + i] == 0 ? 0 : reading.rows[axis * n + i] * state[i];
    }
    return sum;
  }

  private void removeOutdated(Readings readings, int axis) {
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      if (byAxis[axis].outdated(now - reading.age)) {
        reading.axes &= ~(1 << axis);
      }
    }
  }

  /** Whether the estimator should drop its past readings of an axis before it takes this step's. */
  public Restart restart(int axis) {
    return restarts[axis];
  }

  /**
   * The variance of an axis that the estimator cannot know of, such as from sensors that differ.
   */
  public double addedVariance(int axis) {
    return byAxis.length == 0 ? 0 : byAxis[axis].addedVariance() + biasVariance(axis);
  }

  /**
   * The largest squared bias among the sensors that have a model of their own. The default
   * estimator ignores such models, so its variance must cover the bias.
   */
  private double biasVariance(int axis) {
    double most = 0;
    for (int at = axis; at < ownModelChecks.length && selfTuning; at += axes) {
      if (ownModel[at / axes] && byAxis[axis].tracks[at / axes].interval.present(now)) {
        most = Math.max(most, Magnitudes.square(ownModelChecks[at].usualError()));
      }
    }
    return most;
  }

  /**
   * The variance to add to a value that is taken over from neighbours while this node has too few
   * readings for an estimate of its own. It grows with the value's distance from those readings.
   */
  public double uncheckedVariance(int axis, double value) {
    return byAxis.length == 0
        ? 0
        : Magnitudes.square(byAxis[axis].distanceFromFirstReadings(value)) / 4;
  }

  /** A sensor's condition on an axis. */
  public Condition condition(int source, int axis) {
    return byAxis.length == 0 ? Condition.SOUND : byAxis[axis].condition(source);
  }

  /** Whether the readings of an axis are past their first few, which cannot be judged well. */
  public boolean started(int axis) {
    return byAxis.length == 0 || byAxis[axis].started();
  }

  /** Whether a sensor has given a reading of an axis. */
  public boolean hasRead(int source, int axis) {
    return byAxis.length > 0 && byAxis[axis].tracks[source].readings > 0;
  }

  /**
   * Whether a sensor is out on an axis by this node's own vote, so that others should hear of it.
   */
  public boolean hasSeenBreak(int source, int axis) {
    return hasRead(source, axis) && byAxis[axis].tracks[source].standing.outByVote();
  }

  /**
   * Whether a sensor is suspect on an axis, and its own node has not reported leaving it out. That
   * node's estimates may then be wrong too.
   */
  public boolean suspects(int source, int axis) {
    SensorTrack track = byAxis[axis].tracks[source];
    return track.suspect() && now > track.ownNodeExcludesUntil;
  }

  /** How far a sensor that is out was from the others, when it was last compared with them. */
  public double departure(int source, int axis) {
    return byAxis[axis].tracks[source].departure;
  }

  /**
   * Takes another node's report that a sensor is out. It is ignored if this node has enough
   * readings to judge the sensor itself, unless its own vote is undecided.
   *
   * @param itsOwn whether the report comes from the sensor's own node
   */
  public void report(int source, int axis, double departure, int reporter, boolean itsOwn) {
    if (byAxis.length == 0 || ownModel[source]) {
      return;
    }
    SensorTrack track = byAxis[axis].tracks[source];
    track.ownNodeExcludesUntil = itsOwn ? now + OWN_REPORT_VALID_STEPS : track.ownNodeExcludesUntil;
    if (!track.trusted
        && (track.readings < READINGS_TO_JUDGE_ALONE
            || condition(source, axis) == Condition.DISPUTED)) {
      byAxis[axis].report(track, departure, reporter, itsOwn);
    }
  }

  /** A sensor's learnt offset, or NaN unless it is sound and has given enough readings. */
  public double settledOffset(int source, int axis) {
    boolean settled =
        hasRead(source, axis)
            && byAxis[axis].tracks[source].readings >= READINGS_TO_JUDGE_ALONE
            && condition(source, axis) == Condition.SOUND;
    return settled ? byAxis[axis].tracks[source].offset : Double.NaN;
  }

  /** Restores the offset that a sensor had before the node booted. */
  public void recallOffset(int source, int axis, double offset) {
    if (byAxis.length > 0) {
      byAxis[axis].tracks[source].formerOffset = offset;
    }
  }
}
