package starling.config;

import starling.radio.lora.Hat;
import starling.settings.Section;

/** Reads a board's power and gains, and keeps their sum within the region's limit. */
final class PowerReader {
  /**
   * One board's settings.
   *
   * @param askedDbm the chip's output before the amplifier is allowed for, which other boards
   *     inherit
   * @param chipDbm the output to set
   */
  record Power(int askedDbm, int chipDbm, double amplifierDb, double antennaDbi) {
    /** 14 dBm into a half-wave dipole, against which Europe's limits are stated. */
    static final Power USUAL = new Power(14, 14, 0, 2.15);
  }

  private final String region;
  private final double limitDbm;

  PowerReader(String region, double limitDbm) {
    this.region = region;
    this.limitDbm = limitDbm;
  }

  /**
   * Reads one table.
   *
   * @param usual what holds where the table is silent
   * @param sameHat whether {@code usual} describes this kind of board, amplifier included
   */
  Power read(Section keys, Hat hat, Power usual, boolean sameHat) {
    if (sameHat && !keys.has("power") && !keys.has("antenna_gain") && !keys.has("amplifier_gain")) {
      return usual;
    }
    int leastDbm = hat.wiring().chip().minPowerDbm();
    double antennaDbi = keys.number("antenna_gain", usual.antennaDbi, -20, 30);
    double amplifierDb =
        keys.number("amplifier_gain", sameHat ? usual.amplifierDb : hat.amplifierGainDb(), 0, 40);
    // A power that nobody stated gives way to the law and to the board.
    int askedDbm =
        Math.max(
            leastDbm, Math.min(usual.askedDbm, Math.min(legalDbm(antennaDbi), hat.maxPowerDbm())));
    askedDbm = keys.integer("power", askedDbm, leastDbm, hat.wiring().chip().maxPowerDbm());
    if (askedDbm > hat.maxPowerDbm()) {
      keys.problem(
          "power",
          "would damage the amplifier of %s, which takes up to %d dBm"
              .formatted(hat.label(), hat.maxPowerDbm()));
      return new Power(leastDbm, leastDbm, 0, 0);
    }
    Power asked = new Power(askedDbm, askedDbm, amplifierDb, antennaDbi);
    return askedDbm <= legalDbm(amplifierDb + antennaDbi) ? asked : lower(keys, hat, asked);
  }

  /**
   * Files from before presets had a gain are legal with the antenna alone, and must still run. So a
   * power that only the amplifier makes illegal is lowered, and not refused.
   */
  private Power lower(Section keys, Hat hat, Power asked) {
    int leastDbm = hat.wiring().chip().minPowerDbm();
    int legalDbm = legalDbm(asked.amplifierDb + asked.antennaDbi);
    String key =
        keys.has("power")
            ? "power"
            : keys.has("antenna_gain")
                ? "antenna_gain"
                : keys.has("amplifier_gain") ? "amplifier_gain" : "hat";
    String gains =
        (asked.amplifierDb == 0 ? "" : "an amplifier of " + asked.amplifierDb + " dB and ")
            + "an antenna of "
            + asked.antennaDbi
            + " dBi";
    String limit =
        "with %s, %s allows up to %d dBm on this frequency, not %d"
            .formatted(gains, region, legalDbm, asked.askedDbm);
    boolean legalWithoutAmplifier = asked.askedDbm <= legalDbm(asked.antennaDbi);
    if (legalWithoutAmplifier && legalDbm >= leastDbm) {
      keys.warn(
          key,
          "%s; the node sends at %d. To end this warning, set power = %<d"
              .formatted(limit, legalDbm));
      return new Power(asked.askedDbm, legalDbm, asked.amplifierDb, asked.antennaDbi);
    }
    if (legalWithoutAmplifier && hat == Hat.MESHADV_PI && !keys.has("amplifier_gain")) {
      keys.warn(
          key,
          "an antenna_gain of %s dBi is taken to include the board's amplifier, and the node sends at %d dBm; state the antenna's own gain"
              .formatted(asked.antennaDbi, leastDbm));
      return new Power(asked.askedDbm, leastDbm, 0, asked.antennaDbi);
    }
    keys.problem(
        key,
        limit
            + (legalDbm < leastDbm
                ? ", and the chip cannot send below "
                    + leastDbm
                    + "; choose another frequency or antenna"
                : ""));
    return new Power(leastDbm, leastDbm, 0, 0);
  }

  private int legalDbm(double gainDb) {
    return (int) Math.floor(limitDbm - gainDb + 1e-9);
  }
}
