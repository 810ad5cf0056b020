package starling.radio.lora;

/**
 * LoRa modulation, always with 8 preamble symbols, an explicit header and a CRC.
 *
 * @param spreadingFactor 7 to 12; the two chips do not understand each other below 7
 * @param bandwidthHz 125000, 250000 or 500000
 * @param codingRate the denominator of the rate, 5 for 4/5 to 8 for 4/8
 */
public record Modulation(int spreadingFactor, int bandwidthHz, int codingRate) {
  /** The longest packet of either chip. */
  public static final int MAX_BYTES = 255;

  /** The programmed preamble, to which the chip adds 4.25 symbols. */
  public static final int PREAMBLE_SYMBOLS = 8;

  /** Checks the ranges. */
  public Modulation {
    if (spreadingFactor < 7 || spreadingFactor > 12) {
      throw new IllegalArgumentException(
          "the spreading factor must be 7 to 12, not " + spreadingFactor);
    }
    if (bandwidthHz != 125_000 && bandwidthHz != 250_000 && bandwidthHz != 500_000) {
      throw new IllegalArgumentException(
          "the bandwidth must be 125000, 250000 or 500000 Hz, not " + bandwidthHz);
    }
    if (codingRate < 5 || codingRate > 8) {
      throw new IllegalArgumentException(
          "the coding rate must be 5 (for 4/5) to 8 (for 4/8), not " + codingRate);
    }
  }

  /** The length of one symbol. */
  public long symbolNanos() {
    return (1_000_000_000L / bandwidthHz) << spreadingFactor;
  }

  /** Whether low data rate optimisation is on. Both ends must agree, and no header says so. */
  public boolean lowDataRate() {
    return symbolNanos() > 16_000_000;
  }

  /** The time on air of a packet, exactly (SX1276 datasheet 4.1.1.7, SX1262 datasheet 6.1.4). */
  public long airtimeNanos(int bytes) {
    int bits = 8 * bytes - 4 * spreadingFactor + 28 + 16;
    int bitsPerBlock = 4 * (spreadingFactor - (lowDataRate() ? 2 : 0));
    int blocks = Math.max(0, (bits + bitsPerBlock - 1) / bitsPerBlock);
    long quarterSymbols = 4L * (PREAMBLE_SYMBOLS + 8 + blocks * codingRate) + 17;
    return quarterSymbols * symbolNanos() / 4;
  }

  /** The longest packet whose time on air is at most {@code nanos}; 0 if there is none. */
  public int bytesWithin(long nanos) {
    int bytes = MAX_BYTES;
    while (bytes > 0 && airtimeNanos(bytes) > nanos) {
      bytes--;
    }
    return bytes;
  }

  /** 0, 1 or 2 for 125, 250 or 500 kHz: the step from each chip's code for 125 kHz. */
  int bandwidthStep() {
    return Integer.numberOfTrailingZeros(bandwidthHz / 125_000);
  }
}
