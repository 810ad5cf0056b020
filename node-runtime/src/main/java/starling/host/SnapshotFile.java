package starling.host;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.tinylog.Logger;
import starling.input.IoErrors;

/**
 * Numbers that are too many to rewrite with the state each minute, and that a node can do without.
 * The file is replaced whole, so a power cut leaves the old one or the new one.
 *
 * <pre>
 * "STRL" | version 4 | numbers 8 each | CRC-32 of all that comes before 4
 * </pre>
 */
final class SnapshotFile {
  private static final int MAGIC = 0x5354524C;
  private static final int VERSION = 1;
  private static final int FIXED_BYTES = 3 * Integer.BYTES;
  private static final int LARGEST_BYTES = 8 << 20;

  private final Path file;
  private final long intervalNanos;
  private final Supplier<long[]> source;
  private long savedNanos = System.nanoTime();
  private boolean failing;

  /** The source is asked on another thread than the node's. It gives no numbers to save nothing. */
  SnapshotFile(Path file, long intervalNanos, Supplier<long[]> source) {
    this.file = file;
    this.intervalNanos = intervalNanos;
    this.source = source;
  }

  /** The numbers last saved. If the file is there and of no use, the log says why. */
  Optional<long[]> load() {
    ByteBuffer bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = ByteBuffer.wrap(in.readNBytes(LARGEST_BYTES));
    } catch (NoSuchFileException none) {
      return Optional.empty();
    } catch (IOException e) {
      return drop("it cannot be read: " + IoErrors.describe(e));
    }
    int end = bytes.limit() - Integer.BYTES;
    if (bytes.limit() < FIXED_BYTES
        || bytes.getInt() != MAGIC
        || bytes.getInt(end) != checksum(bytes.array(), end)) {
      return drop("it is damaged");
    }
    if (bytes.getInt() != VERSION) {
      return drop("another release wrote it");
    }
    long[] numbers = new long[(bytes.limit() - FIXED_BYTES) / Long.BYTES];
    bytes.asLongBuffer().get(numbers);
    return Optional.of(numbers);
  }

  private Optional<long[]> drop(String why) {
    Logger.warn("{} is dropped: {}", file.getFileName(), why);
    return Optional.empty();
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  /** Saves if it is time to, or the node is stopping. It may block. */
  void save(boolean stopping) {
    if (!stopping && System.nanoTime() - savedNanos < intervalNanos) {
      return;
    }
    savedNanos = System.nanoTime();
    long[] numbers = source.get();
    try {
      if (numbers.length > 0) {
        write(numbers);
      }
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        Logger.warn("{} cannot be saved: {}", file.getFileName(), IoErrors.describe(e));
      }
      failing = true;
    }
  }

  private void write(long[] numbers) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(FIXED_BYTES + Long.BYTES * numbers.length);
    bytes.putInt(MAGIC).putInt(VERSION).asLongBuffer().put(numbers);
    int end = bytes.limit() - Integer.BYTES;
    bytes.putInt(end, checksum(bytes.array(), end)).rewind();
    Path next = file.resolveSibling(file.getFileName() + ".new");
    try (FileChannel out = FileChannel.open(next, CREATE, WRITE, TRUNCATE_EXISTING)) {
      while (bytes.hasRemaining()) {
        out.write(bytes);
      }
      out.force(true);
    }
    Files.move(next, file, ATOMIC_MOVE);
  }
}
