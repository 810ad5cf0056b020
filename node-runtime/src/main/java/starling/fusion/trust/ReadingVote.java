package starling.fusion.trust;

import java.util.Arrays;
import starling.filter.Angles;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;

/**
 * Some estimators send no readings, only their information, from which each node's mean reading can
 * be recovered. This judges those like any sensors' readings, with one sensor for each node.
 */
final class ReadingVote {
  final Trust trust;

  private final Subject subject;
  private final SensorSpec spec;
  private final int[] nodes;
  private final long[] lastHeard;
  private final Readings readings;
  private final Reading reading;
  private int known;
  private long now;

  ReadingVote(Subject subject, int capacity, Trust.Settings settings, boolean varying) {
    this.subject = subject;
    int axes = subject.axes().size();
    spec = SensorSpec.unlisted(new double[axes * axes], varying);
    trust = new Trust(subject, capacity, 0, settings, (of, axis, verdict) -> {});
    nodes = new int[capacity];
    lastHeard = new long[capacity];
    readings = new Readings(capacity, axes);
    reading = new Reading(axes);
  }

  /** Rules on the readings in the first {@code count} claims, which come from these senders. */
  void hold(long step, Claim[] claims, int[] senders, int count, Estimate last) {
    now++;
    readings.clear();
    for (int i = 0; i < count; i++) {
      add(claims[i], senders[i], i);
    }
    trust.apply(step, readings, last);
    for (int r = 0; r < readings.size(); r++) {
      Reading passed = readings.get(r);
      Claim claim = claims[passed.relays];
      claim.rejectedReadings &= ~passed.axes;
      for (int axis = 0; axis < claim.readings.length; axis++) {
        if (passed.has(axis)) {
          double shift = passed.values[axis] - claim.readings[axis];
          claim.readingShifts[axis] = subject.isAngle(axis) ? Angles.unwrap(shift, 0) : shift;
          claim.readingDiscounts[axis] = passed.variance(axis) / claim.readingVariances[axis];
        }
      }
    }
  }

  private void add(Claim claim, int node, int place) {
    int axes = claim.readings.length;
    reading.axes = 0;
    for (int axis = 0; axis < axes; axis++) {
      if (!Double.isNaN(claim.readings[axis])) {
        reading.axes |= 1 << axis;
        reading.values[axis] = claim.readings[axis];
        reading.covariance[axis * axes + axis] = claim.readingVariances[axis];
      }
    }
    claim.rejectedReadings = reading.axes;
    if (reading.axes != 0) {
      reading.origin = node;
      reading.source = introduce(node);
      // Nothing here is relayed, so this field is free to lead back to the claim.
      reading.relays = place;
      readings.add(reading);
    }
  }

  /** A new node takes the place of the one that has been silent longest, if there is no other. */
  private int introduce(int node) {
    int source = sourceOf(node);
    if (source < 0) {
      source = known < nodes.length ? known++ : longestSilent();
      nodes[source] = node;
      trust.introduce(source, spec);
    }
    lastHeard[source] = now;
    return source;
  }

  private int longestSilent() {
    int oldest = 0;
    for (int i = 1; i < known; i++) {
      oldest = lastHeard[i] < lastHeard[oldest] ? i : oldest;
    }
    return oldest;
  }

  /** A node's source number; -1 if it has sent no reading. */
  int sourceOf(int node) {
    int source = known - 1;
    while (source >= 0 && nodes[source] != node) {
      source--;
    }
    return source;
  }

  void reset() {
    trust.reset();
    Arrays.fill(lastHeard, 0);
  }
}
