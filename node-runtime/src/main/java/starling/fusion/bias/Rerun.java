package starling.fusion.bias;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import starling.fusion.Reading;
import starling.fusion.Readings;

/** Keeps a tracker's recent steps, and runs them again when a reading arrives late. */
final class Rerun {
  private final Tracker tracker;

  // A ring by step: its number, its readings, and the tracker as it was before them.
  private final long[] steps;
  private final Readings[] readings;
  private final DoubleBuffer[] before;
  private int newest;
  private int kept;
  private int oldestChanged;

  /** For readings up to {@code maxAge} steps late, from up to so many sensors. */
  Rerun(Tracker tracker, int maxAge, int sensors) {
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
    newest = (newest + 1) % steps.length;
    kept = Math.min(kept + 1, steps.length);
    steps[newest] = step;
    readings[newest].clear();
    oldestChanged = 0;
  }

  /** Files a reading under the step so many before the open one, if that is still kept. */
  void add(Reading reading, int age) {
    if (age >= kept) {
      return;
    }
    oldestChanged = Math.max(oldestChanged, age);
    Readings list = readings[slot(age)];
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

  /** Brings the tracker to the end of the open step. Call it once in each step. */
  void settle() {
    if (oldestChanged > 0) {
      tracker.restore(before[slot(oldestChanged)]);
    }
    for (int age = oldestChanged; age >= 0; age--) {
      int slot = slot(age);
      if (before.length > 0) {
        tracker.save(before[slot]);
      }
      readings[slot].sort();
      tracker.step(steps[slot], readings[slot]);
    }
  }

  void reset() {
    kept = 0;
    tracker.reset();
  }

  private int slot(int age) {
    return Math.floorMod(newest - age, steps.length);
  }
}
