package starling.radio.lora;

import java.util.Locale;

/** The LoRa transceivers that have a driver. */
public enum Chip {
  /** Also sold as the RFM95, on which only the PA_BOOST pin reaches the antenna. */
  SX1276(2, 20),
  SX1262(-9, 22);

  private final int minPowerDbm;
  private final int maxPowerDbm;

  Chip(int minPowerDbm, int maxPowerDbm) {
    this.minPowerDbm = minPowerDbm;
    this.maxPowerDbm = maxPowerDbm;
  }

  /** The name in a network file. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The lowest output. */
  public int minPowerDbm() {
    return minPowerDbm;
  }

  /** The highest output. */
  public int maxPowerDbm() {
    return maxPowerDbm;
  }

  /** The share of the time for which the chip's amplifier may run at this output. */
  public double dutyCycle(int powerDbm) {
    return this == SX1276 && powerDbm > 17 ? 0.01 : 1;
  }
}
