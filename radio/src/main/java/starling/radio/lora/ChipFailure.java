package starling.radio.lora;

/** Why a chip cannot be used as it is. */
enum ChipFailure {
  NONE(""),
  BUS("SPI transfers to the radio fail; check that dtparam=spi=on is in config.txt"),
  NO_CHIP("no radio answers on SPI; check that the board is seated, and radio.hat or the pins"),
  WRONG_CHIP("the chip on SPI is not of the type in the network file; check radio.type and hat"),
  BUSY("the radio's BUSY pin stays high; check its power supply, and radio.hat or busy_pin"),
  CALIBRATION("the radio does not calibrate; check its power supply"),
  OSCILLATOR(
      "the radio's oscillator does not start; set radio.tcxo_volts to the board's TCXO supply, or"
          + " to 0 if it has a crystal"),
  SETTINGS_LOST("the radio does not keep its settings; check its power supply and contacts"),
  SEND_TIMEOUT("the radio does not finish transmitting; check its power supply");

  private final String advice;

  ChipFailure(String advice) {
    this.advice = advice;
  }

  String advice() {
    return advice;
  }
}
