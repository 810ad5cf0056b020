package starling.sensor.vl53l0x;

import static starling.sensor.chip.Nanos.MILLISECOND;

import java.util.Arrays;

/**
 * The emulated chip's paged registers, and what they imply. Its arithmetic is kept apart from the
 * driver's, so that one mistake cannot hide in both.
 */
final class RegisterFile {
  private static final int PAGES = 8;
  private static final int SPAD_BYTES = 6;
  private static final double APERTURE_DIMMING = 10;
  private static final double MACRO_NANOS_PER_PULSE = 3813.12;

  private final byte[][] pages = new byte[PAGES][256];
  private final byte[] main = pages[0];
  private int page;
  private int stopVariable = 0x3C;
  private int spadInfo = 0x85;
  private long usableSpads = 0x0FFF_FFFF_FFFFL;
  private double openSpadMegacounts = 37;
  private boolean nvmBusy;
  private long nvmReadyNanos;

  void setFactoryData(int stopVariable, int spadInfo, long usableSpads) {
    this.stopVariable = stopVariable;
    this.spadInfo = spadInfo;
    this.usableSpads = usableSpads;
    reset();
  }

  void setReferenceSignal(double megacounts) {
    openSpadMegacounts = megacounts;
  }

  /** Only C0 to C2 and 51 are published; the other values are made up. */
  void reset() {
    for (byte[] registers : pages) {
      Arrays.fill(registers, (byte) 0);
    }
    page = 0;
    nvmBusy = false;
    main[0xC0] = (byte) 0xEE;
    main[0xC1] = (byte) 0xAA;
    main[0xC2] = 0x10;
    main[0x52] = (byte) 0x99;
    main[0x84] = 0x11;
    main[0xF8] = 0x0B;
    main[0xF9] = (byte) 0xE0;
    pages[1][0x91] = (byte) stopVariable;
    for (int i = 0; i < SPAD_BYTES; i++) {
      main[0xB0 + i] = (byte) (usableSpads >> (8 * i));
    }
  }

  int page() {
    return page;
  }

  int read(int index, long nowNanos) {
    if (nvmBusy && nowNanos - nvmReadyNanos >= 0) {
      nvmBusy = false;
      pages[7][0x83] = 0x10;
      pages[7][0x92] = (byte) (pages[7][0x94] == 0x6B ? spadInfo : 0);
    }
    return index == 0xFF ? page : pages[page][index] & 0xFF;
  }

  void write(int index, int value, long nowNanos) {
    if (index == 0xFF) {
      page = value % PAGES;
      return;
    }
    pages[page][index] = (byte) value;
    if (page == 0 && index == 0x0B && (value & 1) != 0) {
      main[0x13] = 0;
      main[0x14] &= ~1;
    } else if (page == 7 && index == 0x83 && value == 0) {
      nvmBusy = true;
      nvmReadyNanos = nowNanos + MILLISECOND;
    }
  }

  void flagReady() {
    main[0x13] = 0x04;
  }

  void setResult(byte[] block) {
    System.arraycopy(block, 0, main, 0x14, block.length);
    long enabled = enabledSpads();
    double spads = Long.bitCount(enabled & 0xFFF) + Long.bitCount(enabled >> 12) / APERTURE_DIMMING;
    long rate = Math.min(0xFFFF, Math.round(128 * openSpadMegacounts * spads));
    pages[1][0xB6] = (byte) (rate >> 8);
    pages[1][0xB7] = (byte) rate;
  }

  boolean isCalibrationSelected() {
    return main[0x01] == 1 || main[0x01] == 2;
  }

  boolean isLongRange() {
    return word(0x44) <= 0x0C && main[0x50] == 8 && main[0x70] == 6;
  }

  /** What is wrong with starting to range now; empty if nothing is. */
  String mistakeBeforeRanging() {
    if ((pages[1][0x91] & 0xFF) != stopVariable) {
      return "ranging with a stop variable that is not the chip's own";
    }
    if (main[0x01] != (byte) 0xC0 && enabledSpads() != rightSpads()) {
      return "ranging with the wrong reference SPADs";
    }
    return main[0x13] == 0 ? "" : "ranging with an old sample still flagged";
  }

  private long enabledSpads() {
    long enabled = 0;
    for (int i = 0; i < SPAD_BYTES; i++) {
      enabled |= (main[0xB0 + i] & 0xFFL) << (8 * i);
    }
    return enabled;
  }

  /** The factory's, or where its count is impossible, the three or more nearest to 20 Mcps. */
  private long rightSpads() {
    int count = spadInfo & 0x7F;
    boolean aperture = (spadInfo & 0x80) != 0;
    long right = aperture ? usableSpads >> 12 << 12 : usableSpads;
    if (count == 0 || count > (aperture ? 32 : 12)) {
      aperture = 3 * openSpadMegacounts > 20;
      right = aperture ? usableSpads >> 12 << 12 : usableSpads & 0xFFF;
      double each = aperture ? openSpadMegacounts / APERTURE_DIMMING : openSpadMegacounts;
      count = (int) Math.max(3, Math.min(44, Math.round(20 / each)));
    }
    while (Long.bitCount(right) > count) {
      right ^= Long.highestOneBit(right);
    }
    return right;
  }

  /** The time that the usual steps (DSS, pre-range and final range) take. */
  long measurementNanos() {
    double preMacro = MACRO_NANOS_PER_PULSE * 2 * (main[0x50] + 1);
    double finalMacro = MACRO_NANOS_PER_PULSE * 2 * (main[0x70] + 1);
    double nanos =
        5_460_000
            + preMacro * (2 * ((main[0x46] & 0xFF) + 1) + timeout(0x51))
            + finalMacro * Math.max(0, timeout(0x71) - timeout(0x51));
    return (long) nanos;
  }

  /** The period of timed mode, which the host gives in ticks of the chip's oscillator. */
  long timedNanos() {
    return ((long) word(0x04) << 16 | word(0x06)) * MILLISECOND / Math.max(1, word(0xF8));
  }

  private double timeout(int index) {
    return Math.scalb((double) (main[index + 1] & 0xFF), main[index]) + 1;
  }

  private int word(int index) {
    return (main[index] & 0xFF) << 8 | (main[index + 1] & 0xFF);
  }
}
