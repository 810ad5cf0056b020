package starling.sensor.vl53l0x;

/** Register indexes, on page 0 unless stated. ST publishes no map; the names follow its API. */
final class Register {
  static final int START = 0x00;
  static final int STEPS = 0x01;
  static final int INTERRUPT_SOURCE = 0x0A;
  static final int INTERRUPT_CLEAR = 0x0B;
  static final int INTERRUPT_STATUS = 0x13;
  static final int RESULT = 0x14;
  static final int SIGNAL_LIMIT = 0x44;
  static final int MSRC_TIMEOUT = 0x46;
  static final int PRE_RANGE_PERIOD = 0x50;
  static final int PRE_RANGE_TIMEOUT = 0x51;
  static final int SIGNAL_CHECKS = 0x60;
  static final int FINAL_PERIOD = 0x70;
  static final int FINAL_TIMEOUT = 0x71;
  static final int GPIO_POLARITY = 0x84;
  static final int IO_VOLTAGE = 0x89;
  static final int ADDRESS = 0x8A;
  static final int SPAD_MAP = 0xB0;
  static final int SOFT_RESET = 0xBF;
  static final int MODEL_ID = 0xC0;
  static final int PAGE = 0xFF;

  /** On page 1. */
  static final int STOP_VARIABLE = 0x91;

  /** On page 1. */
  static final int REFERENCE_RATE = 0xB6;

  /** On pages 6 and 7. */
  static final int NVM_STROBE = 0x83;

  /** On page 7. */
  static final int NVM_SPAD_INFO = 0x92;

  private Register() {}
}
