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
import java.util.stream.Stream;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;
import starling.sensor.pi4j.Pi4jBoard;
import starling.testkit.Allocation;

/**
 * What every driver must do, shown on its emulated chip. A plug-in's test extends this class.
 *
 * @since 0.1.0
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class ChipContract {
  /**
   * One channel of one driver.
   *
   * @param driver the driver's name
   * @param keys the sensor's settings, as in a network file
   * @param channel the name of the channel under test
   * @param min the low end of its range
   * @param max the high end of its range
   * @param step the most that a reading may be off with the noise off: the chip's quantisation
   * @param noise the most that one may be off in the middle of the range with the noise on
   * @param periodMillis a period with which the chip can keep up
   */
  public record Row(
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

  /** For a test that names its channels in {@link #chips}. */
  public ChipContract() {}

  /** {@return the driver under test, if it is not one of Starling's own} */
  protected List<Driver> plugins() {
    return List.of();
  }

  /** {@return the channels on which every test is run} */
  protected abstract List<Row> chips();

  /** {@return further channels and settings, which only follow their range} */
  protected List<Row> otherChannels() {
    return List.of();
  }

  Stream<Row> channels() {
    return Stream.concat(chips().stream(), otherChannels().stream());
  }

  Stream<Arguments> faults() {
    return chips().stream()
        .flatMap(row -> Stream.of(Fault.values()).map(f -> Arguments.of(row, f)));
  }

  private Rig rig;
  private Rig.Slot slot;
  private EmulatedChip chip;

  private void wire(Row row) {
    rig = new Rig(row.period());
    rig.drivers.addAll(plugins());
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
  @MethodSource("chips")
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
  @MethodSource("chips")
  void aReadingIsAsOldAsItsChannelSays(Row row) {
    for (long period : new long[] {row.period(), 10 * row.period()}) {
      rig = new Rig(period);
      rig.drivers.addAll(plugins());
      rig.chips.setNoisy(false);
      slot = rig.add(row.driver, row.keys, row.channel);
      Channel channel = slot.setup.channels().get(0);
      assertTrue(channel.min() <= row.min && channel.max() >= row.max);
      double perPeriod = (row.max - row.min) / 100;
      World rest = rig.world;
      rig.world =
          (quantity, nanos) ->
              quantity.equals(row.channel)
                  ? row.min + perPeriod * (1 + (nanos - rig.start) / (double) period)
                  : rest.value(quantity, nanos);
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
    if (fault == Fault.BAD_CRC && !chip.hasChecksum()) {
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
  @MethodSource("chips")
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
  @MethodSource("chips")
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
  @MethodSource("chips")
  void aChipMissingAtBootIsTakenUpWhenItComes(Row row) {
    wire(row);
    chip.unplug();
    rig.run(row.patience());
    assertEquals(0, slot.readings);
    chip.replug();
    assertResumes(row);
  }

  @ParameterizedTest
  @MethodSource("chips")
  void aDipInTheSupplyIsNoticed(Row row) {
    start(row);
    chip.losePower();
    assertResumes(row);
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @MethodSource("chips")
  void survivesARestartOfTheHostAlone(Row row) {
    start(row);
    rig.boot();
    assertResumes(row);
    assertEquals(0, slot.sensor.count(SensorCounter.RESTARTS));
    rig.assertNoViolations();
  }

  /** Loses each transfer of the start-up in turn, which leaves the chip in every half-way state. */
  @ParameterizedTest
  @MethodSource("chips")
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
  @MethodSource("chips")
  void theStatedLoadIsWhatTheBusCarries(Row row) {
    start(row);
    long[] busyNanos = {0};
    rig.chips.spendTransferTime(nanos -> busyNanos[0] += nanos);
    rig.run(100 * row.period());
    double share = busyNanos[0] / (100.0 * row.period());
    assertEquals(share, rig.statedCycles / 100_000, 0.001 + share / 5);
  }

  @ParameterizedTest
  @MethodSource("chips")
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
  @MethodSource("chips")
  void allocatesNothingWorkingOrFailing(Row row) {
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
    long bytes =
        Allocation.recurring(
            () -> {
              start(row);
              life.run();
              int before = slot.readings;
              long ofLife = Allocation.bytes(life);
              assertTrue(slot.readings - before > 100);
              return ofLife;
            });
    assertEquals(0, bytes);
  }
}
