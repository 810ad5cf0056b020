package starling.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.zip.CRC32;
import org.tinylog.Logger;
import starling.radio.frame.Frame;

/**
 * What a node keeps across boots: its boot counter, and named runs of numbers that drivers and
 * links update in memory. The file is replaced whole and only when something has changed, so a
 * power cut leaves the old one or the new one.
 *
 * <pre>
 * starling-state 1
 * NAME NUMBER...       one line for each, the name URL-encoded
 * crc32 HEX            of all that comes before
 * </pre>
 */
public final class StateStore implements AutoCloseable {
  private static final String MAGIC = "starling-state ";
  private static final int VERSION = 1;
  private static final String BOOT = "boot";
  private static final String CHECKSUM = "crc32 ";
  private static final long LARGEST_FILE_BYTES = 1 << 20;

  private final Path file;
  private final FileChannel lock;
  private final Map<String, AtomicLongArray> slots = new TreeMap<>();
  private String saved = "";

  private StateStore(Path file, FileChannel lock) {
    this.file = file;
    this.lock = lock;
  }

  /** Opens a node's state, counts this boot, and stores that before returning. */
  public static StateStore open(Path folder, int node) throws IOException {
    Files.createDirectories(folder);
    FileChannel lock = FileChannel.open(folder.resolve("node-" + node + ".lock"), CREATE, WRITE);
    try {
      if (!tryLock(lock)) {
        throw new IOException("node " + node + " is already running from there");
      }
      StateStore store = new StateStore(folder.resolve("node-" + node + ".state"), lock);
      store.load();
      store.countBoot();
      store.save();
      return store;
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  /** A blank card starts anywhere, so that it is unlikely to repeat the boots of its last life. */
  private void countBoot() {
    boolean blank = !slots.containsKey(BOOT);
    AtomicLongArray boot = memory(BOOT, 1);
    boot.set(0, blank ? new SecureRandom().nextInt(Frame.BOOTS) : boot.get(0) + 1);
  }

  /** This boot's counter. */
  public int boot() {
    return Math.floorMod(memory(BOOT, 1).get(0), Frame.BOOTS);
  }

  /** Numbers that outlive a boot: zeros at first. Any thread may change them. */
  public synchronized AtomicLongArray memory(String name, int length) {
    AtomicLongArray slot = slots.get(name);
    if (slot == null || slot.length() != length) {
      slot = new AtomicLongArray(length);
      slots.put(name, slot);
    }
    return slot;
  }

  private void load() throws IOException {
    if (!Files.exists(file)) {
      return;
    }
    String text =
        Files.size(file) > LARGEST_FILE_BYTES ? "" : new String(Files.readAllBytes(file), UTF_8);
    int end = text.lastIndexOf(CHECKSUM);
    if (end < 0 || !text.equals(sealed(text.substring(0, end)))) {
      Path kept = file.resolveSibling(file.getFileName() + ".damaged");
      Files.move(file, kept, ATOMIC_MOVE);
      Logger.warn("the state file was damaged; it is kept as {}, and the node starts afresh", kept);
      return;
    }
    List<String> lines = text.substring(0, end).lines().toList();
    if (!text.startsWith(MAGIC + VERSION + "\n")) {
      throw new IOException(file.getFileName() + " was written by a newer release of Starling");
    }
    for (String line : lines.subList(1, lines.size())) {
      String[] words = line.split(" ", -1);
      AtomicLongArray slot = memory(URLDecoder.decode(words[0], UTF_8), words.length - 1);
      for (int i = 1; i < words.length; i++) {
        slot.set(i - 1, Long.parseLong(words[i]));
      }
    }
  }

  /** Writes the state to the disk, if it has changed. Not for the node's thread. */
  public synchronized void save() throws IOException {
    StringBuilder body = new StringBuilder(MAGIC + VERSION + "\n");
    slots.forEach(
        (name, slot) -> {
          body.append(URLEncoder.encode(name, UTF_8));
          for (int i = 0; i < slot.length(); i++) {
            body.append(' ').append(slot.get(i));
          }
          body.append('\n');
        });
    String text = sealed(body.toString());
    if (text.equals(saved)) {
      return;
    }
    Path next = file.resolveSibling(file.getFileName() + ".new");
    try (FileChannel out = FileChannel.open(next, CREATE, WRITE, TRUNCATE_EXISTING)) {
      ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(UTF_8));
      while (bytes.hasRemaining()) {
        out.write(bytes);
      }
      out.force(true);
    }
    Files.move(next, file, ATOMIC_MOVE);
    try (FileChannel folder = FileChannel.open(file.toAbsolutePath().getParent(), READ)) {
      folder.force(true);
    }
    saved = text;
  }

  private static String sealed(String body) {
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(UTF_8));
    return body + CHECKSUM + Long.toHexString(crc.getValue()) + "\n";
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      save();
    }
  }
}
