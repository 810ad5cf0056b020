package starling.sensor.bmx280;

/**
 * One chip's factory trimming, and the datasheet's floating-point formulas that use it. Pressure
 * and humidity depend on the "fine" temperature, which is in 1/5120 of a degree.
 */
final class Compensation {
  /** Registers 88 to A1, and then a BME280's E1 to E7. */
  static final int FIRST_BYTES = 26;

  static final int SECOND_BYTES = 7;

  final byte[] trimming = new byte[FIRST_BYTES + SECOND_BYTES];

  /** A stuck data line gives all zeros or all ones, which no chip's T1 and P1 are. */
  boolean isPossible() {
    return unsigned(0) != 0 && unsigned(0) != 0xFFFF && unsigned(6) != 0 && unsigned(6) != 0xFFFF;
  }

  /** With the datasheet's trimming, 519888 gives 128422, which is 25.08 C. */
  double fineTemperature(int raw) {
    double above = raw / 16.0 - unsigned(0);
    return above / 0x1p10 * signed(2) + above * above / 0x1p26 * signed(4);
  }

  static double celsius(double fine) {
    return fine / 5120;
  }

  /** At that temperature, 415148 gives 100653.27 Pa. */
  double pascals(int raw, double fine) {
    double t = fine / 2 - 64_000;
    double offset = t * t * signed(16) / 0x1p17 + t * signed(14) / 2 + signed(12) * 0x1p16;
    double sensitivity = (1 + (t * t * signed(10) / 0x1p19 + t * signed(8)) / 0x1p34) * unsigned(6);
    double linear = (0x1p20 - raw - offset / 0x1p12) * 6250 / sensitivity;
    return linear
        + (signed(22) * linear * linear / 0x1p31 + signed(20) * linear / 0x1p15 + signed(18)) / 16;
  }

  /** H4 and H5 have twelve bits each, and share the register between them. */
  double humidityPercent(int raw, double fine) {
    int h1 = trimming[25] & 0xFF;
    int h3 = trimming[28] & 0xFF;
    int h4 = trimming[29] << 4 | (trimming[30] & 0x0F);
    int h5 = trimming[31] << 4 | (trimming[30] >> 4 & 0x0F);
    int h6 = trimming[32];
    double t = fine - 76_800;
    double gain = signed(26) / 0x1p16 * (1 + h6 * t / 0x1p26 * (1 + h3 * t / 0x1p26));
    double linear = (raw - h4 * 64 - h5 * t / 0x1p14) * gain;
    return Math.max(0, Math.min(100, linear * (1 - h1 * linear / 0x1p19)));
  }

  /** Unlike the results, the trimming has its low byte first. */
  private int signed(int offset) {
    return trimming[offset + 1] << 8 | (trimming[offset] & 0xFF);
  }

  private int unsigned(int offset) {
    return signed(offset) & 0xFFFF;
  }
}
