package starling.sensor.vl53l0x;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;
import starling.sensor.Tap;
import starling.sensor.bus.Board;
import starling.sensor.chip.RegisterPort;

class Vl53l0xTest {
  private final Rig rig = new Rig(100 * MILLISECOND);
  private final Tap tap = new Tap(rig);

  private Rig.Slot add(Map<String, ?> keys) {
    return rig.add("vl53l0x", keys, "range", "signal", "ambient", "range_status");
  }

  private Vl53l0xEmulator chip() {
    return rig.chips.chip(Vl53l0xEmulator.class);
  }

  private String register(String index, int length) {
    Tap.send(rig.board(), 0x29, index);
    return Tap.receive(rig.board(), 0x29, length);
  }

  @ParameterizedTest
  @CsvSource({
    "0x85, 0x0FFFFFFFFFFF, 00 F0 01 00 00 00",
    "0x84, 0x0FFFFFFEAFFF, 00 A0 06 00 00 00",
    "0x03, 0x0FFFFFFFFFFD, 0D 00 00 00 00 00"
  })
  void choosesReferenceSpads(int info, long usable, String written) {
    Rig.Slot tof = add(Map.of());
    chip().setFactoryData(0xA7, info, usable);
    rig.await(tof, SECOND);
    assertTrue(tap.writes.containsAll(List.of("B0 " + written, "91 A7")));
    rig.assertNoViolations();
  }

  /** The emulator works out the right map in another way, and flags any other. */
  @Test
  void isRightForAnyFactoryData() {
    SplittableRandom random = new SplittableRandom(1);
    for (int stopVariable = 0; stopVariable < 256; stopVariable++) {
      int info = stopVariable % 2 == 0 ? random.nextInt(1, 13) : 0x80 + random.nextInt(1, 33);
      Rig node = new Rig(100 * MILLISECOND);
      Rig.Slot tof = node.add("vl53l0x", Map.of("long_range", random.nextBoolean()), "range");
      node.chips
          .chip(Vl53l0xEmulator.class)
          .setFactoryData(stopVariable, info, random.nextLong(1L << 48));
      node.await(tof, SECOND);
      node.assertNoViolations();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0x00, 3.1, 7D 00 00 00 00 00", // six open SPADs give 18.6 Mcps, and seven 21.7
    "0x80, 4.2, 3D 00 00 00 00 00", // four give 16.8, and five 21
    "0x0D, 37, 00 F0 01 00 00 00", // three open ones are too bright
    "0xA1, 500, 00 70 00 00 00 00", // so are three behind apertures
    "0xFF, 0.5, FD 0F 00 00 00 00" // all the open ones are too dim
  })
  void anImpossibleSpadCountIsCalibrated(int info, double megacounts, String written) {
    Rig.Slot tof = add(Map.of());
    chip().setFactoryData(0x3C, info, 0x0FFF_FFFF_FFFDL);
    chip().setReferenceSignal(megacounts);
    rig.await(tof, 2 * SECOND);
    List<String> maps = tap.writes.stream().filter(write -> write.startsWith("B0 ")).toList();
    assertEquals("B0 " + written, maps.get(maps.size() - 1));
    rig.assertNoViolations();
  }

  @Test
  void aChipThatCannotBeCalibratedFailsTheInit() {
    Rig.Slot tof = add(Map.of());
    chip().setFactoryData(0x3C, 0, -1);
    chip().setReferenceSignal(0);
    rig.run(2 * SECOND);
    assertTrue(tof.sensor.problem().contains("SPAD"));
    assertEquals(0, tof.readings);
  }

  @Test
  void macroPeriodsMatchTheApi() {
    assertEquals(
        List.of(30505L, 38131L, 45757L, 53384L, 61010L, 68636L),
        IntStream.of(8, 10, 12, 14, 16, 18).mapToObj(Timing::macroNanos).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "20000, 00 D5, 19981", "33000, 02 8A, 32908", "33849, 02 90, 33823",
    "50000, 02 FA, 49990", "100000, 04 90, 99713", "200000, 05 9A, 199769"
  })
  void setsTheTimingBudget(long micros, String bytes, long readBack) {
    Rig.Slot tof = add(Map.of("timing_budget", micros * 1000));
    rig.await(tof, SECOND);
    assertEquals(bytes, register("71", 2));
    Timing timing = new Timing(new RegisterPort(rig.board().i2c(1, 0x29)));
    assertTrue(timing.load());
    assertEquals(readBack, timing.budgetMicros());
    tap.writes.clear();
    rig.run(10 * SECOND);
    assertEquals(1e7 / readBack, Collections.frequency(tap.writes, "14"), 1.5);
    assertFalse(timing.setBudget(17_578));
    assertTrue(timing.setBudget(17_579));
  }

  @Test
  void theLongRangeProfileLeavesTheKnownRegisters() {
    rig.await(add(Map.of("long_range", true)), SECOND);
    assertEquals("08 00 74", register("50", 3));
    assertEquals("06 01 CA", register("70", 3));
    assertEquals("00 0C 1D", register("44", 3));
  }

  @Test
  void theDefaultSignalLimitIsKept() {
    rig.await(add(Map.of()), SECOND);
    assertEquals("00 20", register("44", 2));
  }

  @ParameterizedTest
  @CsvSource({
    "59 00 0A 00 00 00 05 40 00 20 01 F4, 0.5, 10.5, 0.25, 11",
    "21 00 B4 00 00 00 00 08 00 40 1F FE, NaN, 0.0625, 0.5, 4",
    "59 00 B4 00 00 00 00 08 00 40 1F FF, NaN, 0.0625, 0.5, 11",
    "49 00 B4 00 00 00 00 30 00 40 00 04, NaN, 0.375, 0.5, 9"
  })
  void readsKnownResultBlocks(
      String block, double range, double signal, double ambient, int status) {
    tap.answers.put("14", block);
    Rig.Slot tof = add(Map.of());
    rig.run(SECOND);
    assertEquals(range, tof.value(), 1e-12);
    assertEquals(signal, tof.sample.value(1));
    assertEquals(ambient, tof.sample.value(2));
    assertEquals(status, tof.sample.value(3));
    assertEquals(Health.OK, tof.sensor.health());
  }

  @Test
  void onlyStatusElevenIsADistance() {
    Rig.Slot tof = add(Map.of());
    for (int status = 15; status >= 0; status--) {
      chip().forceStatus(status);
      rig.run(SECOND);
      assertEquals(status == 11, tof.sample.has(0), "status " + status);
      assertEquals(status <= 3, tof.sensor.health() == Health.FAILED, "status " + status);
    }
  }

  @Test
  void nothingInSightForMinutesIsHealthy() {
    rig.truth.put("range", 1.5);
    Rig.Slot tof = add(Map.of());
    rig.run(100 * SECOND);
    assertEquals(0, tof.readings);
    assertEquals(Health.OK, tof.sensor.health());
    assertEquals(0, tof.sensor.count(SensorCounter.INVALID_SAMPLES));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHungChipIsResetAndGivenItsAddressAgain(boolean addressOutlivesReset) {
    Rig.Slot tof = add(Map.of("address", 0x30));
    chip().setAddressOutlivesSoftReset(addressOutlivesReset);
    rig.await(tof, SECOND);
    chip().hang();
    rig.await(tof, SECOND);
    assertEquals(3, tof.sensor.count(SensorCounter.TIMEOUTS));
    assertEquals(0x30, chip().address());
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @ValueSource(strings = {"FF 01", "FF 07", "BF 00"})
  void aChipLeftOnAnotherPageOrInResetIsRecovered(String lastWrite) {
    Rig.Slot tof = add(Map.of());
    Tap.send(rig.chips.direct(), 0x29, lastWrite);
    rig.await(tof, SECOND);
    assertEquals(0, tof.sensor.count(SensorCounter.RESTARTS));
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @CsvSource({
    "C0, EA, unexpected ID 0xEA",
    "70, 00, timing",
    "83, 00, does not finish",
    "13, 00, does not finish"
  })
  void aBadChipStateEndsTheInitWithItsCause(String index, String value, String problem) {
    tap.answers.put(index, value);
    Rig.Slot tof = add(Map.of());
    rig.run(2 * SECOND);
    assertTrue(tof.sensor.problem().contains(problem), tof.sensor.problem());
    assertFalse(tap.writes.contains("00 02"));
  }

  @Test
  void calibrationIsRenewedInTimeAndWhenTheAirMovesEightDegrees() {
    rig.truth.put("temperature", 20.0);
    Rig.Slot tof = add(Map.of("recalibration", 20 * SECOND));
    rig.add("sht4x", Map.of(), "temperature");
    rig.run(21 * SECOND);
    assertEquals(2, Collections.frequency(tap.writes, "00 41"));
    rig.truth.put("temperature", 29.0);
    rig.run(2 * SECOND);
    assertEquals(3, Collections.frequency(tap.writes, "00 41"));
    assertTrue(tof.readings >= 228);
    rig.assertNoViolations();
  }

  @Test
  void theEmulatorFlagsRangingWithoutInitOrWithTheWrongStopVariable() {
    add(Map.of());
    Board host = rig.chips.direct();
    for (String write :
        List.of("00 01", "00 01", "BF 00", "BF 01", "FF 01", "91 00", "FF 00", "00 02")) {
      Tap.send(host, 0x29, write);
      rig.now += 2 * MILLISECOND;
    }
    assertEquals(3, rig.chips.violations().size(), rig.chips.violations().toString());
  }

  @Test
  void theEmulatorKeepsTheTimedModesPeriod() {
    rig.await(add(Map.of("mode", "single")), SECOND);
    rig.now += SECOND;
    for (String write : List.of("0B 01", "04 00 04 A3 80", "00 04")) {
      Tap.send(rig.board(), 0x29, write);
    }
    rig.now += 34 * MILLISECOND;
    assertEquals("04", register("13", 1));
    Tap.send(rig.board(), 0x29, "0B 01");
    rig.now += 98 * MILLISECOND;
    assertEquals("00", register("13", 1));
    rig.now += 2 * MILLISECOND;
    assertEquals("04", register("13", 1));
  }

  @Test
  void aBudgetOutsideTheChipsLimitsIsRefused() {
    assertEquals(1, rig.problems("vl53l0x", Map.of("timing_budget", 19 * MILLISECOND)).size());
    assertEquals(1, rig.problems("vl53l0x", Map.of("bus", 2, "timing_budget", 2 * SECOND)).size());
  }
}
