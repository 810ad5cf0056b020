package starling.node;

import java.util.Arrays;
import starling.fusion.LearntStateCodec;
import starling.fusion.NodeSpec;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;
import starling.fusion.trust.Trust;

/**
 * Collects the readings for the next update, each exactly once however many routes bring it. It
 * counts steps by itself, so that a jump of network time does not make new readings look like
 * repeats.
 */
final class ReadingInbox {
  final Readings readings;

  private final Roster roster;
  private final Trust trust;
  private final Journal journal;
  private final int steps;
  private final int[] keys;
  private final long[] lastHeard;
  private final int ownSources;
  private int sourceCount;

  // The offsets learnt before this boot, by sensor and axis, kept until that sensor is heard again.
  private final int[] knownKeys;
  private final double[][] formerOffsets;

  // To recognise repeats: for each source, a ring of the steps whose readings have come, and the
  // most relays that any copy of each had left.
  private final long[] seenSteps;
  private final byte[] seenRelays;
  private long nextUpdate;

  ReadingInbox(NodePlan plan, Trust trust, Journal journal) {
    NodeSpec nodeSpec = plan.nodeSpec();
    this.trust = trust;
    this.journal = journal;
    roster = plan.roster();
    readings = new Readings(plan.readingCapacity(), plan.subject().axes().size());
    steps = nodeSpec.maxAge() + 1;
    keys = new int[nodeSpec.maxSources()];
    lastHeard = new long[keys.length];
    seenSteps = new long[keys.length * steps];
    seenRelays = new byte[seenSteps.length];
    nextUpdate = steps;
    knownKeys =
        plan.knownSensors().stream()
            .mapToInt(each -> Roster.key(each.node(), each.index()))
            .toArray();
    formerOffsets = new double[knownKeys.length][plan.subject().axes().size()];
    // A node's own sensors come first, so that no number of neighbours can crowd them out.
    for (SensorPlan sensor : plan.sensors()) {
      introduce(sourceCount++, Roster.key(plan.id(), sensor.spec().index()), sensor.spec());
    }
    ownSources = sourceCount;
  }

  /** What {@link #note} found. */
  enum Novelty {
    NEW,
    /** A repeat with more relays left than any earlier copy, so it is relayed but not used. */
    GOES_FURTHER,
    NONE
  }

  /** Notes a reading whose age is as of the next update, and fills in its source and noise. */
  Novelty note(Reading reading) {
    if (reading.age >= steps) {
      journal.count(NodeCounter.EXPIRED_READINGS);
      return Novelty.NONE;
    }
    SensorSpec spec = roster.find(reading.origin, reading.sensor, reading.axes);
    reading.source = source(Roster.key(reading.origin, reading.sensor), spec);
    if (reading.source < 0) {
      journal.count(NodeCounter.OVERFLOWED_READINGS);
      return Novelty.NONE;
    }
    assert reading.age >= 0 : "a reading from the future would overwrite a slot of the ring";
    long step = nextUpdate - reading.age;
    int at = reading.source * steps + (int) (step % steps);
    boolean repeated = seenSteps[at] == step;
    if (repeated) {
      journal.count(NodeCounter.REPEATED_READINGS);
      if (reading.relays <= seenRelays[at]) {
        return Novelty.NONE;
      }
    }
    seenSteps[at] = step;
    seenRelays[at] = (byte) reading.relays;
    lastHeard[reading.source] = nextUpdate;
    reading.describe(spec);
    return repeated ? Novelty.GOES_FURTHER : Novelty.NEW;
  }

  /** Keeps a reading, found {@link Novelty#NEW}, for the next update. */
  void add(Reading reading) {
    if (readings.add(reading) == null) {
      journal.count(NodeCounter.OVERFLOWED_READINGS);
    }
  }

  /** The update has taken the readings. */
  void clear() {
    readings.clear();
    nextUpdate++;
  }

  /** The source number of the sensor that a notice names; -1 if there is no room for it. */
  int sourceOf(Reading notice) {
    SensorSpec spec = roster.find(notice.origin, notice.sensor, notice.axes);
    return source(Roster.key(notice.origin, notice.sensor), spec);
  }

  int sourceCount() {
    return sourceCount;
  }

  /** The id of a source's node. */
  int node(int source) {
    return keys[source] >> Byte.SIZE;
  }

  /** A source's place among its node's sensors. */
  int sensor(int source) {
    return keys[source] & 0xFF;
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
      if (nextUpdate - lastHeard[i] > steps) {
        return introduce(i, key, spec);
      }
    }
    return -1;
  }

  private int introduce(int source, int key, SensorSpec spec) {
    keys[source] = key;
    lastHeard[source] = nextUpdate;
    Arrays.fill(seenSteps, source * steps, (source + 1) * steps, -1);
    trust.introduce(source, spec);
    recallOffsets(source);
    return source;
  }

  private void recallOffsets(int source) {
    int known = indexOf(keys[source], knownKeys, knownKeys.length);
    for (int axis = 0; known >= 0 && axis < formerOffsets[known].length; axis++) {
      trust.recallOffset(source, axis, formerOffsets[known][axis]);
    }
  }

  /** Saves or restores the offsets of one of {@link NodePlan#knownSensors}. */
  void keepOffsets(int known, LearntStateCodec codec) {
    int source = indexOf(knownKeys[known], keys, sourceCount);
    double[] former = formerOffsets[known];
    for (int axis = 0; axis < former.length; axis++) {
      double present = source < 0 ? Double.NaN : trust.settledOffset(source, axis);
      double kept = codec.keep(Double.isNaN(present) ? former[axis] : present);
      former[axis] = codec.restoring() ? kept : former[axis];
    }
    if (source >= 0) {
      recallOffsets(source);
    }
  }

  private static int indexOf(int key, int[] among, int count) {
    for (int i = 0; i < count; i++) {
      if (among[i] == key) {
        return i;
      }
    }
    return -1;
  }
}
