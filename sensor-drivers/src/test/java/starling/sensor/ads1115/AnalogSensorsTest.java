package starling.sensor.ads1115;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.Tap;

class AnalogSensorsTest {
  private final Rig rig = new Rig(100 * MILLISECOND);

  /** Holds an input at the voltage that gives a code, whatever the sensor's own model says. */
  private void hold(int input, int code, double fullScale) {
    rig.chips.setNoisy(false);
    rig.chips.chip(Ads1115Emulator.class).connect(input, t -> code * fullScale / 32_768, 0);
  }

  private static Map<String, Object> element(String part, Object... more) {
    Map<String, Object> keys =
        new HashMap<>(Map.of("part", part, "supply", 5, "load_ohms", 10_000));
    for (int i = 0; i < more.length; i += 2) {
      keys.put((String) more[i], more[i + 1]);
    }
    return keys;
  }

  @ParameterizedTest
  @CsvSource({"0x3415, -0.625", "0x4E20, 12500", "0x1F40, -10000", "0x3200, -1000"})
  void gyroConvertsKnownCodes(int code, double rate) {
    Rig.Slot gyro = rig.add("adxrs649", Map.of("calibrate", false), "rate_z");
    hold(0, code, 6.144);
    assertEquals(rate, rig.await(gyro, SECOND), 1e-6);
    assertEquals(1.875, gyro.setup.channels().get(0).resolution(), 1e-9);
  }

  @Test
  void aMeasuredSupplyCancelsItsSag() {
    Rig.Slot gyro = rig.add("adxrs649", Map.of("calibrate", false, "supply_input", 1), "rate_z");
    hold(0, 0x3200, 6.144);
    hold(1, 0x6400, 6.144);
    assertEquals(0, rig.await(gyro, SECOND), 1e-6);
    hold(1, 0, 6.144);
    rig.run(SECOND);
    assertTrue(gyro.sensor.problem().contains("supply_input"));
  }

  @ParameterizedTest
  @CsvSource({"0.05, FAILED, rail", "0.3, OK, beyond", "4.7, OK, beyond", "4.95, FAILED, rail"})
  void gyroTellsOverRangeFromAWiringFault(double volts, Health health, String problem) {
    Rig.Slot gyro = rig.add("adxrs649", Map.of("calibrate", false), "rate_z");
    hold(0, (int) (volts / 6.144 * 32_768), 6.144);
    rig.run(SECOND);
    assertEquals(0, gyro.readings);
    assertEquals(health, gyro.sensor.health());
    assertTrue(gyro.sensor.problem().contains(problem));
  }

  @ParameterizedTest
  @CsvSource({"0x2580, 250", "0, NaN"})
  void aTransmitterIsCalibratedByTwoPointsAndABrokenWireIsNotCleanAir(int code, double ppm) {
    Rig.Slot co =
        rig.add("co-linear", Map.of("zero_volts", 0.4, "span_volts", 2.0, "span_ppm", 500), "co");
    hold(0, code, 4.096);
    rig.run(SECOND);
    assertEquals(ppm, co.value(), 1e-9);
    assertEquals(Double.isNaN(ppm), co.sensor.problem().contains("broken wire"));
  }

  @Test
  void aCellIsReadDifferentially() {
    new Tap(rig).answers.put("00", "0B E0");
    Map<String, ?> keys =
        Map.of("zero_volts", 0, "volts_per_ppm", 0.000475, "against", 1, "full_scale", 0.256);
    assertEquals(50, rig.await(rig.add("co-linear", keys, "co"), SECOND), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "mq7, r0_ohms, 10000, 0x1F40, 12.08",
    "mq7, r0_ohms, 10000, 0x4E20, 99.04",
    "mq7, r0_ohms, 10000, 0x6D60, 358.43",
    "mq7, clean_air_ohms, 275000, 0x4E20, 99.04",
    "mics5524, r0_ohms, 400000, 0x1F40, 66.22",
    "mics5524, clean_air_ohms, 400000, 0x0FA0, 25.45"
  })
  void metalOxideConvertsKnownCodes(String part, String key, int ohms, int code, double ppm) {
    Rig.Slot co = rig.add("co-power-law", element(part, key, ohms, "full_scale", 4.096), "co");
    hold(0, code, 4.096);
    assertEquals(ppm, rig.await(co, SECOND), 0.01);
    assertEquals(part.equals("mq7"), co.sensor.problem().contains("uncalibrated"));
  }

  @ParameterizedTest
  @ValueSource(ints = {-2, 0, 26_660, 27_000})
  void aRailIsAFaultAndNotAConcentration(int code) {
    Rig.Slot co = rig.add("co-power-law", element("mics5524", "r0_ohms", 4e5), "co");
    hold(0, code, 6.144);
    rig.run(SECOND);
    assertEquals(0, co.readings);
    assertTrue(co.sensor.problem().contains("rail"));
  }

  @Test
  void anMq7IsReadOnceAtTheEndOfEachCoolPhase() {
    rig.truth.put("co", 100.0);
    Rig.Slot co = rig.add("co-power-law", element("mq7", "r0_ohms", 1e4, "heater_pin", 22), "co");
    for (int cycle = 1; cycle <= 3; cycle++) {
      rig.run(59 * SECOND);
      assertTrue(rig.chips.isHigh(22));
      rig.run(2 * SECOND);
      assertFalse(rig.chips.isHigh(22));
      rig.run(87 * SECOND);
      assertEquals(cycle - 1, co.readings);
      assertEquals(100, rig.await(co, 2 * SECOND), 1.5);
      rig.run(rig.start + cycle * 150L * SECOND - rig.now);
    }
    assertEquals("", co.sensor.problem());
  }

  @Test
  void nothingIsReadDuringTheWarmUp() {
    Rig.Slot co =
        rig.add("co-power-law", element("mics5524", "r0_ohms", 4e5, "warm_up", 10 * SECOND), "co");
    rig.run(10 * SECOND);
    assertEquals(Health.STARTING, co.sensor.health());
    rig.await(co, SECOND);
  }

  @Test
  void calibrationsThatCannotBeRightAreRefused() {
    assertKeys(List.of("zero_volts", "volts_per_ppm"), "co-linear", Map.of());
    assertKeys(List.of("volts_per_ppm"), "co-linear", Map.of("zero_volts", 0, "volts_per_ppm", 0));
    assertKeys(List.of("part", "supply", "load_ohms", "r0_ohms"), "co-power-law", Map.of());
    for (double ohms : new double[] {0, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertKeys(List.of("r0_ohms"), "co-power-law", element("mq7", "r0_ohms", ohms));
    }
    assertKeys(List.of("divider"), "co-power-law", element("mq7", "r0_ohms", 1e4, "vdd", 3.3));
    assertKeys(List.of("a", "b"), "co-power-law", element("other", "r0_ohms", 1e4));
    assertKeys(List.of("supply_input"), "adxrs649", Map.of("supply_input", 0));
  }

  private static void assertKeys(List<String> expected, String driver, Map<String, ?> keys) {
    List<String> problems = new Rig(SECOND).problems(driver, keys);
    assertEquals(expected, problems.stream().map(p -> p.substring(0, p.indexOf(':'))).toList());
  }
}
