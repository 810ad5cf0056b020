package starling.telemetry;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The latest rows of numbers from one thread, for any others to read. The writer never waits: it
 * overwrites the oldest row, and a reader finds out after copying whether that has happened to it.
 */
final class RowRing {
  private final int slots;
  private final int width;
  private final AtomicLongArray cells;
  private final AtomicLong count = new AtomicLong();

  RowRing(int rows, int width) {
    // One more, for the row that is being written.
    slots = rows + 1;
    this.width = width;
    cells = new AtomicLongArray(slots * width);
  }

  /** A row of the right width, to fill or to read into. */
  long[] newRow() {
    return new long[width];
  }

  void add(long[] row) {
    int start = (int) (count.get() % slots) * width;
    for (int i = 0; i < width; i++) {
      cells.set(start + i, row[i]);
    }
    count.incrementAndGet();
  }

  /** How many rows were ever added, which is the number that the next will have. */
  long count() {
    return count.get();
  }

  /** The number of the oldest row that is still held. */
  long oldest() {
    return Math.max(0, count.get() - slots + 1);
  }

  /** A copy of the last row, of which there must be one. */
  long[] latest() {
    long[] copy = newRow();
    while (!read(count.get() - 1, copy)) {
      // Only a writer that goes round the ring during one copy can bring this about.
      Thread.onSpinWait();
    }
    return copy;
  }

  /** Copies a row; false if it is not there yet, or no longer. */
  boolean read(long number, long[] row) {
    if (number < 0 || number >= count.get()) {
      return false;
    }
    int start = (int) (number % slots) * width;
    for (int i = 0; i < width; i++) {
      row[i] = cells.get(start + i);
    }
    return number >= oldest();
  }
}
