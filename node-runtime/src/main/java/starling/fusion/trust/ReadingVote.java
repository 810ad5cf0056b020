package starling.fusion.trust;

import starling.filter.Angles;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;

/**
 * Votes on the readings of estimators that send only information sums (H' R^-1 H and H' R^-1 y).
 * Each node's mean reading is recovered from those sums, and judged as if the node were one sensor.
 */
final class ReadingVote {
  final Trust trust;

  private final Subject subject;
  private final SensorSpec spec;
  private final Readings readings;
  private final Reading reading;

  ReadingVote(Subject subject, int capacity, Trust.Settings settings, boolean varying) {
    this.subject = subject;
    int axes = subject.axes().size();
    spec = SensorSpec.unlisted(new double[axes * axes], varying);
    trust = new Trust(subject, capacity, 0, settings, (of, axis, verdict) -> {});
    readings = new Readings(capacity, axes);
    reading = new Reading(axes);
  }

  /**
   * Judges the readings in the first {@code count} claims. {@code slots} gives each claim's {@link
   * NodeSlots} number.
   */
  void hold(long step, Claim[] claims, int[] slots, int count, Estimate last) {
    readings.clear();
    for (int i = 0; i < count; i++) {
      add(claims[i], slots[i], i);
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

  private void add(Claim claim, int slot, int place) {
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
      reading.origin = slot;
      reading.source = slot;
      // Nothing here is relayed, so the relay count is reused to hold the index of the claim.
      reading.relays = place;
      readings.add(reading);
    }
  }

  /** Forgets a slot's history, because the slot now belongs to another node. */
  void introduce(int slot) {
    trust.introduce(slot, spec);
  }
}
