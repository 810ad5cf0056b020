package starling.sensor;

/**
 * A source of readings, as a state machine polled by the node's thread. No method blocks, throws
 * for a fault of the outside world, or allocates. Times are on the monotonic clock.
 */
public interface Sensor {
  /** What {@link #poll} returns when there is nothing to wait for. */
  long NEVER = Long.MAX_VALUE;

  /** Does the work that is due, and returns when to call again. Calling early is harmless. */
  default long poll(long nowNanos) {
    return NEVER;
  }

  /**
   * Hands over what was measured since the last call. Called once at the start of each step.
   *
   * @param out arrives cleared; a channel with nothing new is left alone
   */
  void sample(long step, long nowNanos, Sample out);

  /** The sensor's present condition. */
  default Health health() {
    return Health.OK;
  }

  /**
   * What is wrong, and what to do about it; empty when nothing is. The node logs it when it
   * changes. The same object is returned for as long as the problem lasts.
   */
  default String problem() {
    return "";
  }

  /** How often something has happened since the sensor was opened. */
  default long count(SensorCounter counter) {
    return 0;
  }
}
