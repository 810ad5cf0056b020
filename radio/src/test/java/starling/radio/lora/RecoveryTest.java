package starling.radio.lora;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.radio.LinkCounter.CHIP_FAILURES;
import static starling.radio.LinkCounter.CHIP_RESETS;
import static starling.radio.LinkCounter.HEADER_ERRORS;
import static starling.radio.LinkCounter.RECALIBRATIONS;
import static starling.radio.LinkCounter.RECEIVE_RESTARTS;
import static starling.radio.lora.Field.HOUR;
import static starling.radio.lora.Field.SECOND;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.radio.LinkCounter;
import starling.radio.lora.Field.Member;
import starling.radio.lora.emulation.RadioFault;
import starling.testkit.Allocation;

/** Faults reported from the field, each injected into a working pair of nodes. */
class RecoveryTest {
  private static final long PERIOD = 10 * SECOND;

  private Field field;
  private Member victim;
  private Member peer;

  private void start(Hat hat, long startNanos) {
    field = new Field(2, PERIOD, Bench.EU, startNanos);
    victim = field.add(hat);
    peer = field.add(Hat.ELECROW_RFM95);
    field.run(10 * PERIOD + 1_500_000_000L);
  }

  private void assertBothWaysWork() {
    int heard = victim.received;
    int wasHeard = peer.received;
    field.run(20 * PERIOD);
    assertEquals(20, victim.received - heard, 1);
    assertEquals(20, peer.received - wasHeard, 1);
    assertEquals(0, victim.corrupt + peer.corrupt);
    assertEquals("", victim.link.problem());
  }

  @ParameterizedTest
  @CsvSource({
    "ADAFRUIT_RFM95W, LEAVES_RECEIVE, RECEIVE_RESTARTS, 10",
    "ADAFRUIT_RFM95W, FALLS_ASLEEP, RECEIVE_RESTARTS, 10",
    "ADAFRUIT_RFM95W, BROWN_OUT, CHIP_RESETS, 10",
    "ADAFRUIT_RFM95W, DEAF, RECALIBRATIONS, 130",
    "ADAFRUIT_RFM95W, SEND_HANGS, CHIP_RESETS, 20",
    "ADAFRUIT_RFM95W, IRQ_STUCK_HIGH, IRQ_PIN_FAULTS, 1",
    "ADAFRUIT_RFM95W, IRQ_DEAD, IRQ_PIN_FAULTS, 10",
    "MESHADV_PI, LEAVES_RECEIVE, RECEIVE_RESTARTS, 10",
    "MESHADV_PI, FALLS_ASLEEP, RECALIBRATIONS, 10",
    "MESHADV_PI, BROWN_OUT, CHIP_RESETS, 10",
    "MESHADV_PI, DEAF, RECALIBRATIONS, 130",
    "MESHADV_PI, SEND_HANGS, CHIP_RESETS, 20",
    "MESHADV_PI, BUSY_STUCK, CHIP_RESETS, 10",
    "MESHADV_PI, IRQ_STUCK_HIGH, IRQ_PIN_FAULTS, 1",
    "MESHADV_PI, IRQ_DEAD, IRQ_PIN_FAULTS, 10"
  })
  void eachFaultIsCuredByTheMildestStepThatWorks(
      Hat hat, RadioFault fault, LinkCounter cure, int seconds) {
    start(hat, 0);
    double rssiDbm = peer.link.rssiDbm();
    assertEquals(0, victim.link.count(cure));
    victim.chip.inject(fault);
    field.run(seconds * SECOND);
    assertEquals(1, victim.link.count(cure));
    assertBothWaysWork();
    assertEquals(cure == CHIP_RESETS ? 1 : 0, victim.link.count(CHIP_RESETS));
    assertEquals(0, victim.link.count(CHIP_FAILURES));
    // The same strength both ways shows that recovery lost no amplifier or calibration setting.
    assertEquals(rssiDbm, peer.link.rssiDbm());
    assertEquals(rssiDbm, victim.link.rssiDbm());
  }

  @ParameterizedTest
  @CsvSource({
    "DRAGINO_LORA_GPS, UNPLUGGED, no radio answers",
    "DRAGINO_LORA_GPS, BUS_ERRORS, dtparam=spi=on",
    "WAVESHARE_SX1262, UNPLUGGED, no radio answers",
    "WAVESHARE_SX1262, BUS_ERRORS, dtparam=spi=on"
  })
  void aLastingFaultIsReportedAndRetriedWithBackOff(Hat hat, RadioFault fault, String advice) {
    start(hat, 0);
    victim.chip.inject(fault);
    field.run(HOUR);
    assertTrue(victim.link.problem().contains(advice), victim.link.problem());
    assertEquals(60, (double) victim.link.count(CHIP_FAILURES), 5);
    victim.chip.clear(fault);
    field.run(100 * SECOND);
    assertBothWaysWork();
  }

  @ParameterizedTest
  @EnumSource(names = {"ADAFRUIT_RFM95W", "MESHADV_MINI"})
  void aCorruptPacketThatClaimsNoCrcIsDropped(Hat hat) {
    start(hat, 0);
    victim.chip.inject(RadioFault.HEADER_LOSES_CRC);
    field.run(PERIOD);
    assertEquals(1, victim.link.count(HEADER_ERRORS));
    assertBothWaysWork();
  }

  @Test
  void theWrongBoardInTheFileIsReported() {
    field = new Field(2, PERIOD, Bench.EU, 0);
    Member first = field.add(Hat.DRAGINO_LORA_GPS.wiring(), Hat.ADAFRUIT_RFM95W.wiring(), 0);
    Member second = field.add(Hat.MESHADV_MINI.wiring(), Hat.ELECROW_RFM95.wiring(), 1);
    field.run(PERIOD);
    assertTrue(first.link.problem().contains("hat"), first.link.problem());
    assertTrue(second.link.problem().contains("radio.type"), second.link.problem());
  }

  @Test
  void silenceAloneIsTreatedLessAndLessOften() {
    start(Hat.MESHADV_MINI, 0);
    peer.talking = false;
    field.run(6 * HOUR);
    for (LinkCounter step : new LinkCounter[] {RECEIVE_RESTARTS, RECALIBRATIONS, CHIP_RESETS}) {
      assertEquals(7.5, (double) victim.link.count(step), 0.5, step.name());
    }
    assertEquals("", victim.link.problem());
  }

  /** Where a 32-bit count of microseconds or milliseconds turns over, and through zero. */
  @ParameterizedTest
  @ValueSource(longs = {(1L << 32) * 1000, (1L << 31) * 1_000_000, (1L << 32) * 1_000_000, 0})
  void theClockMayBeAnywhere(long wrapNanos) {
    start(Hat.MESHADV_MINI, wrapNanos - 15 * PERIOD);
    assertBothWaysWork();
  }

  @ParameterizedTest
  @EnumSource(names = {"DRAGINO_LORA_GPS", "MESHADV_PI"})
  void nothingIsAllocatedEvenUnderFaults(Hat hat) {
    RadioFault[] faults = RadioFault.values();
    Runnable work =
        () -> {
          for (int i = 0; i < 5 * faults.length; i++) {
            RadioFault fault = faults[i % faults.length];
            victim.chip.inject(fault);
            field.run(15 * PERIOD);
            victim.chip.clear(fault);
            field.run(10 * PERIOD);
          }
        };
    long bytes =
        Allocation.recurring(
            () -> {
              start(hat, 0);
              return Allocation.bytes(work);
            });
    assertEquals(0, bytes);
    assertTrue(field.air.framesCollided() > 0);
    assertBothWaysWork();
  }
}
