package starling.sensor.bus;

/**
 * How many clock cycles transfers take on an I2C bus, and the clocks that chips allow.
 *
 * @since 0.1.0
 */
public final class BusTraffic {
  /** Standard mode, which every chip allows, and a Pi's default. */
  public static final int STANDARD_HERTZ = 100_000;

  /** Fast mode. */
  public static final int FAST_HERTZ = 400_000;

  private BusTraffic() {}

  /**
   * {@return the cycles of one transfer} It is a START, the address and each byte with its
   * acknowledge, and a STOP.
   *
   * @param bytes how many follow the address
   */
  public static int transfer(int bytes) {
    return 9 * (1 + bytes) + 2;
  }

  /**
   * {@return the cycles of a write, such as of a register's index, and then a read}
   *
   * @param written the number of bytes written
   * @param read the number of bytes read
   */
  public static int exchange(int written, int read) {
    return transfer(written) + transfer(read);
  }
}
