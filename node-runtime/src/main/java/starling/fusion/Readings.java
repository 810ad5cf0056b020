package starling.fusion;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The readings at hand in one step, on time or late: a bounded list of reused records. */
public final class Readings {
  private final Reading[] items;
  private final int[] origins;
  private int size;

  /** An empty list. */
  public Readings(int capacity, int axisCount) {
    items = new Reading[capacity];
    Arrays.setAll(items, i -> new Reading(axisCount));
    origins = new int[capacity];
  }

  /** How many readings there are. */
  public int size() {
    return size;
  }

  /** One of them. */
  public Reading get(int index) {
    return items[index];
  }

  /** Appends a copy of a reading and returns the copy; null if the list is full. */
  public @Nullable Reading add(Reading reading) {
    if (size == items.length) {
      return null;
    }
    items[size].set(reading);
    return items[size++];
  }

  /** Empties the list. */
  public void clear() {
    size = 0;
  }

  /** Removes the first {@code count} readings. */
  public void removeFirst(int count) {
    for (int i = count; i < size; i++) {
      swap(i - count, i);
    }
    size -= count;
  }

  /** Removes the readings that have no axis left. */
  public void removeEmpty() {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (items[i].axes != 0) {
        swap(kept++, i);
      }
    }
    size = kept;
  }

  /** Puts the oldest first, then orders by sensor, so that the order of arrival leaves no trace. */
  public void sort() {
    for (int i = 1; i < size; i++) {
      for (int j = i; j > 0 && rank(items[j]) < rank(items[j - 1]); j--) {
        swap(j, j - 1);
      }
    }
  }

  /** How many different nodes the readings come from. */
  public int sources() {
    return sources(-1);
  }

  /** The same for the readings that have any of the axes in a mask. */
  public int sources(int axes) {
    int count = 0;
    for (int i = 0; i < size; i++) {
      if ((items[i].axes & axes) == 0) {
        continue;
      }
      int at = count - 1;
      while (at >= 0 && origins[at] != items[i].origin) {
        at--;
      }
      if (at < 0) {
        origins[count++] = items[i].origin;
      }
    }
    return count;
  }

  private static long rank(Reading reading) {
    return ((long) -reading.age << 32) + ((long) reading.origin << 8) + reading.sensor;
  }

  private void swap(int first, int second) {
    Reading held = items[first];
    items[first] = items[second];
    items[second] = held;
  }
}
