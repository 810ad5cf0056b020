package starling.sensor;

import java.util.concurrent.atomic.AtomicLongArray;
import starling.sensor.bus.Board;

/** What a node lends to its sensors. All the sensors of a node get the same context. */
public interface SensorContext {
  /** The node's buses and pins. */
  Board board();

  /**
   * Numbers that outlive a restart: zeros at first, later as last saved. Call it while opening.
   * Another thread saves changes, within about a minute and at a clean stop.
   */
  AtomicLongArray memory(String name, int length);

  /** The best guess at UTC, for judging the age of what was stored. It may jump either way. */
  long utcMillis();
}
