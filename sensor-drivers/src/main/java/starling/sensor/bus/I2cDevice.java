package starling.sensor.bus;

/**
 * One address on an I2C bus. Each call is a whole transfer, from START to STOP. There is no
 * combined register read: Sensirion's chips refuse a repeated START, and the others do not need it.
 */
public interface I2cDevice {
  /** Sends the first {@code length} bytes. */
  BusStatus write(byte[] data, int length);

  /** Fills the first {@code length} bytes, which mean nothing unless the status is OK. */
  BusStatus read(byte[] into, int length);
}
