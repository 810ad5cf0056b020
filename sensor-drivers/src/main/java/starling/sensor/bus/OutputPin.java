package starling.sensor.bus;

/** A GPIO output. */
@FunctionalInterface
public interface OutputPin {
  /** Drives the pin; false if it cannot be had, in which case a later call tries again. */
  boolean set(boolean high);
}
