package starling.radio.frame;

import java.nio.ByteBuffer;

/**
 * The one codec of the frame header, as a view of a reused buffer. Numbers are big-endian.
 *
 * <pre>
 *  0         1      2        4                     8                14         n - 8
 * +---------+------+--------+---------+----------+----------------+----------+-----+
 * | version | key  | sender | boot    | sequence | network time   | payload  | tag |
 * | 4, kind |   8  |   16   |   20    |    12    | 48, in 100 us  |          |  64 |
 * |    4    |      |        |         |          |                |          |     |  bits
 * +---------+------+--------+---------+----------+----------------+----------+-----+
 * </pre>
 *
 * The top bit of the kind says that the payload is encrypted.
 */
public final class Frame {
  /** The bytes before the payload. */
  public static final int HEADER_BYTES = 14;

  /** The bytes of the tag. */
  public static final int TAG_BYTES = 8;

  /** The bytes that a frame adds to its payload. */
  public static final int OVERHEAD_BYTES = HEADER_BYTES + TAG_BYTES;

  /** The unit of network time on the wire. */
  public static final long TICK_NANOS = 100_000;

  /** The earliest network time, in 1966: a clock that was never set may be a little before 1970. */
  public static final long MIN_NETWORK_NANOS = -100_000_000_000_000_000L;

  /** The latest network time that a frame may carry, early in the year 2255. */
  public static final long MAX_NETWORK_NANOS = 9_000_000_000_000_000_000L;

  /** The largest node id. */
  public static final int MAX_NODE_ID = 0xFFFF;

  /** Boot counters count modulo this. */
  public static final int BOOTS = 1 << 20;

  static final int VERSION = 1;
  static final int SEQUENCE_BITS = 12;
  static final int SEQUENCE_MASK = (1 << SEQUENCE_BITS) - 1;

  private static final int ENCRYPTED = 8;

  final byte[] bytes;
  private final ByteBuffer view;

  Frame(int capacity) {
    bytes = new byte[capacity];
    view = ByteBuffer.wrap(bytes);
  }

  /** Fills in the header. The time is rounded down, so that it never pushes a receiver ahead. */
  void writeHeader(FrameKind kind, int key, int sender, int boot, int sequence, long networkNanos) {
    long ticks = Math.floorDiv(networkNanos, TICK_NANOS);
    view.clear();
    view.put((byte) (VERSION << 4 | kind.ordinal())).put((byte) key).putShort((short) sender);
    view.putInt(boot << SEQUENCE_BITS | (sequence & SEQUENCE_MASK));
    view.putShort((short) (ticks >>> 32)).putInt((int) ticks);
  }

  void markEncrypted() {
    bytes[0] |= ENCRYPTED;
  }

  static boolean isEncrypted(byte[] frame) {
    return (frame[0] & ENCRYPTED) != 0;
  }

  /** Compares every byte, so that timing does not tell how much of a forgery was right. */
  static boolean hasTag(byte[] frame, int length, byte[] expected) {
    int difference = 0;
    for (int at = 0; at < TAG_BYTES; at++) {
      difference |= expected[at] ^ frame[length - TAG_BYTES + at];
    }
    return difference == 0;
  }

  /** The buffer, from the start of the payload to the tag of a frame of this length. */
  ByteBuffer payload(int frameLength) {
    return view.limit(frameLength - TAG_BYTES).position(HEADER_BYTES);
  }

  int version() {
    return (bytes[0] & 0xFF) >>> 4;
  }

  int kindCode() {
    return bytes[0] & (ENCRYPTED - 1);
  }

  int key() {
    return bytes[1] & 0xFF;
  }

  int sender() {
    return senderOf(bytes);
  }

  int boot() {
    return view.getInt(4) >>> SEQUENCE_BITS;
  }

  int sequence() {
    return view.getInt(4) & SEQUENCE_MASK;
  }

  long ticks() {
    return (long) view.getShort(8) << 32 | (view.getInt(10) & 0xFFFFFFFFL);
  }

  /** The sender that a frame names, whether or not it is genuine. */
  public static int senderOf(byte[] frame) {
    return (frame[2] & 0xFF) << 8 | (frame[3] & 0xFF);
  }
}
