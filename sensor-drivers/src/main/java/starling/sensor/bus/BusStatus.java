package starling.sensor.bus;

/**
 * How a transfer ended.
 *
 * @since 0.1.0
 */
public enum BusStatus {
  /** Every byte went through. */
  OK,
  /** Not acknowledged, or cut short. A busy chip and an absent one look the same. */
  NACK,
  /** The bus has no device file. */
  NO_BUS,
  /** This user may not open the bus. */
  NO_PERMISSION,
  /** A kernel driver owns the address. */
  ADDRESS_IN_USE,
  /** The native library cannot be loaded on this machine. */
  NO_LIBRARY,
  /** The kernel gave up waiting for the bus, because SDA or SCL is held low. */
  HUNG;

  /**
   * {@return the cause and the fix, for a person; empty for OK}
   *
   * @param bus the N of /dev/i2c-N
   * @param address the 7-bit address of the transfer
   */
  public String advice(int bus, int address) {
    return switch (this) {
      case OK -> "";
      case NACK ->
          "no answer at 0x%02X on I2C bus %d: check the chip's power, wiring and address"
              .formatted(address, bus);
      case NO_BUS ->
          ("I2C bus %1$d is not enabled (there is no /dev/i2c-%1$d): run \"sudo raspi-config nonint"
                  + " do_i2c 0\", or add \"dtparam=i2c_arm=on\" to /boot/firmware/config.txt and"
                  + " \"i2c-dev\" to /etc/modules; then reboot. A Pi's pins 3 and 5 are bus 1")
              .formatted(bus);
      case NO_PERMISSION ->
          ("no permission to use /dev/i2c-%d: run \"sudo usermod -aG i2c $USER\", then log out and"
                  + " in again")
              .formatted(bus);
      case ADDRESS_IN_USE ->
          ("a kernel driver owns 0x%02X on I2C bus %d: remove its dtoverlay line from"
                  + " /boot/firmware/config.txt and reboot")
              .formatted(address, bus);
      case NO_LIBRARY ->
          "Pi4J's native library does not load: it needs ARM Linux, and a java.io.tmpdir that is"
              + " writable and allows execution. Without a Pi, use --emulate";
      case HUNG ->
          ("I2C bus %d is hung, with SDA or SCL held low: look for a wet or pinched cable, or a"
                  + " chip with no supply; then power the chips off and on")
              .formatted(bus);
    };
  }
}
