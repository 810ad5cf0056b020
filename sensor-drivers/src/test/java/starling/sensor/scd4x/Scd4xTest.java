package starling.sensor.scd4x;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.MINUTE;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;
import starling.sensor.Tap;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.emulation.Fault;

class Scd4xTest {
  private final Rig rig = new Rig(SECOND);
  private final Tap tap = new Tap(rig);

  private Rig.Slot add(Map<String, ?> keys) {
    return rig.add("scd4x", keys, "co2", "temperature", "humidity");
  }

  @ParameterizedTest
  @CsvSource({
    "01 F4 33 66 67 A2 5E B9 3C, 500, 25, 37",
    "04 B0 BD 5F 16 1A 73 33 01, 1200, 20, 45"
  })
  void convertsKnownBytes(String bytes, double ppm, double celsius, double percent) {
    tap.answers.put("EC 05", bytes);
    Rig.Slot scd = add(Map.of());
    assertEquals(ppm, rig.await(scd, 6 * SECOND));
    assertEquals(celsius, scd.sample.value(1), 0.005);
    assertEquals(percent, scd.sample.value(2), 0.005);
  }

  @Test
  void zeroPpmIsNeverPublishedAndIsAFaultIfItLasts() {
    tap.answers.put("EC 05", "00 00 81 66 66 93 80 00 A2");
    Rig.Slot scd = add(Map.of());
    rig.run(17 * SECOND);
    assertEquals(0, scd.readings);
    assertEquals(Health.FAILED, scd.sensor.health());
    assertTrue(scd.sensor.problem().contains("0 ppm"));
  }

  @Test
  void onlyTheLowBitsOfTheReadyWordCountAndTheWaitHasADeadline() {
    tap.answers.put("E4 B8", "80 00 A2");
    Rig.Slot scd = add(Map.of());
    rig.run(15 * SECOND);
    assertEquals(Health.STARTING, scd.sensor.health());
    rig.step();
    assertFalse(tap.writes.contains("EC 05"));
    assertEquals(1, scd.sensor.count(SensorCounter.TIMEOUTS));
    tap.answers.put("E4 B8", "80 06 04");
    rig.run(6 * SECOND);
    assertTrue(tap.writes.contains("EC 05"));
  }

  @Test
  void aSlowChipGivesEachSampleOnceAndStaysHealthyBetween() {
    Rig.Slot scd = add(Map.of());
    rig.run(MINUTE);
    assertEquals(11, scd.readings);
    assertFalse(scd.sample.has(0));
    assertEquals(Health.OK, scd.sensor.health());
  }

  @Test
  void oneBadAnswerCostsNoRestart() {
    Rig.Slot scd = add(Map.of());
    rig.await(scd, 6 * SECOND);
    rig.chips.chips().get(0).inject(Fault.BAD_CRC, 1);
    rig.chips.chips().get(0).inject(Fault.NACK, 1);
    rig.await(scd, 6 * SECOND);
    assertEquals(1, scd.sensor.count(SensorCounter.CRC_ERRORS));
    assertEquals(0, scd.sensor.count(SensorCounter.RESTARTS));
  }

  @Test
  void aChipThatIsMeasuringIsStoppedThenSetThenStarted() {
    add(Map.of("temperature_offset", 5.4, "altitude", 1950, "self_calibration", false));
    Tap.send(rig.chips.direct(), 0x62, "21 B1");
    rig.step();
    assertEquals(
        List.of("3F 86", "36 82", "24 1D 07 E6 48", "24 27 07 9E 09", "24 16 00 00 81", "21 B1"),
        tap.writes);
    rig.assertNoViolations();
  }

  @Test
  void pressureIsSentInHectopascals() {
    add(Map.of("pressure", 987));
    rig.step();
    assertTrue(tap.writes.contains("E0 00 03 DB 42"));
  }

  @Test
  void aChipThatIsStillBootingIsWaitedFor() {
    Rig.Slot scd = add(Map.of());
    rig.chips.chips().get(0).losePower();
    rig.await(scd, 7 * SECOND);
    assertEquals(0, scd.sensor.count(SensorCounter.RESTARTS));
  }

  @Test
  void aChipThatWasPoweredDownIsWokenThoughItDoesNotAcknowledge() {
    Rig.Slot scd = add(Map.of());
    Tap.send(rig.chips.direct(), 0x62, "36 E0");
    rig.now += SECOND;
    rig.await(scd, 6 * SECOND);
    assertEquals(0, scd.sensor.count(SensorCounter.BUS_ERRORS));
  }

  @Test
  void aForcedRecalibrationIsMadeOnceAfterThreeMinutes() {
    tap.answers.put("36 2F 01 A4 4D", "7F CE 7B");
    rig.truth.put("co2", 470.0);
    Rig.Slot scd = add(Map.of("recalibrate_to", 420));
    rig.run(170 * SECOND);
    assertEquals(470, rig.await(scd, 6 * SECOND), 15);
    rig.run(20 * SECOND);
    assertEquals(420, rig.await(scd, 6 * SECOND), 15);
    assertTrue(scd.sensor.problem().contains("by -50 ppm"), scd.sensor.problem());
    rig.boot();
    rig.run(10 * MINUTE);
    assertEquals(1, tap.writes.stream().filter(write -> write.startsWith("36 2F")).count());
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @CsvSource({"04 40 3F, SCD40", "14 40 51, SCD41", "FF FF FF, SCD4x"})
  void isIdentifiedWithOrWithoutAVariant(String variant, String name) {
    tap.answers.putAll(Map.of("20 2F", variant, "36 82", "F8 96 31 9F 07 C2 3B BE 89"));
    add(Map.of());
    rig.boot();
    assertEquals(
        name + ", serial 273325796834238",
        new Scd4xDriver().identify(rig.board().i2c(1, 0x62), t -> rig.now += t).orElseThrow());
    rig.assertNoViolations();
  }

  @Test
  void theEmulatorRefusesWhatTheChipRefuses() {
    add(Map.of());
    Board host = rig.chips.direct();
    Tap.send(host, 0x62, "21 B1");
    assertEquals(BusStatus.NACK, Tap.send(host, 0x62, "21 B1"));
    Tap.send(host, 0x62, "EC 05");
    rig.now += MILLISECOND;
    assertEquals("NACK", Tap.receive(host, 0x62, 9));
    Tap.send(host, 0x62, "3F 86");
    rig.now += 499 * MILLISECOND;
    assertEquals(BusStatus.NACK, Tap.send(host, 0x62, "36 82"));
    assertEquals(2, rig.chips.violations().size());
  }
}
