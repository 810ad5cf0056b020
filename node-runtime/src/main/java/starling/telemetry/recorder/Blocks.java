package starling.telemetry.recorder;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The one codec of a recording's outer layer. A file is {@code STARFLT}, a version byte, and blocks
 * numbered from 0: a header, perhaps a checkpoint, then records. Numbers are big-endian.
 *
 * <pre>
 * sync 4 | kind 1 | number 4 | length 4 | payload | CRC-32C 4, of all before it in the block
 * </pre>
 */
final class Blocks {
  static final int VERSION = 2;
  static final byte HEADER = 'H';
  static final byte CHECKPOINT = 'C';
  static final byte RECORDS = 'R';
  static final int OVERHEAD_BYTES = 17;
  static final int START_BYTES = 8;

  private static final byte[] MAGIC = "STARFLT".getBytes(US_ASCII);
  private static final int SYNC = 0xF1B10C5A;
  private static final int HEAD_BYTES = OVERHEAD_BYTES - Integer.BYTES;

  /** Bounds the work of searching a file that is made of false starts. */
  private static final int MAX_BAD_BLOCKS = 200;

  /** A block whose checksum is right. */
  record Block(byte kind, int number, ByteBuffer payload) {}

  private final ByteBuffer file;
  private int end = START_BYTES;
  private int badBlocks;

  /** A reader of a whole file's blocks. */
  Blocks(byte[] bytes) {
    file = ByteBuffer.wrap(bytes);
  }

  /** The bytes that a file starts with. */
  static ByteBuffer start() {
    return ByteBuffer.allocate(START_BYTES).put(MAGIC).put((byte) VERSION).flip();
  }

  /** The version of a file that starts with these bytes; -1 if it is no recording. */
  static int version(byte[] start) {
    boolean ours =
        start.length >= START_BYTES
            && Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    return ours ? start[MAGIC.length] & 0xFF : -1;
  }

  /** The three parts of a block, to be written in order. */
  static ByteBuffer[] wrap(byte kind, int number, ByteBuffer payload) {
    ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES);
    head.putInt(SYNC).put(kind).putInt(number).putInt(payload.remaining()).flip();
    CRC32C crc = new CRC32C();
    crc.update(head.duplicate());
    crc.update(payload.duplicate());
    ByteBuffer tail = ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).flip();
    return new ByteBuffer[] {head, payload.duplicate(), tail};
  }

  /** The next whole block, searching past any damage; null if there is none. */
  @Nullable Block next() {
    for (int at = end; at <= file.limit() - OVERHEAD_BYTES && badBlocks < MAX_BAD_BLOCKS; at++) {
      if (file.getInt(at) != SYNC) {
        continue;
      }
      int length = file.getInt(at + HEAD_BYTES - Integer.BYTES);
      if (length >= 0 && length <= file.limit() - at - OVERHEAD_BYTES) {
        CRC32C crc = new CRC32C();
        crc.update(file.array(), at, HEAD_BYTES + length);
        if ((int) crc.getValue() == file.getInt(at + HEAD_BYTES + length)) {
          end = at + OVERHEAD_BYTES + length;
          return new Block(
              file.get(at + Integer.BYTES),
              file.getInt(at + Integer.BYTES + Byte.BYTES),
              file.slice(at + HEAD_BYTES, length));
        }
      }
      badBlocks++;
    }
    return null;
  }

  /** How many bytes lie beyond the last whole block that was read. */
  int leftOver() {
    return file.limit() - end;
  }
}
