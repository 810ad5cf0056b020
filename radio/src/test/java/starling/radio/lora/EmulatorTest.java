package starling.radio.lora;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.radio.lora.Bench.EU;
import static starling.radio.lora.Bench.MILLISECOND;
import static starling.radio.lora.Bench.frame;
import static starling.radio.lora.RadioWiring.NONE;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import starling.radio.lora.Bench.Board;

/** A driver test means little unless the emulators punish mistakes, so these make them. */
class EmulatorTest {
  private static final Hat OLD = Hat.ADAFRUIT_RFM95W;
  private static final Hat NEW = Hat.WAVESHARE_SX1262;
  private static final byte[] FRAME = frame(40, 0);

  private final Bench bench = new Bench();

  @Test
  void sx1276SettingsWrittenInFskModeGoToTheOtherPage() {
    Board board = bench.board(OLD);
    assertEquals("00 12", board.raw("81 80", "81 00", "B9 34", "81 80", "39 00"));
    assertEquals("00 00", board.raw("81 00", "81 01", "81 80", "01 00"));
  }

  @Test
  void sx1276FifoIsUselessInSleep() {
    Board board = bench.board(OLD);
    assertEquals("00 07", board.raw("8D 00", "80 07", "8D 00", "00 00"));
    assertEquals("00 00", board.raw("81 80", "8D 00", "80 07", "81 81", "8D 00", "00 00"));
  }

  @ParameterizedTest
  @CsvSource({
    "ADAFRUIT_RFM95W, 89 4F",
    "ADAFRUIT_RFM95W, B9 34",
    "WAVESHARE_SX1262, 9D 00",
    "WAVESHARE_SX1262, 95 04 00 01 01",
    "WAVESHARE_SX1262, 0D 07 40 34 44"
  })
  void aWrongAmplifierSwitchOrSyncWordSendsWithoutErrorAndIsNotHeard(Hat hat, String mistake) {
    Board sender = bench.board(hat);
    Board receiver = bench.board(OLD).listen();
    sender.raw(mistake);
    bench.send(sender, FRAME);
    assertTrue(sender.driver.sent());
    assertNull(receiver.packet());
  }

  @Test
  void aSwitchPinDrivenTheWrongWayLosesTheSignal() {
    RadioWiring believed = new RadioWiring(Chip.SX1262, 0, 0, 21, 18, 16, 20, 6, NONE, true, 0);
    Board sender = bench.board(NEW.wiring(), believed, EU);
    Board receiver = bench.board(OLD).listen();
    bench.send(sender, FRAME);
    assertTrue(sender.driver.sent());
    assertNull(receiver.packet());
  }

  @Test
  void sx1262DropsACommandSentBeforeBusyRises() {
    Board board = bench.board(NEW);
    board.rawNow("0D 08 AC 94");
    assertFalse(board.driver.busy());
    board.rawNow("0D 08 AC 55");
    board.pause(1000);
    assertTrue(board.driver.busy());
    assertEquals("A2 A2 A2 A2 94", board.raw("1D 08 AC 00 00"));
  }

  @Test
  void sx1262FlagsThatAreNotEnabledNeverAppear() {
    Board board = bench.board(NEW);
    board.raw("08 00 00 00 00 00 00 00 00");
    bench.send(board, FRAME);
    assertFalse(board.driver.sent());
  }

  @Test
  void sx1262KeepsTheLastSentLengthAsItsLimit() {
    Board board = bench.board(NEW);
    bench.send(board, frame(3, 0));
    board.raw("82 FF FF FF");
    bench.send(bench.board(OLD), FRAME);
    assertNull(board.packet());
  }

  @ParameterizedTest
  @CsvSource({"0, 1800", "1800, 0"})
  void aWrongTcxoSettingStopsTheOscillator(int real, int believed) {
    Board board = bench.board(withTcxo(real), withTcxo(believed), EU);
    assertEquals(ChipFailure.OSCILLATOR, board.driver.fault());
    assertEquals("AA AA 00 20", board.raw("83 00 00 00", "17 00 00 00"));
  }

  private static RadioWiring withTcxo(int millivolts) {
    return new RadioWiring(Chip.SX1262, 0, 0, NONE, 24, 16, 20, NONE, NONE, true, millivolts);
  }

  @ParameterizedTest
  @CsvSource({"ADAFRUIT_RFM95W, 8D 00, 00 00, 00 01", "WAVESHARE_SX1262, C0 00, 1E 00 00 00, 01"})
  void offsetZeroHoldsTheFirstPacketAndThePinStaysHigh(
      Hat hat, String point, String read, String stale) {
    Board receiver = bench.board(hat).listen();
    Board sender = bench.board(OLD);
    bench.send(sender, frame(10, 1));
    bench.send(sender, frame(10, 50));
    assertTrue(receiver.raw(point, read).endsWith(stale));
    assertTrue(receiver.driver.irq());
    assertArrayEquals(frame(10, 50), receiver.packet());
    assertFalse(receiver.driver.irq());
  }

  @Test
  void aFrameTakesItsTimeOnAirAndHasARange() {
    Board sender = bench.board(OLD);
    Board near = bench.board(OLD).listen();
    Board far = bench.board(NEW).listen();
    bench.air.setLoss(0, 1, 137);
    bench.air.setLoss(0, 2, 138);
    sender.transmit(FRAME);
    assertEquals(bench.nowNanos + 100_000 + 82_176_000, bench.air.nextEventNanos());
    bench.nowNanos = bench.air.nextEventNanos() - 1;
    assertNull(near.packet());
    bench.nowNanos++;
    assertArrayEquals(FRAME, near.packet());
    assertNull(far.packet());
    assertEquals(0, bench.air.framesCollided());
  }

  /** The second frame starts {@code lateMillis} after the first, and is weaker by {@code dB}. */
  @ParameterizedTest
  @CsvSource({
    "ADAFRUIT_RFM95W, 0, 0, -1",
    "WAVESHARE_SX1262, 0, 0, -3",
    "ADAFRUIT_RFM95W, 40, 5, -2",
    "WAVESHARE_SX1262, 40, 5, -2",
    "ADAFRUIT_RFM95W, 40, 7, 40",
    "ADAFRUIT_RFM95W, 40, -20, -2",
    "ADAFRUIT_RFM95W, 1, -20, 20"
  })
  void collisionsAndCapture(Hat hat, int lateMillis, int weakerDb, int result) {
    Board receiver = bench.board(hat).listen();
    Board first = bench.board(OLD);
    Board second = bench.board(OLD);
    bench.air.setLoss(0, 2, 100 + weakerDb);
    first.transmit(FRAME);
    bench.nowNanos += lateMillis * MILLISECOND;
    second.transmit(frame(20, 0));
    bench.nowNanos += 200 * MILLISECOND;
    assertEquals(result, receiver.collect());
    assertEquals(2, bench.air.framesSent());
    assertTrue(bench.air.framesCollided() >= 1);
  }

  @ParameterizedTest
  @CsvSource({"8, 868100000, 15, 40", "8, 868100000, 17, -2", "7, 868300000, 30, 40"})
  void otherFactorsAndChannelsInterfereLess(int factor, long hertz, int strongerDb, int result) {
    Board receiver = bench.board(OLD).listen();
    Board wanted = bench.board(OLD);
    Modulation modulation = new Modulation(factor, 125_000, 5);
    Board other = bench.board(OLD, new ChannelSettings(Region.EU868, hertz, modulation, 14, 0));
    bench.air.setLoss(0, 2, 100 - strongerDb);
    wanted.transmit(FRAME);
    bench.nowNanos += 40 * MILLISECOND;
    bench.send(other, FRAME);
    assertEquals(result, receiver.collect());
  }

  @ParameterizedTest
  @EnumSource(names = {"ADAFRUIT_RFM95W", "WAVESHARE_SX1262"})
  void aRadioThatWasSendingWhenAFrameBeganMissesIt(Hat hat) {
    Board first = bench.board(hat);
    Board second = bench.board(OLD).listen();
    second.transmit(frame(200, 0));
    bench.send(first, frame(1, 0));
    first.listen();
    bench.nowNanos += 500 * MILLISECOND;
    assertNull(first.packet());
  }

  @Test
  void lowDataRateSetAtOneEndOnlyFailsTheCrc() {
    Board receiver = bench.board(NEW).listen();
    Board sender = bench.board(OLD);
    sender.raw("A6 0C");
    bench.send(sender, FRAME);
    assertEquals(Transceiver.BAD_CRC, receiver.collect());
  }

  @Test
  void aHeaderErrorDoesNotCondemnTheNextPacket() {
    Board receiver = bench.board(NEW).listen();
    Board first = bench.board(OLD);
    Board second = bench.board(OLD);
    second.transmit(FRAME);
    bench.send(first, FRAME);
    bench.send(first, FRAME);
    assertArrayEquals(FRAME, receiver.packet());
  }
}
