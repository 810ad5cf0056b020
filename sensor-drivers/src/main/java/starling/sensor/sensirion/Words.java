package starling.sensor.sensirion;

import org.jetbrains.annotations.ApiStatus;

/** Sensirion's unit of transfer: an unsigned word, high byte first, then its CRC-8. */
@ApiStatus.Internal
public final class Words {
  /** The bytes in a word and its CRC. */
  public static final int BYTES = 3;

  private static final int POLYNOMIAL = 0x31;

  private Words() {}

  /** The CRC of a word: initial value FF, no reflection, no final XOR. BEEF gives 92. */
  public static int crc(int word) {
    int remainder = word ^ 0xFF00;
    for (int bit = 0; bit < 16; bit++) {
      remainder = (remainder << 1) ^ ((remainder & 0x8000) == 0 ? 0 : POLYNOMIAL << 8);
    }
    return (remainder >> 8) & 0xFF;
  }

  static int get(byte[] bytes, int offset) {
    return (bytes[offset] & 0xFF) << 8 | (bytes[offset + 1] & 0xFF);
  }

  static boolean isIntact(byte[] bytes, int offset) {
    return crc(get(bytes, offset)) == (bytes[offset + 2] & 0xFF);
  }

  static void put(byte[] bytes, int offset, int word) {
    bytes[offset] = (byte) (word >> 8);
    bytes[offset + 1] = (byte) word;
    bytes[offset + 2] = (byte) crc(word);
  }
}
