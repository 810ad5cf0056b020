package starling.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.chip.Nanos.SECOND;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One run of a program, with a thread for each of its two streams. */
final class ProgramRun {
  static final int MAX_LINE_BYTES = 4096;

  /** More would take a small Pi's whole processor. */
  static final int MAX_LINES_A_SECOND = 2000;

  private static final long GRACE_MILLIS = 1000;

  private final Process process;
  private final TextFeed feed;
  private final Thread output;
  private final Thread errors;
  private volatile long valueNanos = System.nanoTime();
  private volatile boolean gaveValue;
  private volatile boolean flooded;
  private volatile String unfinished = "";
  private volatile String lastLine = "";
  private volatile String lastError = "";

  ProgramRun(List<String> command, Path folder, TextFeed feed) throws IOException {
    this.feed = feed;
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toAbsolutePath().toFile());
    // They are the node's own line to systemd.
    builder
        .environment()
        .keySet()
        .removeAll(List.of("NOTIFY_SOCKET", "WATCHDOG_USEC", "WATCHDOG_PID"));
    // Python would hold its lines back in a pipe, and they would arrive old.
    builder.environment().putIfAbsent("PYTHONUNBUFFERED", "1");
    process = builder.start();
    process.getOutputStream().close();
    output = read(process.getInputStream(), this::take, rest -> unfinished = rest);
    errors = read(process.getErrorStream(), this::takeError, this::takeError);
  }

  private void take(String line) {
    lastLine = line.isBlank() ? lastLine : line;
    if (feed.take(line)) {
      gaveValue = true;
      valueNanos = System.nanoTime();
    }
  }

  private void takeError(String line) {
    lastError = line.isBlank() ? lastError : line;
  }

  private Thread read(InputStream stream, Consumer<String> lines, Consumer<String> rest) {
    Thread thread = new Thread(() -> split(stream, lines, rest), "starling-command-output");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** A line that is too long is dropped whole, and counts towards a flood as several. */
  private void split(InputStream stream, Consumer<String> lines, Consumer<String> rest) {
    byte[] line = new byte[MAX_LINE_BYTES];
    int length = 0;
    boolean tooLong = false;
    int count = 0;
    long secondNanos = System.nanoTime();
    try (stream) {
      for (int next = stream.read(); next >= 0; next = stream.read()) {
        boolean end = next == '\n' || next == '\r';
        if (!end && length < line.length) {
          line[length++] = (byte) next;
          continue;
        }
        if (System.nanoTime() - secondNanos > SECOND) {
          secondNanos = System.nanoTime();
          count = 0;
        }
        if (length > 0 && ++count > MAX_LINES_A_SECOND) {
          flooded = true;
          process.destroy();
          return;
        }
        if (end && tooLong) {
          feed.feed.note(INVALID_SAMPLES);
          lastLine = "a line of over " + MAX_LINE_BYTES + " bytes";
        } else if (end && length > 0) {
          lines.accept(new String(line, 0, length, UTF_8));
        }
        tooLong = !end;
        length = 0;
      }
      rest.accept(tooLong ? "" : new String(line, 0, length, UTF_8));
    } catch (IOException closed) {
      // The program has been stopped.
    }
  }

  /** Waits for the program to end; false if it has first gone so long without a value. */
  boolean await(long timeoutNanos) throws InterruptedException {
    while (!flooded
        && !process.waitFor(
            Math.min(SECOND, valueNanos + timeoutNanos - System.nanoTime()),
            TimeUnit.NANOSECONDS)) {
      if (System.nanoTime() - valueNanos >= timeoutNanos) {
        return false;
      }
    }
    output.join(GRACE_MILLIS);
    errors.join(GRACE_MILLIS);
    // A last line with no end is whole only if the program ended well. Else 21.5 may have become 2.
    if (succeeded() && !unfinished.isEmpty()) {
      take(unfinished);
    }
    return true;
  }

  boolean succeeded() {
    return !flooded && !process.isAlive() && process.exitValue() == 0;
  }

  boolean gaveValue() {
    return gaveValue;
  }

  /** How a run that has ended went wrong. */
  String failure() {
    if (flooded) {
      return "prints over " + MAX_LINES_A_SECOND + " lines a second: slow it down";
    }
    return (succeeded() ? "ended without a value" : "ended with status " + process.exitValue())
        + lastWords();
  }

  String lastWords() {
    String words = lastError.isEmpty() && !gaveValue ? lastLine : lastError;
    return words.isEmpty() ? "" : "; its last words were: " + TextFeed.quote(words);
  }

  /**
   * Whether something that the program started, and that has outlived it, still has its streams.
   */
  boolean isHeldOpen() {
    return output.isAlive() || errors.isAlive();
  }

  /** Ends the program and what it has started: politely, and after a second by force. */
  void stop() {
    if (!process.isAlive()) {
      return;
    }
    List<ProcessHandle> family =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    family.forEach(ProcessHandle::destroy);
    try {
      process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS);
      family.forEach(ProcessHandle::destroyForcibly);
      output.join(GRACE_MILLIS);
      errors.join(GRACE_MILLIS);
    } catch (InterruptedException e) {
      family.forEach(ProcessHandle::destroyForcibly);
      Thread.currentThread().interrupt();
    }
  }
}
