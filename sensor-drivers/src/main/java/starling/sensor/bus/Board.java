package starling.sensor.bus;

import org.jspecify.annotations.Nullable;

/** A node's I2C buses and pins. Sensors ask for them while opening; one thread then uses each. */
public interface Board extends AutoCloseable {
  /** The chip at a 7-bit address. Never fails: what is wrong shows in each transfer's status. */
  I2cDevice i2c(int bus, int address);

  /** The output with this GPIO (BCM) number. It is left alone until first set. */
  OutputPin output(int gpio);

  /**
   * The monotonic clock that the chips live by. A wait is counted from the end of the transfer that
   * began it, which can be well after the time at which the node's loop woke.
   */
  long nowNanos();

  /** Where the sensors of this board keep what they have in common. */
  SharedParts shared();

  /** The thread for a bus's transfers; null if the caller makes them, as on simulated time. */
  default @Nullable BusThread thread(int bus) {
    return null;
  }

  @Override
  void close();
}
