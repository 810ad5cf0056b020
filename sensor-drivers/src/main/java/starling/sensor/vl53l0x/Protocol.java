package starling.sensor.vl53l0x;

import java.util.HexFormat;
import starling.sensor.chip.RegisterPort;

/**
 * The chip's register sequences, cut at each point where it must be waited for. They are those of
 * ST's API, in the order that Pololu's library made common. The meaning of most is unpublished.
 */
final class Protocol {
  static final int MODEL_ID = 0xEE;
  static final int RESULT_BYTES = 12;

  /** ST's default tuning, as pairs of index and value. */
  private static final byte[] TUNING =
      pairs(
          """
          FF01 0000 FF00 0900 1000 1100 2401 25FF 7500 FF01 4E2C 4800 3020 FF00 3009 5400
          3104 3203 4083 4625 6000 2700 5006 5100 5296 5608 5730 6100 6200 6400 6500 66A0
          FF01 2232 4714 49FF 4A00 FF00 7A0A 7B00 7821 FF01 2334 4200 44FF 4526 4605 4040
          0E06 201A 4340 FF00 3403 3544 FF01 3104 4B09 4C05 4D04 FF00 4400 4520 4708 4828
          6700 7004 7101 72FE 7600 7700 FF01 0D01 FF00 8001 01F8 FF01 8E01 0001 FF00 8000
          """);

  /** The tuning takes 25 ms at 100 kHz, too long for the node's loop to wait in one piece. */
  static final int TUNING_PARTS = 8;

  private static final byte[] OPEN_PAGE_1 = pairs("8001 FF01 0000");
  private static final byte[] CLOSE_PAGE_1 = pairs("0001 FF00 8000");
  private static final byte[] REQUEST_SPAD_INFO = pairs("FF07 8101 8001 946B 8300");
  private static final byte[] PREPARE_SPADS = pairs("FF01 4F00 4E2C FF00 B6B4");
  private static final byte[] STOP = pairs("0001 FF01 0000 9100 0001 FF00");
  private static final int USUAL_STEPS = 0xE8;
  private static final int REFERENCE_STEPS = 0xC0;
  private static final int SPAD_MAP_BYTES = 6;

  private final RegisterPort registers;
  private final Timing timing;
  private int stopVariable;
  private int spadInfo;

  Protocol(RegisterPort registers, Timing timing) {
    this.registers = registers;
    this.timing = timing;
  }

  /** Whether the chip is as a reset leaves it. Tuning overwrites this register. */
  boolean isFresh() {
    return registers.readWord(Register.PRE_RANGE_TIMEOUT) == 0x0099;
  }

  /** Selects 2.8 V I/O, and reads the stop variable, which differs from chip to chip. */
  void begin() {
    registers.write(Register.IO_VOLTAGE, registers.read(Register.IO_VOLTAGE) | 0x01);
    registers.write(0x88, 0x00);
    send(OPEN_PAGE_1);
    stopVariable = registers.read(Register.STOP_VARIABLE);
    send(CLOSE_PAGE_1);
    registers.write(Register.SIGNAL_CHECKS, registers.read(Register.SIGNAL_CHECKS) | 0x12);
    setSignalLimit(0.25);
    registers.write(Register.STEPS, 0xFF);
  }

  void requestSpadInfo() {
    send(OPEN_PAGE_1);
    registers.write(Register.PAGE, 6);
    registers.write(Register.NVM_STROBE, registers.read(Register.NVM_STROBE) | 0x04);
    send(REQUEST_SPAD_INFO);
  }

  boolean isSpadInfoReady() {
    return registers.read(Register.NVM_STROBE) != 0;
  }

  void collectSpadInfo() {
    registers.write(Register.NVM_STROBE, 0x01);
    spadInfo = registers.read(Register.NVM_SPAD_INFO);
    registers.write(0x81, 0x00);
    registers.write(Register.PAGE, 6);
    registers.write(Register.NVM_STROBE, registers.read(Register.NVM_STROBE) & ~0x04);
    registers.write(Register.PAGE, 1);
    send(CLOSE_PAGE_1);
  }

  /** Enables the reference SPADs that the factory chose, or the first to try in their place. */
  void chooseSpads(ReferenceSpads spads) {
    byte[] map = registers.readBlock(Register.SPAD_MAP, SPAD_MAP_BYTES);
    long usable = 0;
    for (int i = 0; i < SPAD_MAP_BYTES; i++) {
      usable |= (map[i] & 0xFFL) << (8 * i);
    }
    spads.begin(spadInfo, usable);
    send(PREPARE_SPADS);
    enableSpads(spads.map());
  }

  /** SPAD 0 is in the first byte sent. */
  void enableSpads(long map) {
    registers.write(Register.SPAD_MAP, Long.reverseBytes(map) >>> 16, SPAD_MAP_BYTES);
  }

  void startReferenceMeasurement() {
    registers.write(Register.STEPS, REFERENCE_STEPS);
    start(false);
  }

  /** The signal on the reference SPADs, in 1/128 Mcps. */
  int collectReferenceRate() {
    clearInterrupt();
    registers.write(Register.PAGE, 1);
    int rate = registers.readWord(Register.REFERENCE_RATE);
    registers.write(Register.PAGE, 0);
    restoreSteps();
    return rate;
  }

  void tune(int part) {
    int length = TUNING.length / TUNING_PARTS;
    send(TUNING, part * length, (part + 1) * length);
  }

  /** Flags each new sample, and drops two steps while keeping the budget; false if it cannot. */
  boolean chooseSteps() {
    registers.write(Register.INTERRUPT_SOURCE, 0x04);
    registers.write(Register.GPIO_POLARITY, registers.read(Register.GPIO_POLARITY) & ~0x10);
    clearInterrupt();
    if (!timing.load()) {
      return false;
    }
    long budgetMicros = timing.budgetMicros();
    restoreSteps();
    return timing.setBudget(budgetMicros);
  }

  void startVoltageCalibration() {
    registers.write(Register.STEPS, 0x01);
    registers.write(Register.START, 0x41);
  }

  void startPhaseCalibration() {
    registers.write(Register.STEPS, 0x02);
    registers.write(Register.START, 0x01);
  }

  void endCalibration() {
    clearInterrupt();
    registers.write(Register.START, 0x00);
  }

  void restoreSteps() {
    registers.write(Register.STEPS, USUAL_STEPS);
  }

  /** The weakest echo that counts, in millions of counts a second: 0.25 is 00 20. */
  void setSignalLimit(double megacounts) {
    registers.write(Register.SIGNAL_LIMIT, (int) (megacounts * 128), 2);
  }

  /** Starts one measurement, or measurements back to back. */
  void start(boolean continuous) {
    send(OPEN_PAGE_1);
    registers.write(Register.STOP_VARIABLE, stopVariable);
    send(CLOSE_PAGE_1);
    registers.write(Register.START, continuous ? 0x02 : 0x01);
  }

  /** A measurement under way is finished first. */
  void stop() {
    send(STOP);
  }

  /** Bits 2:0 are set when a measurement or calibration is done; bits 4:3 mark a range error. */
  int interruptStatus() {
    return registers.read(Register.INTERRUPT_STATUS);
  }

  /** The result block, in an array that the next read reuses. */
  byte[] collect() {
    byte[] block = registers.readBlock(Register.RESULT, RESULT_BYTES);
    clearInterrupt();
    return block;
  }

  void clearInterrupt() {
    registers.write(Register.INTERRUPT_CLEAR, 0x01);
  }

  private void send(byte[] pairs) {
    send(pairs, 0, pairs.length);
  }

  private void send(byte[] pairs, int from, int to) {
    for (int i = from; i < to; i += 2) {
      registers.write(pairs[i] & 0xFF, pairs[i + 1] & 0xFF);
    }
  }

  private static byte[] pairs(String hex) {
    return HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
  }
}
