package starling.radio.lora;

import static starling.radio.lora.RadioWiring.NONE;

import java.util.Locale;

/** Raspberry Pi boards whose wiring is known. */
public enum Hat {
  ADAFRUIT_RFM95W,
  DRAGINO_LORA_GPS,
  ELECROW_RFM95,
  /** The SPI "LoRaWAN/GNSS HAT". The similarly named "LoRa HAT" is a UART modem. */
  WAVESHARE_SX1262,
  /** With the E22-900M30S module, whose amplifier is stated as 10 dB and was measured at 7. */
  MESHADV_PI,
  /** With the E22-900M33S module. */
  MESHADV_PI_33S,
  MESHADV_MINI;

  /** The name in a network file. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The board's connections. */
  public RadioWiring wiring() {
    return switch (this) {
      case ADAFRUIT_RFM95W -> sx1276(1, NONE, 25, 22);
      case DRAGINO_LORA_GPS -> sx1276(0, 25, 17, 4);
      case ELECROW_RFM95 -> sx1276(1, NONE, 22, 25);
      // GPIO 6 is labelled TXEN, but drivers for this board hold it low to transmit.
      case WAVESHARE_SX1262 -> new RadioWiring(Chip.SX1262, 0, 0, 21, 18, 16, 20, NONE, 6, true, 0);
      case MESHADV_PI, MESHADV_PI_33S ->
          new RadioWiring(Chip.SX1262, 0, 0, 21, 18, 16, 20, 13, 12, false, 1800);
      case MESHADV_MINI ->
          new RadioWiring(Chip.SX1262, 0, 0, NONE, 24, 16, 20, NONE, 12, true, 1800);
    };
  }

  /** The most that an amplifier after the chip may add, in dB. */
  public double amplifierGainDb() {
    return switch (this) {
      case MESHADV_PI -> 10;
      case MESHADV_PI_33S -> 25;
      default -> 0;
    };
  }

  /** The highest output of the chip that does the board no harm. */
  public int maxPowerDbm() {
    return this == MESHADV_PI_33S ? 8 : wiring().chip().maxPowerDbm();
  }

  private static RadioWiring sx1276(int spiDevice, int selectPin, int resetPin, int irqPin) {
    return new RadioWiring(
        Chip.SX1276, 0, spiDevice, selectPin, resetPin, irqPin, NONE, NONE, NONE, false, 0);
  }
}
