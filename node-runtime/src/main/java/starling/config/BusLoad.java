package starling.config;

import starling.sensor.bus.BusTraffic;

/**
 * What a node's chips ask of one I2C bus.
 *
 * @param cyclesPerSecond the clock cycles that their transfers take
 * @param maxHertz the fastest clock that all of them allow
 */
public record BusLoad(int bus, double cyclesPerSecond, int maxHertz) {
  /** The kernel adds time of its own to each transfer, and chips must take turns. */
  private static final double MOST_SHARE = 0.5;

  /** The clock to set: 400 kHz where it is needed and allowed, as 100 kHz bears longer wires. */
  public int hertz() {
    boolean fast = isCrowded(BusTraffic.STANDARD_HERTZ) && maxHertz >= BusTraffic.FAST_HERTZ;
    return fast ? BusTraffic.FAST_HERTZ : BusTraffic.STANDARD_HERTZ;
  }

  /** Whether transfers would be late on a bus with this clock. */
  public boolean isCrowded(int clockHertz) {
    return cyclesPerSecond > MOST_SHARE * clockHertz;
  }

  /** The share of the time that the bus is busy, such as "79 % of 100 kHz". */
  public String describe(int clockHertz) {
    long percent = (long) Math.ceil(100 * cyclesPerSecond / clockHertz);
    return percent + " % of " + clockHertz / 1000 + " kHz";
  }
}
