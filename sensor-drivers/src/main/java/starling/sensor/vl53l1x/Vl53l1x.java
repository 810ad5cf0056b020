package starling.sensor.vl53l1x;

import java.util.HexFormat;
import starling.sensor.chip.RegisterPort;

/**
 * The chip's registers and set-up. ST publishes no map. The values are those of its "ultra lite"
 * driver, and agree with Adafruit's library; the reset and the results agree with Pololu's.
 */
final class Vl53l1x {
  static final int SOFT_RESET = 0x00;
  static final int ADDRESS = 0x01;
  static final int INTERRUPT_POLARITY = 0x30;
  static final int INTERRUPT_CLEAR = 0x86;
  static final int MODE = 0x87;
  static final int RESULT = 0x89;
  static final int BOOTED = 0xE5;
  static final int MODEL_ID = 0x10F;

  static final int MODEL = 0xEACC;
  static final int ACTIVE_HIGH = 0x01;
  static final int START = 0x40;
  static final int STOP = 0x00;
  static final int RESULT_BYTES = 17;

  /** The configuration is written in so many transfers. */
  static final int CONFIGURATION_PARTS = 3;

  private static final int PART_BYTES = 32;
  private static final int FIRST_CONFIGURATION = 0x2D;
  private static final int OSCILLATOR = 0xDE;

  /** ST's defaults for registers 2D to 87, with 2E and 2F set for a bus at 2.8 V or more. */
  private static final byte[] CONFIGURATION =
      HexFormat.of()
          .parseHex(
              """
          00 01 01 01 02 00 02 08 00 08 10 01 01 00 00 00 00 FF 00 0F 00 00 00
          00 00 20 0B 00 00 02 0A 21 00 00 05 00 00 00 00 C8 00 00 38 FF 01 00
          08 00 00 01 CC 0F 01 F1 0D 01 68 00 80 08 B8 00 00 00 00 0F 89 00 00
          00 00 00 00 00 01 0F 0D 0E 0E 00 00 02 C7 FF 9B 00 00 00 01 00 00
          """
                  .replaceAll("\\s", ""));

  /** The timeouts of ranges A and B, for each of the budgets. */
  private static final int[][] SHORT_TIMEOUTS = {
    {0x051, 0x06E}, {0x0D6, 0x06E}, {0x1AE, 0x1E8}, {0x2E1, 0x388}, {0x3E1, 0x496}, {0x591, 0x5C1}
  };

  private static final int[][] LONG_TIMEOUTS = {
    {0x01E, 0x022}, {0x060, 0x06E}, {0x0AD, 0x0C6}, {0x1CC, 0x1EA}, {0x2D9, 0x2F8}, {0x48F, 0x4A4}
  };

  private final RegisterPort registers;
  private final Vl53l1xSettings settings;
  private final int[] timeouts;

  Vl53l1x(RegisterPort registers, Vl53l1xSettings settings) {
    this.registers = registers;
    this.settings = settings;
    int budget = Vl53l1xSettings.BUDGETS_MILLIS.indexOf(settings.budgetMillis());
    timeouts = (settings.longRange() ? LONG_TIMEOUTS : SHORT_TIMEOUTS)[budget];
  }

  void configure(int part) {
    int from = part * PART_BYTES;
    registers.writeBlock(
        FIRST_CONFIGURATION + from,
        CONFIGURATION,
        from,
        Math.min(PART_BYTES, CONFIGURATION.length - from));
  }

  /** The first measurement has found the detectors' bias voltage. Later ones start from that. */
  void keepCalibration() {
    registers.write(0x08, 0x09);
    registers.write(0x0B, 0x00);
  }

  /** Sets the distance mode and the timing; false if the oscillator's calibration is impossible. */
  boolean setTiming() {
    if (!settings.longRange()) {
      registers.write(0x4B, 0x14); // The phase calibration's timeout.
      registers.write(0x60, 0x07); // The laser's period in range A, and in B.
      registers.write(0x63, 0x05);
      registers.write(0x69, 0x38); // The highest valid phase.
      registers.write(0x78, 0x0705_0606, 4); // The windows of interest, and the first phases.
    }
    registers.write(0x5E, timeouts[0], 2);
    registers.write(0x61, timeouts[1], 2);
    int ticksPerMilli = registers.readWord(OSCILLATOR) & 0x3FF;
    registers.write(
        0x6C,
        (long) (ticksPerMilli * settings.intervalMillis() * Vl53l1xSettings.INTERVAL_MARGIN),
        4);
    return ticksPerMilli != 0 && ticksPerMilli != 0x3FF;
  }
}
