package starling.sensor;

import java.util.concurrent.atomic.AtomicLongArray;
import starling.sensor.bus.Board;

/**
 * What a node lends to its sensors. All the sensors of a node get the same context.
 *
 * @since 0.1.0
 */
public interface SensorContext {
  /** {@return the node's buses and pins} */
  Board board();

  /**
   * {@return numbers that outlive a restart: zeros at first, later as last saved} Call it while
   * opening. Another thread saves changes, within about a minute and at a clean stop.
   *
   * @param name tells them from other sensors' numbers on this node
   * @param length how many there are
   */
  AtomicLongArray memory(String name, int length);

  /**
   * {@return the best guess at UTC, for judging the age of what was stored} It may jump either way.
   */
  long utcMillis();
}
