package starling.sensor.mpu6050;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;
import starling.sensor.Tap;
import starling.sensor.bus.Board;
import starling.sensor.chip.Address;

class Mpu6050Test {
  private final Rig rig = new Rig(100 * MILLISECOND);
  private final Tap tap = new Tap(rig);

  private Mpu6050Emulator chip() {
    return rig.chips.chip(Mpu6050Emulator.class);
  }

  @Test
  void resetsWakesConfiguresAndReadsBack() {
    rig.add("mpu6050", Map.of(), "rate_z");
    rig.run(300 * MILLISECOND);
    assertEquals(
        List.of("75", "6B 80", "6B 01", "19 09", "1A 03", "1B 08", "1C 00", "6B", "19", "3B"),
        tap.writes.subList(0, 10));
  }

  @Test
  void convertsAWholeBurst() {
    tap.answers.put("3B", "00 00 E0 00 40 00 F0 60 00 83 FF 7D 19 99");
    Rig.Slot mpu =
        rig.add(
            "mpu6050",
            Map.of("calibrate", false),
            "accel_x",
            "accel_y",
            "accel_z",
            "temperature",
            "rate_x",
            "rate_y",
            "rate_z");
    rig.await(mpu, SECOND);
    double[] expected = {0, -0.5 * 9.80665, 9.80665, 24.765, 2, -2, 100.046};
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], mpu.sample.value(i), 0.0005);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "00 83, 250, 1",
    "FF 7D, 500, -2",
    "F9 98, 2000, -100",
    "7F FF, 250, NaN",
    "80 00, 2000, NaN"
  })
  void convertsRatesAndDropsSaturatedOnes(String word, int range, double rate) {
    tap.answers.put("3B", "00 00 E0 00 40 00 F0 60 00 00 00 00 " + word);
    Rig.Slot mpu = rig.add("mpu6050", Map.of("calibrate", false, "gyro_range", range), "rate_z");
    rig.run(SECOND);
    assertEquals(rate, mpu.value(), 1e-9);
    assertEquals(Double.isNaN(rate), mpu.sensor.problem().contains("gyro_range"));
    assertEquals(Health.OK, mpu.sensor.health());
  }

  @ParameterizedTest
  @CsvSource({
    "0x68, F0 60, 24.77",
    "0x68, FD F7, 35.00",
    "0x68, 00 00, 36.53",
    "0x70, F0 60, 9.02",
    "0x71, F0 60, 9.02",
    "0x73, F0 60, 9.02",
    "0x74, F0 60, 9.02",
    "0x98, F0 60, NaN",
    "0x72, F0 60, NaN"
  })
  void acceptsEveryKnownPartAndNamesIt(int id, String word, double celsius) {
    tap.answers.put("3B", "00 00 E0 00 40 00 " + word + " 00 00 00 00 00 83");
    Rig.Slot mpu = rig.add("mpu6050", Map.of("calibrate", false), "rate_z", "temperature");
    chip().setId(id);
    assertEquals(2, rig.await(mpu, SECOND), 1e-9);
    assertEquals(celsius, mpu.sample.value(1), 0.005);
    assertEquals(id != 0x68, mpu.sensor.problem().contains("ID is 0x%02X".formatted(id)));
  }

  /** At 100 readings a second the filter is about 42 Hz wide; left alone, a later part's is 460. */
  @ParameterizedTest
  @ValueSource(ints = {0x68, 0x70, 0x71, 0x98})
  void theAccelerometerIsFilteredOnEveryPart(int id) {
    rig.truth.put("accel_x", 0.0);
    Rig.Slot mpu = rig.add("mpu6050", Map.of(), "accel_x");
    chip().setId(id);
    rig.await(mpu, SECOND);
    double squares = 0;
    for (int step = 0; step < 400; step++) {
      rig.step();
      squares += mpu.value() * mpu.value();
    }
    double readingsInAStep = rig.periodNanos() / 1e7;
    double expected = 400e-6 * 9.80665 * Math.sqrt(42 / readingsInAStep);
    assertEquals(expected, Math.sqrt(squares / 400), 0.15 * expected);
    rig.assertNoViolations();
  }

  @Test
  void anUnknownIdIsReportedAndTheChipLeftAlone() {
    Rig.Slot mpu = rig.add("mpu6050", Map.of(), "rate_z");
    chip().setId(0x34);
    rig.run(SECOND);
    assertTrue(mpu.sensor.problem().startsWith("unexpected ID 0x34"));
    assertEquals(List.of("75"), tap.writes.stream().distinct().toList());
  }

  @Test
  void theBiasIsMeasuredOnlyAtRest() {
    Rig.Slot mpu = rig.addWithoutChip("mpu6050", Map.of(), "rate_z");
    long stops = rig.now + 5 * SECOND;
    rig.chips.add(
        new Mpu6050Emulator(
            rig.chips,
            new Address(1, 0x68),
            (q, t) -> t < stops ? 3 * Math.sin(t % SECOND / 1e8) : 0));
    rig.run(5 * SECOND);
    assertEquals(Health.STARTING, mpu.sensor.health());
    assertTrue(mpu.sensor.problem().contains("keep it still"));
    assertEquals(0, rig.await(mpu, 2 * SECOND), 0.1);
    assertEquals("", mpu.sensor.problem());
  }

  @Test
  void calibrationRemovesAnOffsetThatIsReallyThere() {
    rig.truth.put("rate_z", 0.0);
    Rig.Slot raw = rig.add("mpu6050", Map.of("calibrate", false), "rate_z");
    Rig.Slot calibrated = rig.add("mpu6050", Map.of("address", 0x69), "rate_z");
    rig.run(2 * SECOND);
    assertTrue(Math.abs(raw.value()) > 0.2);
    assertEquals(0, calibrated.value(), 0.05);
  }

  @Test
  void aChipResetAndWokenBehindTheDriversBackIsNoticedWithinASecond() {
    rig.truth.put("rate_z", 50.0);
    Rig.Slot mpu = rig.add("mpu6050", Map.of(), "rate_z");
    rig.run(2 * SECOND);
    Tap.send(rig.board(), 0x68, "1B 00");
    rig.run(SECOND);
    assertEquals(1, mpu.sensor.count(SensorCounter.INVALID_SAMPLES));
    assertEquals(50, rig.await(mpu, SECOND), 0.1);
  }

  @Test
  void standbyBitsLeftByAnotherProgramAreCleared() {
    rig.truth.put("rate_z", 50.0);
    Rig.Slot mpu = rig.add("mpu6050", Map.of(), "rate_z");
    Board other = rig.chips.direct();
    Tap.send(other, 0x68, "6B 01 07");
    assertEquals(50, rig.await(mpu, 2 * SECOND), 0.2);
  }

  @Test
  void zerosFromAnAwakeChipAreAFault() {
    tap.answers.put("3B", "00 ".repeat(14).trim());
    Rig.Slot mpu = rig.add("mpu6050", Map.of("calibrate", false), "rate_z");
    rig.run(SECOND);
    assertEquals(0, mpu.readings);
    assertTrue(mpu.sensor.count(SensorCounter.RESTARTS) > 0);
  }

  @Test
  void theEmulatorSleepsAfterAResetAndFlagsEarlyWrites() {
    rig.add("mpu6050", Map.of(), "rate_z");
    Board host = rig.chips.direct();
    Tap.send(host, 0x68, "6B 80");
    Tap.send(host, 0x68, "6B 01");
    rig.now += SECOND;
    Tap.send(host, 0x68, "1B 08");
    Tap.send(host, 0x68, "6B");
    assertEquals("40", Tap.receive(host, 0x68, 1));
    Tap.send(host, 0x68, "3F");
    assertEquals("00 00", Tap.receive(host, 0x68, 2));
    assertEquals(2, rig.chips.violations().size());
  }

  @Test
  void wrongSettingsAreNamed() {
    assertFalse(rig.problems("mpu6050", Map.of("gyro_range", 300)).isEmpty());
    assertFalse(rig.problems("mpu6050", Map.of("bus", 2, "calibration", MILLISECOND)).isEmpty());
  }
}
