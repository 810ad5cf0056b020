package starling.radio.lora.emulation;

import org.jspecify.annotations.Nullable;
import starling.radio.lora.Modulation;

/** What a chip is tuned to and, when it sends, what it puts on the air. Reused, never copied. */
final class Signal {
  private static final Modulation[] MODULATIONS = new Modulation[6 * 3 * 4];

  static {
    for (int i = 0; i < MODULATIONS.length; i++) {
      MODULATIONS[i] = new Modulation(7 + i / 12, 125_000 << (i / 4 % 3), 5 + i % 4);
    }
  }

  final byte[] payload = new byte[256];
  int length;
  long frequencyHz;

  /** Null while the chip is set to something that the channel does not carry. */
  @Nullable Modulation modulation;

  boolean lowDataRate;
  boolean crc;
  boolean implicitHeader;
  boolean invertedIq;

  /** In the SX1276's one-byte form. */
  int syncWord;

  /** At the antenna when sending; when receiving, minus whatever is lost on the way to the chip. */
  double levelDbm;

  /**
   * @param bandwidthStep 0, 1 or 2 for 125, 250 or 500 kHz
   * @param rateCode 1 to 4 for 4/5 to 4/8
   */
  void modulate(int spreadingFactor, int bandwidthStep, int rateCode) {
    boolean carried =
        spreadingFactor >= 7
            && spreadingFactor <= 12
            && bandwidthStep >= 0
            && bandwidthStep <= 2
            && rateCode >= 1
            && rateCode <= 4;
    modulation =
        carried ? MODULATIONS[(spreadingFactor - 7) * 12 + bandwidthStep * 4 + rateCode - 1] : null;
  }

  /** Whether a receiver with this tuning locks on to {@code sent}. */
  boolean matches(Signal sent) {
    Modulation own = modulation;
    Modulation theirs = sent.modulation;
    if (own == null || theirs == null) {
      return false;
    }
    long toleranceHz = own.bandwidthHz() / 4;
    if (own.spreadingFactor() >= 10) {
      int ppm = 200 >> (own.spreadingFactor() - 10);
      toleranceHz = Math.min(toleranceHz, frequencyHz / 1_000_000 * ppm);
    }
    return own.spreadingFactor() == theirs.spreadingFactor()
        && own.bandwidthHz() == theirs.bandwidthHz()
        && Math.abs(frequencyHz - sent.frequencyHz) <= toleranceHz
        && syncWord == sent.syncWord
        && invertedIq == sent.invertedIq
        && implicitHeader == sent.implicitHeader;
  }
}
