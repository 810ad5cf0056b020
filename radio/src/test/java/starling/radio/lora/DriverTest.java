package starling.radio.lora;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.radio.lora.Bench.frame;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import starling.radio.lora.Bench.Board;

/** The drivers' bytes against the datasheets' sequences, and the two chips against each other. */
class DriverTest {
  private final Bench bench = new Bench();

  @Test
  void sx1276Sequences() {
    Board board = bench.board(Hat.ADAFRUIT_RFM95W);
    assertEquals(
        "42 00, 89 00, 86 D9 06 66, BB 42, 3B 00, 81 00, 81 80, 01 00, 86 D9 06 66, 8E 00, 8F 00,"
            + " 8C 23, 9D 72, 9E 74, A6 04, A0 00 08, A3 FF, B9 12, 89 8C, CD 84, 8B 2B, B1 43,"
            + " AF 40, B0 00, B6 03, 91 00, 92 FF, 81 81",
        board.traffic());
    bench.send(board, frame(3, 1));
    assertTrue(board.driver.sent());
    assertEquals(
        "81 81, C0 40, 92 FF, 8D 00, 80 01 02 03, A2 03, 81 83, 12 00, 92 08", board.traffic());
    board.listen();
    assertEquals("C0 00, 8D 00, 92 FF, 81 85", board.traffic());
    bench.send(bench.board(Hat.MESHADV_MINI), frame(3, 1));
    assertArrayEquals(frame(3, 1), board.packet());
    assertEquals(
        "12 00, 92 50, 1C 00, 13 00, 10 00, 8D 00, 00 00 00 00, 19 00, 1A 00", board.traffic());
  }

  @Test
  void sx1262Sequences() {
    Board board = bench.board(Hat.MESHADV_MINI);
    assertEquals(
        "80 00, C0 00, 1D 03 20 00 00 00 00 00 00, 97 02 00 01 40, 07 00 00, 96 00, 89 7F,"
            + " 17 00 00 00, 9D 01, 8A 01, 98 D7 DB, 86 36 41 99 9A, 95 04 07 00 01,"
            + " 1D 08 D8 00 00, 0D 08 D8 DE, 8E 0E 04, 8B 07 04 01 00, 1D 08 89 00 00,"
            + " 0D 08 89 05, 8C 00 08 00 FF 01 00, 1D 07 36 00 00, 0D 07 36 0D, 8F 00 00,"
            + " 0D 07 40 14 24, 0D 08 AC 96, 08 02 77 02 23 00 00 00 00, 02 43 FF",
        // The emulator refuses the first command after a reset, as real chips may.
        board.traffic().replaceFirst("^80 00, C0 00, (?=80 00)", ""));
    bench.send(board, frame(3, 1));
    assertTrue(board.driver.sent());
    assertEquals(
        "80 00, 8F 00 00, 0E 00 01 02 03, 8C 00 08 00 03 01 00, 1D 07 36 00 00, 0D 07 36 0D,"
            + " 1D 08 89 00 00, 0D 08 89 05, 02 43 FF, 83 00 32 00, 12 00 00 00, 02 00 01",
        board.traffic());
    board.listen();
    assertEquals(
        "8C 00 08 00 FF 01 00, 1D 07 36 00 00, 0D 07 36 0D, 8F 00 00, 02 43 FF, 82 FF FF FF",
        board.traffic());
    bench.send(bench.board(Hat.ADAFRUIT_RFM95W), frame(3, 1));
    assertArrayEquals(frame(3, 1), board.packet());
    assertEquals(
        "12 00 00 00, 02 00 16, 1D 07 6B 00 00, 13 00 00 00, 1E 00 00 00 00 00, 14 00 00 00 00",
        board.traffic());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ELECROW_RFM95 | US915 | 903000000 | 9 | 500000 | 5 | 20 | 86 E1 C0 00; 9D 92, 9E 94, A6 04; 89 8F, CD 87, 8B 31; B1 C3, B6 02, BA 64
          ELECROW_RFM95 | EU868 | 869525000 | 11 | 250000 | 5 | 17 | 86 D9 61 9A; 9D 82, 9E B4, A6 04; 89 8F, CD 84
          ELECROW_RFM95 | AS923 | 923200000 | 12 | 125000 | 8 | 2 | 86 E6 CC CD; 9D 78, 9E C4, A6 0C; 89 80
          MESHADV_PI | US915 | 915000000 | 9 | 500000 | 5 | 22 | 98 E1 E9, 86 39 30 00 00; 8E 16 04; 8B 09 06 01 00; 0D 08 89 01
          MESHADV_PI | EU868 | 869525000 | 12 | 250000 | 8 | -9 | 86 36 58 66 66; 8E F7 04; 8B 0C 05 04 01
          """)
  void otherSettings(
      Hat hat, Region region, long hertz, int factor, int width, int rate, int dbm, String bytes) {
    ChannelSettings tuning =
        new ChannelSettings(region, hertz, new Modulation(factor, width, rate), dbm, 0);
    String traffic = bench.board(hat, tuning).traffic();
    for (String expected : bytes.split("; ", -1)) {
      assertTrue(traffic.contains(expected), expected + " in " + traffic);
    }
  }

  /** The third 100-byte packet wraps round the chip's buffer. */
  @ParameterizedTest
  @EnumSource(Hat.class)
  void everyBoardTalksToBothChipsAndReadsFromTheReportedStart(Hat hat) {
    Board board = bench.board(hat);
    for (Hat otherHat : new Hat[] {Hat.ADAFRUIT_RFM95W, Hat.WAVESHARE_SX1262}) {
      Board other = bench.board(otherHat).listen();
      bench.send(board, frame(10, 7));
      assertArrayEquals(frame(10, 7), other.packet());
      assertEquals(14 - 100, other.driver.rssiDbm);
      board.listen();
      for (int length : new int[] {100, 100, 100, 255, 1}) {
        byte[] frame = frame(length, (int) (bench.nowNanos / Bench.MILLISECOND));
        bench.send(other, frame);
        assertArrayEquals(frame, board.packet());
      }
      assertEquals(14 - 100, board.driver.rssiDbm);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ADAFRUIT_RFM95W", "MESHADV_PI"})
  void aSignalBelowTheNoiseIsMeasured(Hat hat) {
    Board board = bench.board(hat).listen();
    bench.air.setLoss(0, 1, 133.5);
    bench.send(bench.board(Hat.ELECROW_RFM95), frame(5, 0));
    assertArrayEquals(frame(5, 0), board.packet());
    assertEquals(-2.5, board.driver.snrDb);
    assertEquals(-119.5, board.driver.rssiDbm);
  }
}
