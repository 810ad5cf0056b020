package starling.sensor.bus;

/**
 * A GPIO output.
 *
 * @since 0.1.0
 */
@FunctionalInterface
public interface OutputPin {
  /**
   * Drives the pin.
   *
   * @param high the level
   * @return false if the pin cannot be had, in which case a later call tries again
   */
  boolean set(boolean high);

  /** {@return why the last {@link #set} failed, and the fix; empty if that is not known} */
  default String problem() {
    return "";
  }
}
