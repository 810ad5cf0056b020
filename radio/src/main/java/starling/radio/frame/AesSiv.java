package starling.radio.frame;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.SecretKeySpec;

/**
 * The two halves of AES-SIV (RFC 5297): S2V, which gives a message its synthetic IV, and the
 * counter mode that starts from that IV. The JDK has neither S2V nor CMAC, and its counter mode
 * allocates for each IV, so both are built on its AES block cipher. Used by one thread; it
 * allocates only when it is made.
 */
final class AesSiv {
  static final int BLOCK_BYTES = 16;

  private final Cipher macCipher;
  private final Cipher counterCipher;
  private final byte[] wholeBlockSubkey = new byte[BLOCK_BYTES];
  private final byte[] paddedBlockSubkey;
  private final byte[] macOfZero = new byte[BLOCK_BYTES];
  private final byte[] sum = new byte[BLOCK_BYTES];
  private final byte[] block = new byte[BLOCK_BYTES];
  private final byte[] output = new byte[BLOCK_BYTES];

  /** The first half of the key is for S2V, and the second for the counter mode. */
  AesSiv(byte[] key) {
    macCipher = aes(key, 0);
    counterCipher = aes(key, key.length / 2);
    encryptBlock(macCipher, block, wholeBlockSubkey);
    timesTwo(wholeBlockSubkey);
    paddedBlockSubkey = wholeBlockSubkey.clone();
    timesTwo(paddedBlockSubkey);
    cmac(new byte[BLOCK_BYTES], 0, BLOCK_BYTES, false, macOfZero);
  }

  private static Cipher aes(byte[] key, int from) {
    try {
      @SuppressWarnings("InsecureCryptoUsage") // Single blocks: the modes are built here.
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, from, key.length / 2, "AES"));
      return cipher;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has AES", e);
    }
  }

  /** Starts S2V for a message. */
  void begin() {
    System.arraycopy(macOfZero, 0, sum, 0, BLOCK_BYTES);
  }

  /** Adds a string that is authenticated but not encrypted. */
  void associate(byte[] data, int from, int length) {
    cmac(data, from, length, false, output);
    timesTwo(sum);
    xor(sum, output);
  }

  /** Ends S2V with the plaintext, and writes the block of the synthetic IV. */
  void finish(byte[] plaintext, int from, int length, byte[] iv) {
    if (length >= BLOCK_BYTES) {
      cmac(plaintext, from, length, true, iv);
      return;
    }
    timesTwo(sum);
    for (int i = 0; i < length; i++) {
      sum[i] ^= plaintext[from + i];
    }
    sum[length] ^= (byte) 0x80;
    cmac(sum, 0, BLOCK_BYTES, false, iv);
  }

  /** Encrypts or decrypts in place, with the key stream of an IV. */
  void crypt(byte[] iv, byte[] text, int from, int length) {
    System.arraycopy(iv, 0, block, 0, BLOCK_BYTES);
    // The RFC clears these two bits, so that the count never carries out of the last four bytes.
    block[8] &= 0x7F;
    block[12] &= 0x7F;
    for (int done = 0; done < length; done += BLOCK_BYTES) {
      encryptBlock(counterCipher, block, output);
      for (int i = 0; i < Math.min(BLOCK_BYTES, length - done); i++) {
        text[from + done + i] ^= output[i];
      }
      int digit = BLOCK_BYTES - 1;
      while (++block[digit] == 0) {
        digit--;
      }
    }
  }

  /** AES-CMAC (RFC 4493); with {@code xorEnd}, of the data with {@code sum} added to its end. */
  private void cmac(byte[] data, int from, int length, boolean xorEnd, byte[] mac) {
    Arrays.fill(block, (byte) 0);
    int filled = 0;
    for (int i = 0; i < length; i++) {
      if (filled == BLOCK_BYTES) {
        encryptBlock(macCipher, block, mac);
        System.arraycopy(mac, 0, block, 0, BLOCK_BYTES);
        filled = 0;
      }
      int inEnd = i - (length - BLOCK_BYTES);
      block[filled++] ^= (byte) (data[from + i] ^ (xorEnd && inEnd >= 0 ? sum[inEnd] : 0));
    }
    if (filled < BLOCK_BYTES) {
      block[filled] ^= (byte) 0x80;
    }
    xor(block, filled < BLOCK_BYTES ? paddedBlockSubkey : wholeBlockSubkey);
    encryptBlock(macCipher, block, mac);
  }

  /** The arrays must differ, or the JDK copies the input. */
  private static void encryptBlock(Cipher cipher, byte[] in, byte[] out) {
    try {
      cipher.update(in, 0, BLOCK_BYTES, out, 0);
    } catch (ShortBufferException e) {
      throw new IllegalStateException("the buffer fits a block", e);
    }
  }

  /** Doubles in GF(2^128), with no branch on the secret top bit. */
  private static void timesTwo(byte[] value) {
    int reduction = (value[0] >> 7) & 0x87;
    for (int i = 0; i < BLOCK_BYTES - 1; i++) {
      value[i] = (byte) (value[i] << 1 | (value[i + 1] & 0xFF) >>> 7);
    }
    value[BLOCK_BYTES - 1] = (byte) ((value[BLOCK_BYTES - 1] << 1) ^ reduction);
  }

  private static void xor(byte[] target, byte[] other) {
    for (int i = 0; i < BLOCK_BYTES; i++) {
      target[i] ^= other[i];
    }
  }
}
