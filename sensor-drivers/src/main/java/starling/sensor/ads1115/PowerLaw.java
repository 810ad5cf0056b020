package starling.sensor.ads1115;

import java.util.List;
import starling.sensor.Settings;

/**
 * A metal-oxide element of resistance Rs in series with a load, across which the voltage is read:
 * Rs = load (supply - V) / V, and ppm = a (Rs / r0)^b.
 *
 * @param cycled whether the element needs a heater cycle, as an MQ-7 does
 */
record PowerLaw(
    double supplyVolts, double loadOhms, double r0Ohms, double a, double b, boolean cycled) {
  /** An MQ-7's R0 is its resistance in 100 ppm, which is this much below that in clean air. */
  private static final double MQ7_CLEAN_AIR_RATIO = 27.5;

  static PowerLaw read(Settings settings) {
    String part = settings.choice("part", "other", List.of("mq7", "mics5524", "other"));
    boolean mq7 = part.equals("mq7");
    if (!settings.has("part") && !settings.has("a") && !settings.has("b")) {
      settings.require("part", "\"mq7\"");
    } else if (settings.text("part", "other").equals("other")) {
      settings.require("a", "99.042");
      settings.require("b", "-1.518");
    }
    settings.require("supply", "5.0");
    settings.require("load_ohms", "10000");
    if (!settings.has("clean_air_ohms")) {
      settings.require("r0_ohms", "10000");
    } else if (settings.has("r0_ohms")) {
      settings.problem("r0_ohms", "clean_air_ohms gives it too: keep one of the two");
    }
    double cleanAirOhms = settings.number("clean_air_ohms", 1, 1, 1e9);
    return new PowerLaw(
        settings.number("supply", 5, 1, 24),
        settings.number("load_ohms", 1, 1, 1e9),
        settings.number("r0_ohms", cleanAirOhms / (mq7 ? MQ7_CLEAN_AIR_RATIO : 1), 1, 1e9),
        settings.number("a", mq7 ? 99.042 : 4.385, 1e-6, 1e6),
        settings.number("b", mq7 ? -1.518 : -1.179, -10, -0.1),
        mq7);
  }

  /** For a voltage strictly between the rails. */
  double ppm(double volts) {
    return a * Math.pow(loadOhms * (supplyVolts - volts) / volts / r0Ohms, b);
  }

  double volts(double ppm) {
    return supplyVolts * loadOhms / (loadOhms + r0Ohms * Math.pow(Math.max(0, ppm) / a, 1 / b));
  }
}
