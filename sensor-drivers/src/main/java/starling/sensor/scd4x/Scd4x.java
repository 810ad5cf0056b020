package starling.sensor.scd4x;

import static starling.sensor.chip.Nanos.MILLISECOND;

/** The chip's commands and number formats. */
final class Scd4x {
  static final int START = 0x21B1;
  static final int START_LOW_POWER = 0x21AC;
  static final int STOP = 0x3F86;
  static final int DATA_READY = 0xE4B8;
  static final int READ_MEASUREMENT = 0xEC05;
  static final int SERIAL_NUMBER = 0x3682;
  static final int VARIANT = 0x202F;
  static final int SET_TEMPERATURE_OFFSET = 0x241D;
  static final int SET_ALTITUDE = 0x2427;
  static final int SET_PRESSURE = 0xE000;
  static final int SET_SELF_CALIBRATION = 0x2416;
  static final int FORCE_RECALIBRATION = 0x362F;
  static final int WAKE = 0x36F6;

  static final long COMMAND_NANOS = 2 * MILLISECOND;
  static final long WAKE_NANOS = 35 * MILLISECOND;
  static final long STOP_NANOS = 510 * MILLISECOND;
  static final long RECALIBRATION_NANOS = 410 * MILLISECOND;
  static final int MAX_PPM = 40_000;

  private Scd4x() {}

  /** Only the low eleven bits count: 8000 is not ready, and 8006 is. */
  static boolean isReady(int word) {
    return (word & 0x07FF) != 0;
  }

  /** The part's name from its variant word. */
  static String variant(int word) {
    return switch (word >> 12) {
      case 0 -> "SCD40";
      case 1 -> "SCD41";
      case 5 -> "SCD43";
      default -> "SCD4x";
    };
  }
}
