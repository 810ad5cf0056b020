package starling.radio.lora;

/**
 * A channel and an output power that the region allows; no other can be constructed.
 *
 * @param powerDbm the chip's output
 * @param antennaGainDbi all gain between the chip and the air, less cable loss
 */
public record ChannelSettings(
    Region region, long frequencyHz, Modulation modulation, int powerDbm, double antennaGainDbi) {
  /** Checks the settings against the region. */
  public ChannelSettings {
    int bandwidthHz = modulation.bandwidthHz();
    if (!region.allows(bandwidthHz)) {
      throw new IllegalArgumentException(region + " needs a bandwidth of 500 kHz");
    }
    Region.Band band = region.band(frequencyHz, bandwidthHz).orElse(null);
    if (band == null) {
      throw new IllegalArgumentException(
          "the whole signal must lie in one band of " + region + ": " + region.describeBands());
    }
    if (!(powerDbm + antennaGainDbi <= band.maxEirpDbm() + 1e-6)) {
      throw new IllegalArgumentException(
          "power and antenna gain may add up to " + band.maxEirpDbm() + " dBm in this band");
    }
  }

  /** The share of any hour for which this chip may transmit: 1 if there is no limit. */
  public double dutyCycle(Chip chip) {
    Region.Band band = region.band(frequencyHz, modulation.bandwidthHz()).orElseThrow();
    return Math.min(band.dutyCycle(), chip.dutyCycle(powerDbm));
  }
}
