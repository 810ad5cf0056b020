package starling.sensor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import starling.sensor.driver.Drivers;

/** The common tests on each of Starling's own chips. A new driver adds a row to the table. */
class EveryChipTest extends ChipContract {
  private static final Map<String, ?> NONE = Map.of();
  private static final Map<String, ?> MQ7 =
      Map.of("part", "mq7", "supply", 5, "load_ohms", 10_000, "r0_ohms", 10_000);
  private static final Map<String, ?> CELL = Map.of("zero_volts", 0.4, "volts_per_ppm", 0.0032);

  private static final List<Row> CHIPS =
      List.of(
          new Row("sht4x", NONE, "temperature", -40, 125, 0.002, 0.08, 100),
          new Row("sht3x", NONE, "temperature", -40, 125, 0.002, 0.08, 100),
          new Row("sgp30", NONE, "eco2", 400, 59_999, 0.5, 35, 1000),
          new Row("scd4x", NONE, "co2", 1, 40_000, 0.5, 20, 6000),
          new Row("vl53l0x", NONE, "range", 0.03, 1.2, 0.0005, 0.09, 100),
          new Row(
              "vl53l0x", Map.of("xshut", 17, "address", 0x30), "range", 0.03, 1.2, 5e-4, 0.09, 100),
          new Row(
              "vl53l0x",
              Map.of("mode", "single", "address", 0x31),
              "range",
              0.03,
              1.2,
              5e-4,
              0.09,
              100),
          new Row("vl53l1x", NONE, "range", 0.04, 3, 0.0005, 0.04, 100),
          new Row(
              "vl53l1x", Map.of("xshut", 17, "address", 0x30), "range", 0.04, 3, 5e-4, 0.04, 100),
          new Row("bme280", NONE, "humidity", 0, 100, 0.02, 0.12, 100),
          new Row("bmp280", NONE, "pressure", 300, 1100, 0.01, 0.12, 100),
          new Row("mpu6050", NONE, "rate_z", -499, 499, 0.008, 0.2, 100),
          new Row("ads1115", NONE, "voltage", 0, 4.09, 0.00007, 0.0005, 100),
          new Row("adxrs649", Map.of("supply_input", 1), "rate_z", -19_990, 19_990, 2, 25, 100),
          new Row("co-linear", CELL, "co", 0, 1000, 0.02, 3, 100),
          new Row("co-power-law", MQ7, "co", 20, 2000, 0.5, 30, 100));

  private static final List<Row> OTHER_CHANNELS =
      List.of(
          new Row("sht4x", NONE, "humidity", 0, 100, 0.001, 0, 100),
          new Row("sht3x", Map.of("address", 0x45), "humidity", 0, 100, 0.001, 0, 100),
          new Row("sgp30", NONE, "tvoc", 0, 59_999, 0.5, 0, 1000),
          new Row("scd4x", NONE, "temperature", -10, 60, 0.002, 0, 6000),
          new Row("scd4x", Map.of("low_power", true), "humidity", 0, 100, 0.001, 0, 31_000),
          new Row("vl53l0x", Map.of("long_range", true), "range", 0.03, 2, 0.0005, 0, 100),
          new Row("vl53l1x", Map.of("address", 0x31), "range", 0.04, 4, 0.0005, 0, 500),
          new Row("vl53l1x", Map.of("long_range", false), "range", 0.04, 1.29, 0.0005, 0, 40),
          new Row("bme280", Map.of("address", 0x77), "temperature", -40, 85, 0.005, 0, 100),
          new Row("bme280", NONE, "pressure", 300, 1100, 0.01, 0, 100),
          new Row("mpu6050", Map.of("gyro_range", 250), "rate_x", -249, 249, 0.004, 0, 100),
          new Row("mpu6050", Map.of("gyro_range", 1000), "rate_y", -990, 990, 0.016, 0, 100),
          new Row("mpu6050", Map.of("gyro_range", 2000), "rate_y", -1990, 1990, 0.031, 0, 100),
          new Row("mpu6050", NONE, "accel_x", -19.5, 19.5, 0.0003, 0, 100),
          new Row("mpu6050", Map.of("accel_range", 16), "accel_z", -156, 156, 0.0025, 0, 100),
          new Row("mpu6050", Map.of("address", 0x69), "temperature", -40, 85, 0.002, 0, 100),
          new Row(
              "ads1115",
              Map.of("against", 3, "full_scale", 0.256),
              "voltage",
              -0.25,
              0.25,
              4e-6,
              0,
              100),
          new Row("ads1115", Map.of("input", 2, "divider", 4), "voltage", 0, 16, 0.0003, 0, 100));

  @Override
  protected List<Row> chips() {
    return CHIPS;
  }

  @Override
  protected List<Row> otherChannels() {
    return OTHER_CHANNELS;
  }

  @Test
  void theTableCoversEveryDriverOfAChip() {
    Set<String> names = Drivers.all().stream().map(Driver::name).collect(Collectors.toSet());
    CHIPS.forEach(row -> names.remove(row.driver()));
    assertEquals(Set.of("range", "bearing", "range-bearing", "linux"), names);
  }
}
