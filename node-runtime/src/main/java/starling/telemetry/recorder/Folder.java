package starling.telemetry.recorder;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One node's numbered files in a folder, kept within a total size by deleting the oldest. A file is
 * only ever appended to, and only by the run that made it, so a crash cannot harm what is there.
 */
final class Folder implements RecordingStore {
  static final String SUFFIX = ".flight";

  /** Left free, so that the recorder is never why the node cannot store its boot counter. */
  private static final long RESERVE_BYTES = 1_000_000;

  /** What even the smallest file takes of a card. */
  private static final long LEAST_FILE_BYTES = 4096;

  private final Path folder;
  private final String prefix;
  private final long maxBytes;
  private final TreeMap<Long, Long> olderSizes = new TreeMap<>();
  private long olderBytes;
  private @Nullable FileChannel file;

  Folder(Path folder, int node, long maxBytes) {
    this.folder = folder;
    this.maxBytes = maxBytes;
    prefix = "node-" + node + "-";
  }

  @Override
  public void startFile() throws IOException {
    close();
    Files.createDirectories(folder);
    requireSpace();
    survey();
    long newest = olderSizes.isEmpty() ? 0 : olderSizes.lastKey();
    if (newest > 0 && Files.size(path(newest)) == 0) {
      // Or a disk that takes names but no bytes would in time push out every good file.
      Files.delete(path(newest));
      olderSizes.remove(newest);
      olderBytes -= LEAST_FILE_BYTES;
    }
    Path path = path(newest + 1);
    file = FileChannel.open(path, CREATE_NEW, WRITE);
    try (FileChannel entries = FileChannel.open(folder, READ)) {
      entries.force(true);
    }
  }

  private void survey() throws IOException {
    olderSizes.clear();
    olderBytes = 0;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, prefix + "*" + SUFFIX)) {
      for (Path found : files) {
        String name = found.getFileName().toString();
        String number = name.substring(prefix.length(), name.length() - SUFFIX.length());
        if (number.matches("\\d{8}|[1-9]\\d{8,14}")) {
          long bytes = Math.max(Files.size(found), LEAST_FILE_BYTES);
          olderSizes.put(Long.valueOf(number), bytes);
          olderBytes += bytes;
        }
      }
    }
  }

  private Path path(long number) {
    String digits = Long.toString(number);
    return folder.resolve(prefix + "0".repeat(Math.max(0, 8 - digits.length())) + digits + SUFFIX);
  }

  private void requireSpace() throws IOException {
    if (folder.toFile().getUsableSpace() < RESERVE_BYTES) {
      throw new IOException("the disk has less than 1 MB free");
    }
  }

  @Override
  public void append(ByteBuffer... parts) throws IOException {
    FileChannel out = open();
    long size = out.position();
    for (ByteBuffer part : parts) {
      size += part.remaining();
    }
    while (olderBytes + size > maxBytes && !olderSizes.isEmpty()) {
      Map.Entry<Long, Long> oldest = olderSizes.firstEntry();
      Files.deleteIfExists(path(oldest.getKey()));
      olderBytes -= oldest.getValue();
      olderSizes.remove(oldest.getKey());
    }
    requireSpace();
    while (out.position() < size) {
      out.write(parts);
    }
  }

  @Override
  public void flush() throws IOException {
    open().force(false);
  }

  private FileChannel open() throws IOException {
    if (file == null) {
      throw new IOException("no file is open");
    }
    return file;
  }

  @Override
  public void close() throws IOException {
    FileChannel open = file;
    file = null;
    if (open != null) {
      open.close();
    }
  }
}
