package starling.sensor.sgp30;

import static starling.sensor.chip.Nanos.MILLISECOND;

/** The chip's commands and number formats. */
final class Sgp30 {
  static final int SERIAL_NUMBER = 0x3682;
  static final int FEATURE_SET = 0x202F;
  static final int INIT = 0x2003;
  static final int MEASURE = 0x2008;
  static final int GET_BASELINE = 0x2015;
  static final int SET_BASELINE = 0x201E;
  static final int SET_HUMIDITY = 0x2061;

  /** Longer than any of these commands takes; a measurement, at 12 ms, is the slowest. */
  static final long COMMAND_NANOS = 15 * MILLISECOND;

  static final int CLEAN_AIR_PPM = 400;
  static final int SATURATED = 60_000;

  private Sgp30() {}

  /** Product 0 in bits 15:12 (1 is the SGPC3), and version 20 or later in the low byte. */
  static boolean isSupported(int featureSet) {
    return featureSet >> 12 == 0 && (featureSet & 0xFF) >= 0x20;
  }

  /** Absolute humidity in 8.8 fixed point: 15.5 is 0F80. NaN gives 0, which means unknown. */
  static int humidityWord(double gramsPerCubicMetre) {
    return Double.isNaN(gramsPerCubicMetre)
        ? 0
        : (int) Math.max(1, Math.min(0xFFFF, Math.round(gramsPerCubicMetre * 256)));
  }
}
