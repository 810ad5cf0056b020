package starling.node;

import java.util.Arrays;
import starling.fusion.Reading;
import starling.fusion.trust.Verdict;
import starling.sensor.Health;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;

/** A node's own sensors: polls them, calibrates their values and reports their faults. */
final class OwnSensors {
  private final SensorPlan[] plans;
  private final Sensor[] sensors;
  private final Sample[] samples;
  private final String[] problems;
  private final Journal journal;
  private final int axisCount;

  OwnSensors(NodePlan plan, SensorContext context, Journal journal) {
    this.journal = journal;
    axisCount = plan.subject().axes().size();
    plans = plan.sensors().toArray(SensorPlan[]::new);
    sensors = Arrays.stream(plans).map(own -> own.setup().open(context)).toArray(Sensor[]::new);
    samples = Arrays.stream(plans).map(own -> new Sample(own.axes().length)).toArray(Sample[]::new);
    problems = new String[plans.length];
    Arrays.fill(problems, "");
  }

  int count() {
    return sensors.length;
  }

  Sensor get(int index) {
    return sensors[index];
  }

  /** Polls each sensor, and returns the earliest time at which one wants it again. */
  long poll(long nowNanos) {
    long wakeNanos = Sensor.NEVER;
    for (Sensor sensor : sensors) {
      wakeNanos = Math.min(wakeNanos, sensor.poll(nowNanos));
    }
    return wakeNanos;
  }

  /** Takes one sensor's reading of this step; false if it has no usable value. */
  boolean read(int index, long step, long nowNanos, Reading out) {
    SensorPlan plan = plans[index];
    Sample sample = samples[index];
    sample.clear();
    sensors[index].sample(step, nowNanos, sample);
    journal.inputLog.onSample(step, index, sample);
    reportHealth(index);
    out.origin = plan.spec().node();
    out.sensor = index;
    out.age = 0;
    out.axes = 0;
    out.varying = plan.spec().varying();
    if (out.varying) {
      copyCovariance(plan, sample, out);
    }
    for (int channel = 0; channel < plan.axes().length; channel++) {
      if (!sample.has(channel)) {
        continue;
      }
      int axis = plan.axes()[channel];
      out.values[axis] = plan.scales()[channel] * sample.value(channel) + plan.offsets()[channel];
      if (ReadingCodec.isUsable(out.values[axis])
          && (!out.varying || ReadingCodec.isUsableVariance(out.variance(axis)))) {
        out.axes |= 1 << axis;
      } else {
        journal.verdict(out, axis, Verdict.INVALID);
      }
    }
    return out.axes != 0;
  }

  private void copyCovariance(SensorPlan plan, Sample sample, Reading out) {
    int[] axes = plan.axes();
    for (int i = 0; i < axes.length; i++) {
      for (int j = 0; j < axes.length; j++) {
        out.covariance[axes[i] * axisCount + axes[j]] =
            plan.scales()[i] * plan.scales()[j] * sample.covariance(i, j);
      }
    }
  }

  private void reportHealth(int index) {
    String problem = sensors[index].problem();
    if (problem.equals(problems[index])) {
      return;
    }
    if (!problem.isEmpty()) {
      problems[index] = problem;
      journal.event(NodeEvent.SENSOR_PROBLEM, index, 0, problem);
    } else if (sensors[index].health() == Health.OK) {
      problems[index] = problem;
      journal.event(NodeEvent.SENSOR_RECOVERED, index, 0, "");
    }
  }
}
