package starling.telemetry.recorder.legacy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.filter.Status;
import starling.filter.UfirFilter;
import starling.fusion.Reading;
import starling.fusion.trust.Verdict;
import starling.node.InputLog;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.ReadingCodec;
import starling.node.SensorPlan;
import starling.node.StepResult;
import starling.sensor.Sample;

/**
 * Takes the records of a version-1 recording, and reports each value with the verdict that the node
 * gave it. No estimator is needed: the gate predicted from the published states, which are
 * recorded.
 */
public final class LegacyVerdicts implements InputLog {
  private static final int SPARE_AGE_STEPS = 32;

  private final NodePlan plan;
  private final NodeListener listener;
  private final boolean countsAgeWithoutNumber;
  private final int axes;
  private final ReadingCodec codec;
  private final LegacyGate gate;
  private final LegacyInbox inbox;

  /** For each axis, the steps since its estimate last took a reading. */
  private final int[] axisAges;

  private int acceptedAxes;
  private long step;

  /** The gate of a node that has just booted. Every value goes to {@code listener.onHeard}. */
  public LegacyVerdicts(NodePlan plan, String estimator, NodeListener listener) {
    countsAgeWithoutNumber = estimator.equals("dufir");
    this.plan = plan;
    this.listener = listener;
    axes = plan.subject().axes().size();
    codec = new ReadingCodec(axes, plan.hops());
    int ringSteps = SPARE_AGE_STEPS + plan.hops() * plan.batch();
    int sources = plan.nodeSpec().maxSources();
    gate = new LegacyGate(plan.subject(), ringSteps, sources, plan.gate(), this::report);
    inbox = new LegacyInbox(plan, gate);
    axisAges = new int[axes];
  }

  /**
   * Takes on the gate's memory from a checkpoint, before any record.
   *
   * @param stepsBefore how many steps the node had published by then
   * @return false if it was not found, after which this object is of no more use
   */
  public boolean restore(ByteBuffer checkpoint, long stepsBefore) {
    int extras = plan.estimator().extraColumns().size();
    boolean found = new LegacyCheckpoint(checkpoint, gate, inbox).restore(stepsBefore, extras);
    Arrays.fill(axisAges, gate.lastAge);
    return found;
  }

  /**
   * Whether, just after {@link #restore}, late readings were waiting for the next update. Their
   * values cannot be told from the estimator's numbers around them, so they are not restored.
   */
  public boolean lostWaitingReadings() {
    return Arrays.stream(inbox.lastHeard).anyMatch(update -> update == inbox.nextUpdate);
  }

  private void report(Reading reading, int axis, Verdict verdict) {
    acceptedAxes |= verdict == Verdict.ACCEPTED ? 1 << axis : 0;
    listener.onHeard(
        step - reading.age, reading.origin, reading.sensor, axis, reading.values[axis], verdict);
  }

  @Override
  public void onSample(long sampleStep, int index, Sample sample) {
    step = sampleStep;
    SensorPlan sensor = plan.sensors().get(index);
    Reading reading = new Reading(axes);
    reading.origin = plan.id();
    reading.sensor = index;
    reading.varying = sensor.spec().varying();
    for (int channel = 0; channel < sensor.axes().length; channel++) {
      if (sample.has(channel)) {
        int axis = sensor.axes()[channel];
        double scale = sensor.scales()[channel];
        double variance = scale * scale * sample.covariance(channel, channel);
        reading.values[axis] = scale * sample.value(channel) + sensor.offsets()[channel];
        reading.covariance[axis * axes + axis] = variance;
        if (Math.abs(reading.values[axis]) <= UfirFilter.MAX_READING
            && (!reading.varying || (variance >= 1e-60 && variance <= 1e60))) {
          reading.axes |= 1 << axis;
        } else {
          report(reading, axis, Verdict.INVALID);
        }
      }
    }
    if (reading.axes != 0) {
      inbox.note(reading);
      inbox.add(reading);
    }
  }

  @Override
  public void onReadings(int sender, ByteBuffer payload, int frameAge, boolean updated) {
    while (payload.hasRemaining() && plan.estimator().sharesReadings()) {
      Reading reading = new Reading(axes);
      if (!codec.read(payload, sender, reading)) {
        return;
      }
      reading.age += frameAge + (updated ? 1 : 0);
      if (reading.origin != plan.id()
          && inbox.note(reading)
          && plan.estimator().uses(plan.id(), reading.origin)
          && (reading.age <= 0 || plan.estimator().takesLateReadings())) {
        inbox.add(reading);
      }
    }
  }

  @Override
  public void onUpdate(long updateStep) {
    step = updateStep;
    acceptedAxes = 0;
    gate.judge(step, inbox.readings);
    inbox.clear();
  }

  @Override
  public void onReset() {
    inbox.clear();
    gate.reset();
    Arrays.fill(axisAges, 0);
  }

  /** Takes what the node published, from which it predicted the next readings. */
  public void onPublished(StepResult recorded) {
    System.arraycopy(recorded.estimate.state, 0, gate.lastState, 0, gate.lastState.length);
    Status status = recorded.estimate.status;
    int youngest =
        gate.lastAge == LegacyGate.NO_AGE ? Arrays.stream(axisAges).min().orElse(0) : gate.lastAge;
    // The estimate's age is not recorded. If an axis had no number, it was the age of that axis.
    gate.lastAge = status == Status.OK ? 0 : youngest + 1;
    boolean decided = false;
    for (int axis = 0; axis < axes; axis++) {
      boolean hasNumber = !Double.isNaN(recorded.values[axis]);
      axisAges[axis] = hasNumber && (acceptedAxes >> axis & 1) != 0 ? 0 : axisAges[axis] + 1;
      if (!hasNumber && (!decided || status == Status.STALE)) {
        gate.lastAge = countsAgeWithoutNumber ? axisAges[axis] : LegacyGate.NO_AGE;
        decided = true;
      }
    }
  }
}
