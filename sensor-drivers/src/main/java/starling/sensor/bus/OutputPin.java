package starling.sensor.bus;

/** A GPIO output. */
@FunctionalInterface
public interface OutputPin {
  /** Drives the pin; false if it cannot be had, in which case a later call tries again. */
  boolean set(boolean high);

  /** Why the last {@link #set} failed, and the fix; empty if that is not known. */
  default String problem() {
    return "";
  }
}
