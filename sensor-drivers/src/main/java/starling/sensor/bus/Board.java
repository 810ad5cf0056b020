package starling.sensor.bus;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A node's I2C buses and pins. Sensors ask for them while opening; one thread then uses each.
 *
 * @since 0.1.0
 */
public interface Board extends AutoCloseable {
  /**
   * {@return the chip at an address} This never fails: what is wrong shows in each transfer's
   * status.
   *
   * @param bus the N of /dev/i2c-N
   * @param address of 7 bits
   */
  I2cDevice i2c(int bus, int address);

  /**
   * {@return an output pin} It is left alone until first set.
   *
   * @param gpio the pin's GPIO (BCM) number
   */
  OutputPin output(int gpio);

  /**
   * {@return the monotonic clock that the chips live by} A wait is counted from the end of the
   * transfer that began it, which can be well after the time at which the node's loop woke.
   */
  long nowNanos();

  /** {@return where the sensors of this board keep what they have in common} */
  SharedParts shared();

  /** The thread for a bus's transfers; null if the caller makes them, as on simulated time. */
  @ApiStatus.Internal
  default @Nullable BusThread thread(int bus) {
    return null;
  }

  @Override
  void close();
}
