package starling.sensor.bus;

/**
 * One address on an I2C bus. Each call is a whole transfer, from START to STOP. There is no
 * combined register read: Sensirion's chips refuse a repeated START, and the others do not need it.
 *
 * @since 0.1.0
 */
public interface I2cDevice {
  /**
   * Sends bytes to the chip.
   *
   * @param data only read during the call
   * @param length how many to send, from the first
   * @return how the transfer ended
   */
  BusStatus write(byte[] data, int length);

  /**
   * Reads bytes from the chip.
   *
   * @param into receives them; they mean nothing unless the status is OK
   * @param length how many to read
   * @return how the transfer ended
   */
  BusStatus read(byte[] into, int length);
}
