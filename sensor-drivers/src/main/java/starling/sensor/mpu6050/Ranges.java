package starling.sensor.mpu6050;

import java.util.List;
import starling.sensor.Settings;

/** The full scales of the gyro and the accelerometer, as the chip's codes 0 to 3. */
record Ranges(int gyroCode, int accelCode) {
  private static final double STANDARD_GRAVITY = 9.80665;
  private static final double[] COUNTS_PER_DEGREE_PER_SECOND = {131, 65.5, 32.8, 16.4};

  static Ranges read(Settings settings) {
    return new Ranges(
        code(settings, "gyro_range", 500, List.of(250, 500, 1000, 2000), "deg/s"),
        code(settings, "accel_range", 2, List.of(2, 4, 8, 16), "g"));
  }

  /** FF7D is -2 deg/s at a full scale of 500. */
  double degreesPerSecond(short word) {
    return word / COUNTS_PER_DEGREE_PER_SECOND[gyroCode];
  }

  /** 4000 is 1 g at a full scale of 2 g. */
  double metresPerSecondSquared(short word) {
    return word * STANDARD_GRAVITY / (16_384 >> accelCode);
  }

  private static int code(
      Settings settings, String key, int fallback, List<Integer> scales, String unit) {
    int code = scales.indexOf(settings.integer(key, fallback, scales.get(0), scales.get(3)));
    if (code < 0) {
      settings.problem(key, "the chip has no such range: write one of " + scales + ", in " + unit);
    }
    return Math.max(code, 0);
  }
}
