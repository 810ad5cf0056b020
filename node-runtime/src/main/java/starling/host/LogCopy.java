package starling.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Keeps a node's log in its state folder, since Raspberry Pi OS keeps the journal only in memory.
 * It copies standard error, and so has a thread's last stack trace too. A thread of its own writes
 * the file: a slow or failed card loses lines, and holds up nobody who logs.
 */
public final class LogCopy implements AutoCloseable {
  /** At this size the file replaces the one before it. */
  static final int MAX_FILE_BYTES = 256 * 1024;

  private static final int MAX_LINE_BYTES = 2000;
  private static final int WAITING_LINES = 256;

  /** Lines are forced onto the card, to outlive a power cut, but not so often as to wear it. */
  private static final long SYNC_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final long CLOSE_MILLIS = 2000;
  private static final byte[] END = {};

  private final Path file;
  private final PrintStream console = System.err;
  private final BlockingQueue<byte[]> lines = new ArrayBlockingQueue<>(WAITING_LINES);
  private final AtomicInteger lost = new AtomicInteger();
  private final Thread thread = new Thread(this::run, "starling-log");
  private long syncedNanos = System.nanoTime() - SYNC_NANOS;

  /** Starts copying. Lines wait in the queue until {@link #start}. */
  public LogCopy(Path folder, int node) {
    file = file(folder, node);
    thread.setDaemon(true);
    System.setErr(new PrintStream(new Tee(), true, UTF_8));
  }

  /** A node's present log file. The one before it has {@code .old} added. */
  public static Path file(Path folder, int node) {
    return folder.resolve("node-" + node + ".log");
  }

  /** Starts writing. Call it once the folder is known to be this node's alone. */
  public void start() {
    thread.start();
  }

  /** Adds a line that does not go through {@link System#err}. */
  public void add(String line) {
    offer((line + "\n").getBytes(UTF_8));
  }

  private void offer(byte[] line) {
    if (!lines.offer(line)) {
      lost.incrementAndGet();
    }
  }

  private void run() {
    try {
      for (byte[] line = lines.take(); line.length > 0; line = lines.take()) {
        append(line);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void append(byte[] line) {
    int missing = lost.getAndSet(0);
    try {
      if (file.toFile().length() + line.length > MAX_FILE_BYTES) {
        Files.move(file, file.resolveSibling(file.getFileName() + ".old"), REPLACE_EXISTING);
      }
      try (FileOutputStream out = new FileOutputStream(file.toFile(), true)) {
        if (missing > 0) {
          out.write(("(" + missing + " lines near here could not be kept)\n").getBytes(UTF_8));
        }
        out.write(line);
        if (lines.isEmpty() && System.nanoTime() - syncedNanos >= SYNC_NANOS) {
          syncedNanos = System.nanoTime();
          out.getFD().sync();
        }
      }
    } catch (IOException e) {
      // The state store reports a failed disk. A warning from here would only come back here.
      lost.addAndGet(missing + 1);
    }
  }

  @Override
  public void close() {
    System.setErr(console);
    try {
      if (thread.isAlive() && lines.offer(END, CLOSE_MILLIS, TimeUnit.MILLISECONDS)) {
        thread.join(CLOSE_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Its PrintStream lets one thread in at a time. */
  private final class Tee extends OutputStream {
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      for (int i = from; i < from + length; i++) {
        if (bytes[i] == '\n' || line.size() < MAX_LINE_BYTES) {
          line.write(bytes[i]);
        }
        if (bytes[i] == '\n') {
          offer(line.toByteArray());
          line.reset();
        }
      }
      console.write(bytes, from, length);
    }

    @Override
    public void flush() {
      console.flush();
    }
  }
}
