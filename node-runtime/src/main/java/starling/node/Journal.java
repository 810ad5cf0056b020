package starling.node;

import org.jspecify.annotations.Nullable;
import starling.fusion.Reading;
import starling.fusion.trust.Verdict;

/** A node's counters and its line to the listener, shared by the node's parts. */
final class Journal {
  /** A fault that goes on is logged when it starts, and again only after so long a pause. */
  private static final int QUIET_STEPS = 300;

  final NodeListener listener;
  InputLog inputLog = new InputLog() {};
  @Nullable ArrivalCheck arrivals;
  private final NodePlan plan;
  private final long[] counts = new long[NodeCounter.values().length];
  private final long[] quietUntil;
  private long step;

  Journal(NodePlan plan, NodeListener listener) {
    this.plan = plan;
    this.listener = listener;
    quietUntil = new long[NodeEvent.values().length * Math.max(1, plan.sensors().size())];
  }

  void startStep(long newStep) {
    step = newStep;
  }

  void count(NodeCounter counter) {
    counts[counter.ordinal()]++;
  }

  void count(NodeCounter counter, long times) {
    counts[counter.ordinal()] += times;
  }

  long total(NodeCounter counter) {
    return counts[counter.ordinal()];
  }

  void event(NodeEvent event, int subject, long detail, String text) {
    listener.onEvent(event, subject, detail, text);
  }

  void problem(boolean started, int key, long agoNanos, String text) {
    event(started ? NodeEvent.PROBLEM_STARTED : NodeEvent.PROBLEM_ENDED, key, agoNanos, text);
  }

  /** Logs an event of one of the node's sensors, or of the node (0), unless it is going on. */
  void recurring(NodeEvent event, int sensor, long detail, String text) {
    int at = event.ordinal() * Math.max(1, plan.sensors().size()) + sensor;
    long steps = total(NodeCounter.STEPS);
    if (steps >= quietUntil[at]) {
      event(event, sensor, detail, text);
    }
    quietUntil[at] = steps + QUIET_STEPS;
  }

  void verdict(Reading reading, int axis, Verdict verdict) {
    switch (verdict) {
      case INVALID -> count(NodeCounter.INVALID_VALUES);
      case OUTVOTED -> count(NodeCounter.OUTVOTED_VALUES);
      case DROPPED -> count(NodeCounter.SPIKES);
      case ACCEPTED, HELD, RELEASED -> {}
    }
    if (arrivals != null && verdict != Verdict.INVALID) {
      arrivals.note(reading.origin, reading.sensor, axis);
    }
    if (reading.origin != plan.id()) {
      listener.onHeard(
          step - reading.age, reading.origin, reading.sensor, axis, reading.values[axis], verdict);
      return;
    }
    listener.onReading(step - reading.age, reading.sensor, axis, reading.values[axis], verdict);
    if (verdict == Verdict.OUTVOTED || verdict == Verdict.INVALID) {
      NodeEvent event =
          verdict == Verdict.OUTVOTED ? NodeEvent.SENSOR_OUTVOTED : NodeEvent.SENSOR_INVALID;
      recurring(event, reading.sensor, 0, plan.subject().axes().get(axis));
    }
  }
}
