package starling.sensor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;
import starling.sensor.driver.Drivers;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;
import starling.sensor.pi4j.Pi4jBoard;
import starling.sensor.sensirion.CommandChip;
import starling.testkit.Allocation;

/** What every driver must do, shown on its emulated chip. A new driver adds a row to the table. */
class EveryChipTest {
  /**
   * One channel of one driver.
   *
   * @param step the most that a reading may be off with the noise off: the chip's quantisation
   * @param noise the most that one may be off in the middle of the range with the noise on
   * @param periodMillis a period with which the chip can keep up
   */
  record Row(
      String driver,
      Map<String, ?> keys,
      String channel,
      double min,
      double max,
      double step,
      double noise,
      long periodMillis) {
    double middle() {
      return min + 0.6 * (max - min);
    }

    long period() {
      return periodMillis * MILLISECOND;
    }

    /** Time enough to start, or to notice a fault. */
    long patience() {
      return 80 * period();
    }

    @Override
    public String toString() {
      return driver + " " + channel + " " + keys.keySet();
    }
  }

  private static final Map<String, ?> NONE = Map.of();
  private static final Map<String, ?> MQ7 =
      Map.of("part", "mq7", "supply", 5, "load_ohms", 10_000, "r0_ohms", 10_000);
  private static final Map<String, ?> CELL = Map.of("zero_volts", 0.4, "volts_per_ppm", 0.0032);

  static final List<Row> CHIPS =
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
          new Row("mpu6050", NONE, "rate_z", -499, 499, 0.008, 0.2, 100),
          new Row("ads1115", NONE, "voltage", 0, 4.09, 0.00007, 0.0005, 100),
          new Row("adxrs649", Map.of("supply_input", 1), "rate_z", -19_990, 19_990, 2, 25, 100),
          new Row("co-linear", CELL, "co", 0, 1000, 0.02, 3, 100),
          new Row("co-power-law", MQ7, "co", 20, 2000, 0.5, 30, 100));

  static final List<Row> OTHER_CHANNELS =
      List.of(
          new Row("sht4x", NONE, "humidity", 0, 100, 0.001, 0, 100),
          new Row("sht3x", Map.of("address", 0x45), "humidity", 0, 100, 0.001, 0, 100),
          new Row("sgp30", NONE, "tvoc", 0, 59_999, 0.5, 0, 1000),
          new Row("scd4x", NONE, "temperature", -10, 60, 0.002, 0, 6000),
          new Row("scd4x", Map.of("low_power", true), "humidity", 0, 100, 0.001, 0, 31_000),
          new Row("vl53l0x", Map.of("long_range", true), "range", 0.03, 2, 0.0005, 0, 100),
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

  static Stream<Row> channels() {
    return Stream.concat(CHIPS.stream(), OTHER_CHANNELS.stream());
  }

  static Stream<Arguments> faults() {
    return CHIPS.stream().flatMap(row -> Stream.of(Fault.values()).map(f -> Arguments.of(row, f)));
  }

  private Rig rig;
  private Rig.Slot slot;
  private EmulatedChip chip;

  private void wire(Row row) {
    rig = new Rig(row.period());
    rig.truth.put(row.channel, row.middle());
    slot = rig.add(row.driver, row.keys, row.channel);
    chip = rig.chips.chips().get(0);
  }

  private void start(Row row) {
    wire(row);
    rig.await(slot, row.patience());
    rig.run(12 * row.period());
  }

  /** Runs on, and fails at any reading that is not the truth. */
  private void runChecked(Row row, long nanos) {
    for (long end = rig.now + nanos; rig.now < end; ) {
      rig.step();
      if (slot.sample.has(0)) {
        assertEquals(rig.truth.get(row.channel), slot.value(), row.noise);
      }
    }
  }

  private void assertResumes(Row row) {
    runChecked(row, row.patience());
    int before = slot.readings;
    runChecked(row, 10 * row.period());
    assertEquals(before + 10, slot.readings, slot.sensor.problem());
    assertEquals(Health.OK, slot.sensor.health());
  }

  @Test
  void theTableCoversEveryDriverOfAChip() {
    Set<String> names = Drivers.all().stream().map(Driver::name).collect(Collectors.toSet());
    CHIPS.forEach(row -> names.remove(row.driver));
    assertEquals(Set.of("range-bearing"), names);
  }

  @ParameterizedTest
  @MethodSource("channels")
  void followsItsWholeRangeThroughPi4j(Row row) {
    wire(row);
    rig.boards = Pi4jBoard::emulated;
    rig.chips.setNoisy(false);
    rig.await(slot, row.patience());
    for (int point = 0; point <= 7; point++) {
      double truth = row.min + (row.max - row.min) * point / 7;
      rig.truth.put(row.channel, truth);
      rig.run(3 * row.period());
      assertEquals(truth, slot.value(), row.step);
    }
    for (SensorCounter counter : SensorCounter.values()) {
      assertEquals(0, slot.sensor.count(counter), counter.name());
    }
    rig.assertNoViolations();
    rig.board().close();
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void givesAReadingAtEveryStepAndNoFalseAlarm(Row row) {
    start(row);
    int before = slot.readings;
    runChecked(row, 3000 * row.period());
    assertEquals(before + 3000, slot.readings);
    assertEquals(0, slot.sensor.count(SensorCounter.INVALID_SAMPLES));
    rig.assertNoViolations();
  }

  /** On a ramp, the reading's shortfall is its age. */
  @ParameterizedTest
  @FieldSource("CHIPS")
  void aReadingIsAsOldAsItsChannelSays(Row row) {
    for (long period : new long[] {row.period(), 10 * row.period()}) {
      rig = new Rig(period);
      rig.chips.setNoisy(false);
      slot = rig.add(row.driver, row.keys, row.channel);
      Channel channel = slot.setup.channels().get(0);
      assertTrue(channel.min() <= row.min && channel.max() >= row.max);
      double perPeriod = (row.max - row.min) / 100;
      rig.world =
          (quantity, nanos) -> row.min + perPeriod * (1 + (nanos - rig.start) / (double) period);
      rig.run(30 * period);
      double ages = 0;
      for (int step = 0; step < 60; step++) {
        rig.step();
        ages += (rig.world.value(row.channel, rig.now) - slot.value()) / perPeriod;
      }
      assertEquals(channel.ageInPeriods(), ages / 60, 0.1, "period " + period);
    }
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aLastingFaultGivesNoReadingAndIsRecoveredFrom(Row row, Fault fault) {
    start(row);
    if (fault == Fault.BAD_CRC && !(chip instanceof CommandChip)) {
      chip.inject(fault);
      assertResumes(row);
      return;
    }
    chip.inject(fault);
    runChecked(row, row.patience());
    int before = slot.readings;
    rig.truth.put(row.channel, row.min + 0.4 * (row.max - row.min));
    rig.run(row.patience());
    assertEquals(before, slot.readings);
    assertTrue(slot.sensor.count(SensorCounter.RESTARTS) > 0);
    assertNotEquals(Health.OK, slot.sensor.health());
    chip.heal();
    assertResumes(row);
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aPassingFaultGivesNoWrongReading(Row row, Fault fault) {
    start(row);
    for (int times = 1; times <= 4; times++) {
      chip.inject(fault, times);
      runChecked(row, 5 * row.period());
    }
    chip.heal();
    assertResumes(row);
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void unpluggedItBacksOffAndRepluggedItResumes(Row row) {
    start(row);
    rig.chips.unplugAll();
    runChecked(row, row.patience());
    String problem = slot.sensor.problem();
    assertTrue(problem.startsWith("no answer at 0x"), problem);
    assertEquals(Health.FAILED, slot.sensor.health());
    long restarts = slot.sensor.count(SensorCounter.RESTARTS);
    rig.run(60 * SECOND);
    assertFalse(slot.sample.has(0));
    assertSame(problem, slot.sensor.problem());
    assertEquals(17, (int) (slot.sensor.count(SensorCounter.RESTARTS) - restarts), 4);
    rig.chips.replugAll();
    assertResumes(row);
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void onABusWhoseTransfersTakeTimeItSurvivesAHang(Row row) {
    wire(row);
    rig.boards = Pi4jBoard::emulated;
    rig.chips.spendTransferTime(nanos -> rig.now += nanos);
    assertResumes(row);
    rig.chips.setHung(1, true);
    runChecked(row, row.patience());
    assertEquals(Health.FAILED, slot.sensor.health());
    assertTrue(slot.sensor.problem().contains("bus 1 is hung"), slot.sensor.problem());
    rig.chips.setHung(1, false);
    assertResumes(row);
    rig.board().close();
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void aChipMissingAtBootIsTakenUpWhenItComes(Row row) {
    wire(row);
    chip.unplug();
    rig.run(row.patience());
    assertEquals(0, slot.readings);
    chip.replug();
    assertResumes(row);
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void aDipInTheSupplyIsNoticed(Row row) {
    start(row);
    chip.losePower();
    assertResumes(row);
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void survivesARestartOfTheHostAlone(Row row) {
    start(row);
    rig.boot();
    assertResumes(row);
    assertEquals(0, slot.sensor.count(SensorCounter.RESTARTS));
    rig.assertNoViolations();
  }

  /** Loses each transfer of the start-up in turn, which leaves the chip in every half-way state. */
  @ParameterizedTest
  @FieldSource("CHIPS")
  void survivesTheLossOfAnyOneTransfer(Row row) {
    int transfers = row.driver.equals("vl53l0x") ? 280 : 50;
    for (int lost = 0; lost < transfers; lost++) {
      wire(row);
      new Tap(rig).loseTransfer = lost;
      assertEquals(row.middle(), rig.await(slot, row.patience()), row.noise, "transfer " + lost);
      rig.assertNoViolations();
    }
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void theStatedLoadIsWhatTheBusCarries(Row row) {
    start(row);
    long[] busyNanos = {0};
    rig.chips.spendTransferTime(nanos -> busyNanos[0] += nanos);
    rig.run(100 * row.period());
    double share = busyNanos[0] / (100.0 * row.period());
    assertEquals(share, rig.statedCycles / 100_000, 0.001 + share / 5);
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void noPollHoldsTheBusForLong(Row row) {
    wire(row);
    Tap tap = new Tap(rig);
    rig.boot();
    for (long end = rig.now + row.patience(); rig.now < end; ) {
      int before = tap.transfers;
      rig.now = slot.sensor.poll(rig.now);
      // A transfer of two or three bytes takes 0.3 ms at 100 kHz.
      assertTrue(tap.transfers - before <= 32, tap.transfers - before + " transfers");
    }
    assertEquals(Health.OK, slot.sensor.health());
  }

  @ParameterizedTest
  @FieldSource("CHIPS")
  void allocatesNothingWorkingOrFailing(Row row) {
    start(row);
    Fault[] faults = Fault.values();
    Runnable life =
        () -> {
          rig.run(row.patience());
          for (Fault fault : faults) {
            chip.inject(fault);
            rig.run(row.patience() / 4);
            chip.heal();
            rig.run(row.patience());
          }
          chip.unplug();
          rig.run(row.patience() / 4);
          chip.replug();
        };
    life.run();
    int before = slot.readings;
    assertEquals(0, Allocation.warmBytes(life));
    assertTrue(slot.readings - before > 100);
  }
}
