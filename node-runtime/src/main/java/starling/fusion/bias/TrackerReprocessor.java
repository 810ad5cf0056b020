package starling.fusion.bias;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import starling.filter.kalman.Reprocessor;
import starling.fusion.Reading;
import starling.fusion.Readings;

/** Drives a {@link Tracker} on readings that may be late, kept as they came. */
final class TrackerReprocessor extends Reprocessor {
  private final Tracker tracker;

  // By slot: the step, its readings, and the tracker as it was before them.
  private final long[] steps;
  private final Readings[] readings;
  private final DoubleBuffer[] before;

  /** For readings up to {@code maxAge} steps late, from up to so many sensors. */
  TrackerReprocessor(Tracker tracker, int maxAge, int sensors) {
    super(maxAge);
    this.tracker = tracker;
    int axes = tracker.stack.dynamics.subject().axes().size();
    steps = new long[maxAge + 1];
    readings = new Readings[steps.length];
    Arrays.setAll(readings, i -> new Readings(sensors, axes));
    before = new DoubleBuffer[maxAge == 0 ? 0 : steps.length];
    Arrays.setAll(before, i -> DoubleBuffer.allocate(tracker.savedSize()));
  }

  /** Opens the next step. */
  void open(long step) {
    advance();
    steps[slot(0)] = step;
  }

  /** Files a reading under the step so many before the open one, if that is still kept. */
  void add(Reading reading, int age) {
    int slot = slotToChange(age);
    if (slot < 0) {
      return;
    }
    Readings list = readings[slot];
    for (int i = 0; i < list.size() && age > 0; i++) {
      if (list.get(i).origin == reading.origin && list.get(i).sensor == reading.sensor) {
        merge(reading, list.get(i));
        return;
      }
    }
    Reading copy = list.add(reading);
    if (copy == null) {
      tracker.noteFallback();
    } else {
      copy.age = 0;
    }
  }

  /** The trust layer releases each axis that it has held as a reading of its own. */
  private static void merge(Reading part, Reading whole) {
    int axes = part.values.length;
    for (int axis = 0; axis < axes; axis++) {
      if (part.has(axis) && !whole.has(axis)) {
        whole.axes |= 1 << axis;
        whole.values[axis] = part.values[axis];
        for (int other = 0; other < axes && whole.varying; other++) {
          double entry = other == axis ? part.variance(axis) : 0;
          whole.covariance[axis * axes + other] = entry;
          whole.covariance[other * axes + axis] = entry;
        }
      }
    }
  }

  @Override
  protected void clear(int slot) {
    readings[slot].clear();
  }

  @Override
  protected void save(int slot) {
    tracker.save(before[slot]);
  }

  @Override
  protected void restore(int slot) {
    tracker.restore(before[slot]);
  }

  /** A tracker predicts within its step, since its start depends on that step's readings. */
  @Override
  protected void predict() {}

  @Override
  protected void update(int slot) {
    readings[slot].sort();
    tracker.step(steps[slot], readings[slot]);
  }
}
