package starling.sensor.ads1115;

import static starling.sensor.chip.Nanos.MICROSECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import starling.sensor.Settings;

/**
 * One way to read a voltage.
 *
 * @param plus the input, 0 to 3
 * @param minus the input that it is measured against, or {@link #GROUND}
 * @param divider the sensor's volts for each volt at the input
 */
record Input(int plus, int minus, int gainCode, int rateCode, double divider) {
  static final int GROUND = -1;

  /** Bit 15 starts a conversion when written, and reads 1 when there is none under way. */
  static final int IDLE = 0x8000;

  /** The configuration after a reset: single-shot, with the comparator off. */
  static final int POWER_ON = 0x8583;

  private static final int SINGLE_SHOT_NO_COMPARATOR = 0x0103;
  private static final int COMPARATOR_POLARITY = 0x0008;
  private static final List<Double> FULL_SCALES = List.of(6.144, 4.096, 2.048, 1.024, 0.512, 0.256);
  private static final List<Integer> RATES = List.of(8, 16, 32, 64, 128, 250, 475, 860);

  /**
   * Reads {@code input}, {@code against}, {@code full_scale}, {@code data_rate} and {@code
   * divider}.
   */
  static Input read(Settings settings, double defaultFullScale, int defaultRate) {
    int plus = settings.integer("input", 0, 0, 3);
    int minus = settings.integer("against", GROUND, 0, 3);
    if (minus != GROUND && !(minus == 3 && plus < 3) && !(minus == 1 && plus == 0)) {
      settings.problem(
          "against", "the chip measures only input 0 against 1, and 0, 1 or 2 against 3");
      minus = GROUND;
    }
    int gainCode = FULL_SCALES.indexOf(settings.positive("full_scale", defaultFullScale));
    if (gainCode < 0) {
      settings.problem("full_scale", "write one of " + FULL_SCALES + ", in volts");
    }
    int rateCode = RATES.indexOf(settings.integer("data_rate", defaultRate, 8, 860));
    if (rateCode < 0) {
      settings.problem("data_rate", "write one of " + RATES + ", in samples a second");
    }
    double divider = settings.number("divider", 1, 1, 1000);
    return new Input(plus, minus, Math.max(0, gainCode), Math.max(0, rateCode), divider);
  }

  /** The same input at another gain, at which a working converter gives another code. */
  Input atOtherGain() {
    return new Input(plus, minus, gainCode == 0 ? 1 : gainCode - 1, rateCode, divider);
  }

  /** The configuration that starts a conversion: C383 for input 0 at 4.096 V and 128 a second. */
  int startWord() {
    int mux = minus == GROUND ? 4 + plus : minus == 1 ? 0 : 1 + plus;
    int word = IDLE | mux << 12 | gainCode << 9 | rateCode << 5 | SINGLE_SHOT_NO_COMPARATOR;
    // A reset must show in the read-back, so an idle bit is set where the two would be alike.
    return word == POWER_ON ? word | COMPARATOR_POLARITY : word;
  }

  /** At the converter's pin: 4E20 is 2.5 V at a full scale of 4.096. */
  double pinVolts(int code) {
    return code * FULL_SCALES.get(gainCode) / 32_768;
  }

  /** At the sensor, before the divider. */
  double volts(int code) {
    return pinVolts(code) * divider;
  }

  long nominalNanos() {
    return SECOND / RATES.get(rateCode);
  }

  /** With a clock 10 % slow, and the time to wake. */
  long worstNanos() {
    return nominalNanos() * 10 / 9 + 25 * MICROSECOND;
  }
}
