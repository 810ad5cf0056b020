package starling.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import starling.input.IoErrors;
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
  private static final int LARGEST_FILE_BYTES = 1 << 20;

  private final Path folder;
  private final int node;
  private final Path file;
  private final Map<String, AtomicLongArray> slots = new TreeMap<>();
  private final List<SnapshotFile> snapshots = new ArrayList<>();
  private @Nullable FileChannel lock;

  /** What the file held when last read or written; empty if there was none. */
  private String saved = "";

  private volatile String problem = "";
  private volatile boolean safeToSend;

  /** A reason not to start at all, as opposed to a disk in trouble. */
  private static final class Refusal extends IOException {
    Refusal(String message) {
      super(message);
    }
  }

  private StateStore(Path folder, int node) {
    this.folder = folder;
    this.node = node;
    file = folder.resolve("node-" + node + ".state");
  }

  /**
   * Opens a node's state, counts this boot, and tries to store that. A full or read-only disk is no
   * error: it shows in {@link #safeToSend}.
   *
   * @throws IOException if the node is running already, the folder's name is taken by a file, or
   *     the state is of a newer release
   */
  public static StateStore open(Path folder, int node) throws IOException {
    StateStore store = new StateStore(folder, node);
    try {
      store.lockAndLoad();
    } catch (IOException e) {
      store.unlock();
      throw e;
    }
    store.countBoot();
    store.commit();
    return store;
  }

  /** A disk that refuses either step is met again by {@link #save}, which reports it. */
  private void lockAndLoad() throws IOException {
    try {
      lock();
    } catch (Refusal | FileAlreadyExistsException e) {
      throw e;
    } catch (IOException e) {
      Logger.debug("the state cannot be locked yet: {}", e.toString());
    }
    try {
      load();
    } catch (Refusal e) {
      throw e;
    } catch (IOException e) {
      Logger.debug("the state cannot be read yet: {}", e.toString());
    }
  }

  private void lock() throws IOException {
    if (lock != null) {
      return;
    }
    Files.createDirectories(folder);
    FileChannel channel = FileChannel.open(folder.resolve("node-" + node + ".lock"), CREATE, WRITE);
    try {
      if (!tryLock(channel)) {
        throw new Refusal("node " + node + " is already running from there");
      }
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    lock = channel;
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  /** The folder that holds the state, and the node's other files. */
  public Path folder() {
    return folder;
  }

  /** Whether the boot counter is on the disk, so that no later boot can use it again. */
  public boolean safeToSend() {
    return safeToSend;
  }

  /** Why the state cannot be saved; empty if it can. Any thread may ask. */
  public String problem() {
    return problem;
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

  /** A further file, {@code node-ID.kind}, which is saved at this interval and on closing. */
  synchronized SnapshotFile snapshot(String kind, long intervalNanos, Supplier<long[]> source) {
    SnapshotFile snapshot =
        new SnapshotFile(folder.resolve("node-" + node + "." + kind), intervalNanos, source);
    snapshots.add(snapshot);
    return snapshot;
  }

  /** Only a node that holds the folder's lock may write there. */
  synchronized void saveSnapshots(boolean stopping) {
    if (lock != null && lock.isOpen()) {
      snapshots.forEach(snapshot -> snapshot.save(stopping));
    }
  }

  private String read() throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(LARGEST_FILE_BYTES), UTF_8);
    } catch (NoSuchFileException blankCard) {
      return "";
    }
  }

  private void load() throws IOException {
    String text = read();
    int end = text.lastIndexOf(CHECKSUM);
    if (end < 0 || !text.equals(sealed(text.substring(0, end)))) {
      if (Files.exists(file)) {
        Path kept = file.resolveSibling(file.getFileName() + ".damaged");
        Files.move(file, kept, ATOMIC_MOVE);
        Logger.warn(
            "the state file was damaged; it is kept as {}, and the node starts afresh", kept);
      }
      return;
    }
    List<String> lines = text.substring(0, end).lines().toList();
    if (!text.startsWith(MAGIC + VERSION + "\n")) {
      throw new Refusal(file.getFileName() + " was written by a newer release of Starling");
    }
    saved = text;
    for (String line : lines.subList(1, lines.size())) {
      String[] words = line.split(" ", -1);
      AtomicLongArray slot = memory(URLDecoder.decode(words[0], UTF_8), words.length - 1);
      for (int i = 1; i < words.length; i++) {
        slot.set(i - 1, Long.parseLong(words[i]));
      }
    }
  }

  /** Saves what must be on the disk before the node sends. Until that works, it only listens. */
  public synchronized void commit() {
    safeToSend = false;
    save();
  }

  /** Writes the state to the disk if it has changed, and logs a failure once. It may block. */
  public synchronized void save() {
    try {
      write();
      if (!problem.isEmpty()) {
        Logger.info("the state is saved again{}", safeToSend ? "" : ", so the node now sends");
      }
      problem = "";
      safeToSend = true;
    } catch (IOException e) {
      boolean news = problem.isEmpty();
      problem =
          "%sthe state cannot be saved in %s (%s)"
              .formatted(safeToSend ? "" : "listening only: ", folder, IoErrors.describe(e));
      if (news) {
        Logger.warn("{}; mend the disk or use --state; it is tried again each minute", problem);
      }
    }
  }

  private void write() throws IOException {
    lock();
    if (!safeToSend && !read().equals(saved)) {
      throw new IOException("it is not what this boot was counted from, so restart the node");
    }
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
      if (!problem.isEmpty()) {
        syncFolder();
      }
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
    saved = text;
    syncFolder();
  }

  private void syncFolder() throws IOException {
    try (FileChannel entries = FileChannel.open(folder.toAbsolutePath(), READ)) {
      entries.force(true);
    }
  }

  private static String sealed(String body) {
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(UTF_8));
    return body + CHECKSUM + Long.toHexString(crc.getValue()) + "\n";
  }

  @Override
  public void close() throws IOException {
    save();
    saveSnapshots(true);
    unlock();
  }

  private synchronized void unlock() throws IOException {
    if (lock != null) {
      lock.close();
    }
  }
}
