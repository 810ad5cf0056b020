package starling.replay.log;

import java.util.Set;
import java.util.function.Consumer;
import starling.table.Row;

/** One way of reading the time of each row. Every row is observed, then doubts are settled. */
interface Times {
  /** Reads the times of one walk through the file, which may depend on the rows before. */
  @FunctionalInterface
  interface Cursor {
    /** The row's time, or {@link Stamp#NONE} if it has none that can be read. */
    long nanos(Row row, int node);
  }

  void observe(Row row);

  /** Decides what the observed rows left open, or refuses. */
  void settle(Consumer<String> notes);

  /** Starts a walk over rows of this many nodes. */
  Cursor cursor(int nodes);

  /** The flags that have a say in how these times are read. */
  default Set<String> flagsUsed() {
    return Set.of();
  }

  TimeStyle style();

  /** The row's time as written. */
  String text(Row row);

  /** How the times were read, for the user. */
  String description();
}
