package starling.sensor;

/**
 * A source of readings, as a state machine polled by the node's thread. No method blocks, throws
 * for a fault of the outside world, or allocates. Times are on the monotonic clock.
 *
 * @since 0.1.0
 */
public interface Sensor {
  /** What {@link #poll} returns when there is nothing to wait for. */
  long NEVER = Long.MAX_VALUE;

  /**
   * Does the work that is due. Calling early is harmless.
   *
   * @param nowNanos the present time
   * @return when to call again, or {@link #NEVER}
   */
  default long poll(long nowNanos) {
    return NEVER;
  }

  /**
   * Hands over what was measured since the last call. Called once at the start of each step.
   *
   * @param step the number of the step that begins
   * @param nowNanos the present time
   * @param out arrives cleared; a channel with nothing new is left alone
   */
  void sample(long step, long nowNanos, Sample out);

  /** {@return the sensor's present condition} */
  default Health health() {
    return Health.OK;
  }

  /**
   * {@return what is wrong, and what to do about it; empty when nothing is} The node logs it when
   * it changes. The same object is returned for as long as the problem lasts.
   */
  default String problem() {
    return "";
  }

  /**
   * {@return how often something has happened since the sensor was opened}
   *
   * @param counter what is counted
   */
  default long count(SensorCounter counter) {
    return 0;
  }
}
