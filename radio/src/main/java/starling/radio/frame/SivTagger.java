package starling.radio.frame;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static starling.radio.frame.Frame.HEADER_BYTES;
import static starling.radio.frame.Frame.OVERHEAD_BYTES;
import static starling.radio.frame.Frame.TAG_BYTES;

import java.util.List;

/**
 * Tags clear frames as {@link HmacTagger} does, and encrypts with AES-SIV those whose header says
 * so. The tag is the first half of the synthetic IV, so a frame does not grow. That IV depends on
 * the payload, so two frames with one header, as from a cloned card, share no key stream.
 */
public final class SivTagger implements Tagger {
  /** With its last byte, the one block of HKDF-Expand (RFC 5869). No frame starts like this. */
  private static final byte[] DERIVATION_TEXT = "starling frame encryption\1".getBytes(US_ASCII);

  private final HmacTagger clear;
  private final AesSiv[] ciphers;
  private final Encryption encryption;
  private final byte[] iv = new byte[AesSiv.BLOCK_BYTES];
  private final byte[] expected = new byte[AesSiv.BLOCK_BYTES];

  private SivTagger(List<byte[]> keys, Encryption encryption) {
    this.encryption = encryption;
    clear = new HmacTagger(keys);
    ciphers = new AesSiv[keys.size()];
    for (int i = 0; i < ciphers.length; i++) {
      ciphers[i] = new AesSiv(clear.derive(i, DERIVATION_TEXT));
    }
  }

  /** A tagger that sends with the first key and accepts them all. It loads AES only if need be. */
  public static Tagger of(List<byte[]> keys, Encryption encryption) {
    return encryption == Encryption.OFF ? new HmacTagger(keys) : new SivTagger(keys, encryption);
  }

  @Override
  public Encryption encryption() {
    return encryption;
  }

  @Override
  public int sendingKey() {
    return clear.sendingKey();
  }

  @Override
  public boolean holds(int key) {
    return clear.holds(key);
  }

  @Override
  public void tag(byte[] frame, int length) {
    if (!Frame.isEncrypted(frame)) {
      clear.tag(frame, length);
      return;
    }
    synthesise(ciphers[0], frame, length);
    System.arraycopy(expected, 0, frame, length - TAG_BYTES, TAG_BYTES);
    crypt(ciphers[0], frame, length);
  }

  @Override
  public boolean verify(int key, byte[] frame, int length) {
    if (!Frame.isEncrypted(frame)) {
      return clear.verify(key, frame, length);
    }
    for (int i = 0; i < ciphers.length; i++) {
      if (clear.name(i) == key) {
        crypt(ciphers[i], frame, length);
        synthesise(ciphers[i], frame, length);
        if (Frame.hasTag(frame, length, expected)) {
          return true;
        }
        // Back to what arrived, for another key of the same name.
        crypt(ciphers[i], frame, length);
      }
    }
    return false;
  }

  private void synthesise(AesSiv cipher, byte[] frame, int length) {
    cipher.begin();
    cipher.associate(frame, 0, HEADER_BYTES);
    cipher.finish(frame, HEADER_BYTES, length - OVERHEAD_BYTES, expected);
  }

  /**
   * The header's sequence and time stand in for the half of the IV that is not sent. Without them,
   * two of a network's first 2^32 frames would be likely to share a key stream.
   */
  private void crypt(AesSiv cipher, byte[] frame, int length) {
    int rest = iv.length - TAG_BYTES;
    System.arraycopy(frame, length - TAG_BYTES, iv, 0, TAG_BYTES);
    System.arraycopy(frame, HEADER_BYTES - rest, iv, TAG_BYTES, rest);
    cipher.crypt(iv, frame, HEADER_BYTES, length - OVERHEAD_BYTES);
  }
}
