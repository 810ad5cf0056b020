package starling.sensor.vl53l0x;

import starling.sensor.chip.RegisterPort;

/**
 * The timing budget: how long one measurement takes, as the sum of its enabled steps. Timeouts are
 * held in macro periods, whose length depends on the step's laser pulse period. All division rounds
 * down, as in ST's API 1.0.2.
 */
final class Timing {
  private static final int STEP_MSRC = 0x04;
  private static final int STEP_DSS = 0x08;
  private static final int STEP_TCC = 0x10;
  private static final int STEP_PRE_RANGE = 0x40;
  private static final int STEP_FINAL = 0x80;
  private static final int LONG_PRE_RANGE_PERIOD = 18;
  private static final int LONG_FINAL_PERIOD = 14;

  private final RegisterPort registers;
  private int steps;
  private int prePeriod;
  private int finalPeriod;
  private long msrcMicros;
  private long preMicros;
  private long finalMicros;

  /** The pre-range's share of the final timeout, which includes it. */
  private long preMacros;

  Timing(RegisterPort registers) {
    this.registers = registers;
  }

  /** Reads the steps and timeouts; false if the pulse periods are impossible. */
  boolean load() {
    steps = registers.read(Register.STEPS);
    prePeriod = (registers.read(Register.PRE_RANGE_PERIOD) + 1) * 2;
    msrcMicros = micros(registers.read(Register.MSRC_TIMEOUT) + 1L, prePeriod);
    long preTimeout = decode(registers.readWord(Register.PRE_RANGE_TIMEOUT));
    preMicros = micros(preTimeout, prePeriod);
    preMacros = has(STEP_PRE_RANGE) ? preTimeout : 0;
    finalPeriod = (registers.read(Register.FINAL_PERIOD) + 1) * 2;
    finalMicros =
        micros(decode(registers.readWord(Register.FINAL_TIMEOUT)) - preMacros, finalPeriod);
    return prePeriod >= 12 && prePeriod <= 18 && finalPeriod >= 8 && finalPeriod <= 14;
  }

  /** The budget as last loaded. */
  long budgetMicros() {
    return overheadMicros() + (has(STEP_FINAL) ? finalMicros : 0);
  }

  /** Gives the final range whatever the other steps leave; false if they leave nothing. */
  boolean setBudget(long budgetMicros) {
    if (!load() || budgetMicros < overheadMicros()) {
      return false;
    }
    long macros = macros(budgetMicros - overheadMicros(), finalPeriod) + preMacros;
    registers.write(Register.FINAL_TIMEOUT, encode(macros), 2);
    return true;
  }

  /** Lengthens the pre-range's pulses. The budget and phase calibration must then be redone. */
  boolean lengthenPreRangePulses() {
    if (!load()) {
      return false;
    }
    registers.write(0x57, 0x50);
    registers.write(0x56, 0x08);
    registers.write(Register.PRE_RANGE_PERIOD, LONG_PRE_RANGE_PERIOD / 2 - 1);
    registers.write(
        Register.PRE_RANGE_TIMEOUT, encode(macros(preMicros, LONG_PRE_RANGE_PERIOD)), 2);
    long msrcMacros = macros(msrcMicros, LONG_PRE_RANGE_PERIOD);
    registers.write(Register.MSRC_TIMEOUT, (int) Math.min(255, msrcMacros - 1));
    return true;
  }

  /** Lengthens the final range's pulses. The budget and phase calibration must then be redone. */
  boolean lengthenFinalPulses() {
    if (!load()) {
      return false;
    }
    registers.write(0x48, 0x48);
    registers.write(0x47, 0x08);
    registers.write(0x32, 0x03);
    registers.write(0x30, 0x07);
    registers.write(Register.PAGE, 1);
    registers.write(0x30, 0x20);
    registers.write(Register.PAGE, 0);
    registers.write(Register.FINAL_PERIOD, LONG_FINAL_PERIOD / 2 - 1);
    long macros = macros(finalMicros, LONG_FINAL_PERIOD) + preMacros;
    registers.write(Register.FINAL_TIMEOUT, encode(macros), 2);
    return true;
  }

  /** Everything but the final range's own timeout: 17579 us with the usual settings. */
  private long overheadMicros() {
    long micros = 1910 + 960;
    micros += has(STEP_TCC) ? msrcMicros + 590 : 0;
    if (has(STEP_DSS)) {
      micros += 2 * (msrcMicros + 690);
    } else if (has(STEP_MSRC)) {
      micros += msrcMicros + 660;
    }
    micros += has(STEP_PRE_RANGE) ? preMicros + 660 : 0;
    return micros + (has(STEP_FINAL) ? 550 : 0);
  }

  private boolean has(int step) {
    return (steps & step) != 0;
  }

  static long macroNanos(int pulsePeriod) {
    return (2304L * pulsePeriod * 1655 + 500) / 1000;
  }

  private static long micros(long macros, int pulsePeriod) {
    return (macros * macroNanos(pulsePeriod) + 500) / 1000;
  }

  private static long macros(long micros, int pulsePeriod) {
    long nanos = macroNanos(pulsePeriod);
    return (micros * 1000 + nanos / 2) / nanos;
  }

  /** An exponent byte, then a mantissa byte: 01 FE is 254 x 2 + 1. */
  private static long decode(int word) {
    return ((long) (word & 0xFF) << Math.min(word >> 8, 24)) + 1;
  }

  private static int encode(long macros) {
    long mantissa = Math.max(0, macros - 1);
    int exponent = 0;
    while (mantissa > 0xFF) {
      mantissa >>= 1;
      exponent++;
    }
    return exponent << 8 | (int) mantissa;
  }
}
