package starling.telemetry.recorder.legacy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import starling.fusion.Reading;
import starling.fusion.SensorSpec;
import starling.node.NodePlan;

/** How a node that wrote version 1 numbered its sources, and dropped repeated readings. */
final class LegacyInbox {
  /** The readings that wait for the next update. */
  final List<Reading> readings = new ArrayList<>();

  final int capacity;
  final int ownSources;

  // By source.
  final int[] keys;
  final long[] lastHeard;

  /** For each source, a ring of the updates for whose step it has given a reading; else -1. */
  final long[] seenSteps;

  int sourceCount;
  long nextUpdate;

  private final NodePlan plan;
  private final LegacyGate gate;

  LegacyInbox(NodePlan plan, LegacyGate gate) {
    this.plan = plan;
    this.gate = gate;
    keys = new int[gate.trusted.length];
    lastHeard = new long[keys.length];
    seenSteps = new long[keys.length * gate.ringSteps];
    capacity = keys.length * (2 * plan.batch() + (plan.hops() > 1 ? 4 : 2)) + 2 * gate.axes;
    nextUpdate = gate.ringSteps;
    ownSources = plan.sensors().size();
    while (sourceCount < ownSources) {
      introduce(sourceCount, key(plan.id(), sourceCount), plan.sensors().get(sourceCount).spec());
      sourceCount++;
    }
  }

  static int key(int node, int sensor) {
    return node << 8 | sensor;
  }

  /** Fills in a reading's source and noise; false if it is a repeat, or cannot be kept. */
  boolean note(Reading reading) {
    if (reading.age >= gate.ringSteps) {
      return false;
    }
    SensorSpec spec = describe(reading);
    reading.source = source(key(reading.origin, reading.sensor), spec);
    long step = nextUpdate - reading.age;
    int at = reading.source * gate.ringSteps + (int) (step % gate.ringSteps);
    if (reading.source < 0 || seenSteps[at] == step) {
      return false;
    }
    seenSteps[at] = step;
    lastHeard[reading.source] = nextUpdate;
    return true;
  }

  /** Fills in what the network file says of a reading's sensor. */
  SensorSpec describe(Reading reading) {
    SensorSpec spec = plan.roster().find(reading.origin, reading.sensor, reading.axes);
    reading.describe(spec);
    return spec;
  }

  void add(Reading reading) {
    if (readings.size() < capacity) {
      readings.add(reading);
    }
  }

  void clear() {
    readings.clear();
    nextUpdate++;
  }

  private int source(int key, SensorSpec spec) {
    for (int i = 0; i < sourceCount; i++) {
      if (keys[i] == key) {
        return i;
      }
    }
    if (sourceCount < keys.length) {
      return introduce(sourceCount++, key, spec);
    }
    for (int i = ownSources; i < sourceCount; i++) {
      if (nextUpdate - lastHeard[i] > gate.ringSteps) {
        return introduce(i, key, spec);
      }
    }
    return -1;
  }

  private int introduce(int source, int key, SensorSpec spec) {
    keys[source] = key;
    Arrays.fill(seenSteps, source * gate.ringSteps, (source + 1) * gate.ringSteps, -1);
    gate.introduce(source, spec);
    return source;
  }
}
