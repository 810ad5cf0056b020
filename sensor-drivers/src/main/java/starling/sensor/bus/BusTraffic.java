package starling.sensor.bus;

/** How many clock cycles transfers take on an I2C bus, and the clocks that chips allow. */
public final class BusTraffic {
  /** Standard mode, which every chip allows, and a Pi's default. */
  public static final int STANDARD_HERTZ = 100_000;

  /** Fast mode. */
  public static final int FAST_HERTZ = 400_000;

  private BusTraffic() {}

  /** One transfer: a START, the address and each byte with its acknowledge, and a STOP. */
  public static int transfer(int bytes) {
    return 9 * (1 + bytes) + 2;
  }

  /** A write of so many bytes, such as a register's index, and then a read. */
  public static int exchange(int written, int read) {
    return transfer(written) + transfer(read);
  }
}
