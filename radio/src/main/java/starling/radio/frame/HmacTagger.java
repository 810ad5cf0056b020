package starling.radio.frame;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;

/**
 * HMAC-SHA-256 (RFC 2104) over the whole frame, cut to the tag's length. It is built on {@link
 * MessageDigest} because the JDK's {@code Mac} allocates on every use.
 */
public final class HmacTagger implements Tagger {
  /** The length of a key. */
  public static final int KEY_BYTES = 32;

  private static final int BLOCK_BYTES = 64;
  private static final byte[] NAMING_TEXT = "starling key name".getBytes(US_ASCII);

  private final MessageDigest sha256;
  private final byte[] digest = new byte[32];
  private final byte[][] innerPads;
  private final byte[][] outerPads;
  private final int[] names;

  /** A tagger that sends with the first key and accepts them all. */
  public HmacTagger(List<byte[]> keys) {
    if (keys.isEmpty() || keys.stream().anyMatch(key -> key.length != KEY_BYTES)) {
      throw new IllegalArgumentException("a key of " + KEY_BYTES + " bytes is needed");
    }
    try {
      sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
    innerPads = keys.stream().map(key -> pad(key, 0x36)).toArray(byte[][]::new);
    outerPads = keys.stream().map(key -> pad(key, 0x5C)).toArray(byte[][]::new);
    names = new int[keys.size()];
    for (int i = 0; i < names.length; i++) {
      compute(i, NAMING_TEXT, NAMING_TEXT.length);
      names[i] = digest[0] & 0xFF;
    }
  }

  @Override
  public int sendingKey() {
    return names[0];
  }

  @Override
  public boolean holds(int key) {
    for (int name : names) {
      if (name == key) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void tag(byte[] frame, int length) {
    compute(0, frame, length - Frame.TAG_BYTES);
    System.arraycopy(digest, 0, frame, length - Frame.TAG_BYTES, Frame.TAG_BYTES);
  }

  @Override
  public boolean verify(int key, byte[] frame, int length) {
    int body = length - Frame.TAG_BYTES;
    for (int i = 0; i < names.length; i++) {
      if (names[i] == key) {
        compute(i, frame, body);
        if (Frame.hasTag(frame, length, digest)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The byte that names one of the keys. */
  int name(int index) {
    return names[index];
  }

  /** A further key, for the purpose that the text names. */
  byte[] derive(int index, byte[] text) {
    compute(index, text, text.length);
    return digest.clone();
  }

  private void compute(int key, byte[] message, int length) {
    try {
      sha256.update(innerPads[key]);
      sha256.update(message, 0, length);
      sha256.digest(digest, 0, digest.length);
      sha256.update(outerPads[key]);
      sha256.update(digest);
      sha256.digest(digest, 0, digest.length);
    } catch (DigestException e) {
      throw new IllegalStateException("the buffer fits a SHA-256 digest", e);
    }
  }

  private static byte[] pad(byte[] key, int mask) {
    byte[] pad = new byte[BLOCK_BYTES];
    for (int i = 0; i < BLOCK_BYTES; i++) {
      pad[i] = (byte) ((i < key.length ? key[i] : 0) ^ mask);
    }
    return pad;
  }
}
