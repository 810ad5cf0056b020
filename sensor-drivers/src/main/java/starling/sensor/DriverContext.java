package starling.sensor;

import java.util.List;

/**
 * What a driver may know of the network while it reads its settings.
 *
 * @since 0.1.0
 */
public interface DriverContext {
  /** {@return the network's period} */
  long periodNanos();

  /** {@return the node's {@code position} in metres; empty if the file states none} */
  double[] position();

  /**
   * Configures a sensor that is part of another, from a table with its own {@code driver} key.
   *
   * @param part that table
   * @param channels the channels wanted of the part, in order
   * @return the part's set-up
   */
  SensorSetup configurePart(Settings part, List<String> channels);

  /**
   * Claims something that only one of a node's sensors may use, such as an address or a pin.
   *
   * @param resource its name for people to read, such as "address 0x44 on bus 1"
   * @return false if another sensor has claimed it
   */
  boolean claim(String resource);

  /**
   * Claims a GPIO pin. A clash with a sensor, the radio or a bus becomes a problem with the key.
   *
   * @param settings the sensor's table in the network file
   * @param key the key that names the pin
   * @param gpio the pin's GPIO (BCM) number
   */
  default void claimPin(Settings settings, String key, int gpio) {
    if (!claim("GPIO " + gpio)) {
      settings.problem(key, "GPIO " + gpio + " is already in use on this node: choose another pin");
    }
  }

  /**
   * Adds to what a chip asks of its I2C bus.
   *
   * @param bus the N of /dev/i2c-N
   * @param address the chip's 7-bit address
   * @param cyclesPerSecond the clock cycles that its transfers take
   * @param maxHertz the fastest clock that it allows; 0 if unknown, which counts as 100 kHz
   */
  default void useBus(int bus, int address, double cyclesPerSecond, int maxHertz) {}

  /**
   * Claims a pin that the kernel drives, and that the node itself therefore need not open.
   *
   * @param settings the sensor's table in the network file
   * @param key the key that names the pin
   * @param gpio the pin's GPIO (BCM) number
   */
  default void reservePin(Settings settings, String key, int gpio) {
    claimPin(settings, key, gpio);
  }

  /**
   * Asks {@code provision} for a device-tree overlay.
   *
   * @param overlay such as "w1-gpio,gpiopin=4"
   */
  default void needOverlay(String overlay) {}

  /**
   * Asks that the service may open a device file other than a claimed bus, such as a serial port.
   *
   * @param path of the device file
   */
  default void needDevice(String path) {}

  /**
   * {@return whether a channel may be an angle, whose values must not be averaged, as they wrap
   * round}
   *
   * @param channel the channel's name
   */
  default boolean mayBeAngle(String channel) {
    return false;
  }
}
