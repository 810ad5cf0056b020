package starling.sensor.mpu6050;

import org.jspecify.annotations.Nullable;

/**
 * The chips found on boards sold as an MPU-6050. They differ in their thermometers, and later ones
 * filter the accelerometer apart from the gyro.
 */
enum MpuVariant {
  MPU_6050(0x68, "MPU-6050", 340, 36.53),
  MPU_6500(0x70, "MPU-6500", 333.87, 21),
  MPU_9250(0x71, "MPU-9250", 333.87, 21),
  MPU_9255(0x73, "MPU-9255", 333.87, 21),
  MPU_6515(0x74, "MPU-6515", 333.87, 21),
  ICM_20689(0x98, "ICM-20689 or clone", Double.NaN, Double.NaN),
  COUNTERFEIT(0x72, "clone", Double.NaN, Double.NaN);

  static final int WHO_AM_I = 0x75;

  private static final MpuVariant[] ALL = values();

  final String label;

  /** Empty for the genuine part. */
  final String warning;

  private final int id;
  private final double countsPerCelsius;
  private final double celsiusAtZero;

  MpuVariant(int id, String label, double countsPerCelsius, double celsiusAtZero) {
    this.id = id;
    this.label = label;
    this.countsPerCelsius = countsPerCelsius;
    this.celsiusAtZero = celsiusAtZero;
    warning =
        id == 0x68
            ? ""
            : "the chip's ID is 0x%02X (%s), not an MPU-6050's 0x68: it is used all the same%s"
                .formatted(id, label, Double.isNaN(celsiusAtZero) ? ", without temperature" : "");
  }

  boolean hasAccelerometerFilter() {
    return this != MPU_6050;
  }

  /** Whether the part has a datasheet, so that a register which does not read back is a fault. */
  boolean isDocumented() {
    return !Double.isNaN(celsiusAtZero);
  }

  static @Nullable MpuVariant withId(int id) {
    for (MpuVariant part : ALL) {
      if (part.id == id) {
        return part;
      }
    }
    return null;
  }

  /** The die's temperature; NaN where the formula is unknown. F060 is 24.77 C on an MPU-6050. */
  double celsius(short word) {
    return word / countsPerCelsius + celsiusAtZero;
  }
}
