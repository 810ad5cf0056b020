package starling.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** What another program did: its exit status, and both of its streams. */
record Tool(int status, String output) {
  private static final Duration LOCAL_DEADLINE = Duration.ofMinutes(10);

  /** Runs a program in a folder, and returns its output. It must succeed. */
  static String check(Path folder, String... command) throws IOException {
    Tool done = run(folder, command);
    if (done.status != 0) {
      throw new IOException(command[0] + " failed: " + done.output.strip());
    }
    return done.output;
  }

  static Tool run(Path folder, String... command) throws IOException {
    return run(new ProcessBuilder(command).directory(folder.toFile()), LOCAL_DEADLINE);
  }

  static Tool run(ProcessBuilder builder, Duration deadline) throws IOException {
    return run(builder, InputStream.nullInputStream(), deadline);
  }

  /** Runs a program. One that outlasts the deadline is ended, and has status -1. */
  static Tool run(ProcessBuilder builder, InputStream input, Duration deadline) throws IOException {
    String name = builder.command().get(0);
    // mtools distrusts a partition that is not whole tracks, and macOS's tar adds files of its own.
    builder.environment().put("MTOOLS_SKIP_CHECK", "1");
    builder.environment().put("COPYFILE_DISABLE", "1");
    try (Scratch scratch = new Scratch()) {
      Path log = scratch.folder.resolve("output");
      Process process = start(builder.redirectErrorStream(true).redirectOutput(log.toFile()), name);
      try {
        feed(process, input);
        boolean ended = process.waitFor(deadline.toSeconds(), TimeUnit.SECONDS);
        String output = new String(Files.readAllBytes(log), UTF_8);
        return ended
            ? new Tool(process.exitValue(), output)
            : new Tool(-1, output + name + " took over " + deadline.toMinutes() + " minutes\n");
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException(name + " was interrupted");
      } finally {
        process.destroyForcibly();
      }
    }
  }

  /** On a thread of its own, so that a program which stops reading still meets its deadline. */
  private static void feed(Process process, InputStream input) {
    Thread feeder =
        new Thread(
            () -> {
              try (OutputStream pipe = process.getOutputStream()) {
                input.transferTo(pipe);
              } catch (IOException e) {
                // The program has ended early, and its own output says why.
              }
            },
            "input");
    feeder.setDaemon(true);
    feeder.start();
  }

  private static Process start(ProcessBuilder builder, String name) throws IOException {
    try {
      return builder.start();
    } catch (IOException e) {
      String source = name.startsWith("m") ? "mtools" : name;
      throw new IOException(name + " cannot be run; install " + source, e);
    }
  }
}
