package starling.sensor.sgp30;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.HOUR;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.MINUTE;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.Collections;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;
import starling.sensor.Tap;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.chip.AmbientAir;

class Sgp30Test {
  private final Rig rig = new Rig(SECOND);
  private final Tap tap = new Tap(rig);
  private final Rig.Slot sgp = rig.add("sgp30", Map.of(), "eco2", "tvoc");
  private final Sgp30Emulator chip = rig.chips.chip(Sgp30Emulator.class);

  @ParameterizedTest
  @CsvSource({"01 90 4C 00 00 81, 400, 0", "04 B0 BD 00 FA D8, 1200, 250"})
  void convertsKnownBytesOnceWarm(String bytes, double eco2, double tvoc) {
    tap.answers.putAll(Map.of("20 08", bytes, "20 2F", "00 22 65", "20 15", "89 73 CA 8A AE AF"));
    rig.run(15 * SECOND);
    assertEquals(0, sgp.readings);
    assertEquals(Health.STARTING, sgp.sensor.health());
    assertEquals(eco2, rig.await(sgp, 2 * SECOND));
    assertEquals(tvoc, sgp.sample.value(1));
  }

  @Test
  void saturationIsNoReadingAndNoFailure() {
    tap.answers.put("20 08", "EA 60 A2 EA 60 A2");
    rig.run(3 * MINUTE);
    assertEquals(0, sgp.readings);
    assertEquals(Health.OK, sgp.sensor.health());
    assertTrue(sgp.sensor.problem().contains("60000"));
  }

  @Test
  void inCleanAirItIsInitialisedOnceAndReadsWhenItHasABaseline() {
    rig.truth.putAll(Map.of("eco2", 0.0, "tvoc", -100.0));
    rig.run(HOUR - MINUTE);
    assertEquals(0, sgp.readings);
    assertEquals(Health.OK, sgp.sensor.health());
    assertTrue(sgp.sensor.problem().contains("until the chip has a baseline"));
    rig.run(HOUR + MINUTE);
    assertEquals(3600, sgp.readings, 2);
    assertEquals(400, sgp.value());
    assertEquals("", sgp.sensor.problem());
    assertEquals(1, Collections.frequency(tap.writes, "20 03"));
    assertEquals(0, sgp.sensor.count(SensorCounter.RESTARTS));
  }

  @Test
  void aDipDuringWarmUpNeverPassesForCleanAir() {
    rig.run(5 * SECOND);
    chip.losePower();
    assertEquals(700, rig.await(sgp, 92 * MINUTE), 200);
  }

  @ParameterizedTest
  @ValueSource(longs = {50, 700, 1000, 60_000, 300_000})
  void measuresOnceASecondWhateverThePeriod(long periodMillis) {
    Rig node = new Rig(periodMillis * MILLISECOND);
    Tap writes = new Tap(node);
    Rig.Slot slot = node.add("sgp30", Map.of(), "tvoc");
    node.run(10 * MINUTE);
    assertEquals(600, Collections.frequency(writes.writes, "20 08"), 1);
    assertEquals((int) Math.min(584, 600_000 / periodMillis), slot.readings, 1);
    node.assertNoViolations();
  }

  @ParameterizedTest
  @CsvSource({"25, 50, 11.484, 0B 7C 1E", "20, 40, 6.897, 06 E6 BC", "30, 80, 24.211, 18 36 BB"})
  void sendsAbsoluteHumidity(double celsius, double percent, double grams, String argument) {
    rig.boot();
    AmbientAir air = AmbientAir.of(rig.board());
    air.set(celsius, percent, rig.now);
    assertEquals(grams, air.gramsPerCubicMetre(rig.now), 0.0005);
    rig.step();
    assertTrue(tap.writes.contains("20 61 " + argument), tap.writes.toString());
  }

  @Test
  void humidityIsClampedAndComesFromTheNodesHygrometer() {
    assertEquals(0x0F80, Sgp30.humidityWord(15.5));
    assertEquals(1, Sgp30.humidityWord(0));
    assertEquals(0xFFFF, Sgp30.humidityWord(400));
    rig.truth.putAll(Map.of("temperature", 25.0, "humidity", 50.0));
    rig.add("sht4x", Map.of(), "temperature");
    rig.run(3 * SECOND);
    assertEquals(0x0B7C, chip.humidityWord(), 15);
  }

  @Test
  void theBaselineIsSavedAfterTwelveHoursAndRestoredTvocFirst() {
    rig.run(12 * HOUR - MINUTE);
    assertEquals(0, memory().get(3));
    rig.run(2 * MINUTE);
    rig.boot();
    rig.step();
    assertTrue(tap.writes.contains("20 1E 8A AE AF 89 73 CA"));
    long savedMillis = memory().get(2);
    rig.run(HOUR + MINUTE);
    assertEquals(3_660_000, (double) (memory().get(2) - savedMillis), 5000);
    chip.losePower();
    rig.run(5 * SECOND);
    assertTrue(chip.isBaselineRestored());
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0x0123B7C5, 0x89738AAE, true",
    "-2, 0x0123B7C5, 0x89738AAE, true",
    "169, 0x0123B7C5, 0x89738AAE, false",
    "-50000, 0x0123B7C5, 0x89738AAE, false",
    "1, 0x0123B7C6, 0x89738AAE, false",
    "1, 0x0123B7C5, 0x89730000, false",
    "1, 0x0123B7C5, 0, false"
  })
  void onlyThisChipsWholeRecentBaselineIsRestored(
      long ageHours, long serial, long baseline, boolean restored) {
    memory().set(0, 1);
    memory().set(1, serial);
    memory().set(2, rig.utcMillis() - TimeUnit.HOURS.toMillis(ageHours));
    memory().set(3, baseline);
    rig.step();
    assertEquals(restored, chip.isBaselineRestored());
  }

  @ParameterizedTest
  @ValueSource(ints = {0x1006, 0x0009})
  void anotherProductOrAnOldVersionIsRefused(int featureSet) {
    chip.setIdentity(1, featureSet);
    rig.run(20 * SECOND);
    assertTrue(sgp.sensor.problem().contains("not an SGP30"));
    assertFalse(tap.writes.contains("20 03"));
  }

  @Test
  void theEmulatorFlagsEachKnownMisuse() {
    Board host = rig.chips.direct();
    assertEquals(BusStatus.NACK, Tap.send(host, 0x58, "20 61 0F 80 63"));
    assertEquals(BusStatus.NACK, Tap.send(host, 0x58, "00 06"));
    assertEquals(BusStatus.OK, Tap.send(host, 0x58, "20 61 0F 80 62"));
    for (String command : "20 03,20 1E 89 73 CA 8A AE AF,20 08,20 08,20 08,20 08".split(",", -1)) {
      rig.now += 5 * SECOND;
      Tap.send(host, 0x58, command);
    }
    Tap.send(host, 0, "06");
    assertFalse(chip.isBaselineRestored());
    assertEquals(5, rig.chips.violations().size(), rig.chips.violations().toString());
  }

  private AtomicLongArray memory() {
    return rig.memory("sgp30-bus1", 4);
  }
}
