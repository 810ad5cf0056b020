package starling.provision;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** Runs programs, and waits for things, with deadlines that hold on a loaded machine. */
final class Shell {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private Shell() {}

  static Tool run(ProcessBuilder command) throws IOException {
    return Tool.run(command, PATIENCE);
  }

  /** The output of a program that must succeed. */
  static String ok(Path folder, Object... words) throws IOException {
    ProcessBuilder command = new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toList());
    Tool done = run(command.directory(folder.toFile()));
    assertEquals(0, done.status(), () -> command.command() + "\n" + done.output());
    return done.output();
  }

  static void await(Callable<Boolean> done, Supplier<String> otherwise) throws Exception {
    long startNanos = System.nanoTime();
    while (!done.call()) {
      assertTrue(System.nanoTime() - startNanos < PATIENCE.toNanos(), otherwise);
      Thread.sleep(100);
    }
  }

  static void assertHas(String text, String... parts) {
    for (String part : parts) {
      assertTrue(text.contains(part), () -> "no `" + part + "` in:\n" + text);
    }
  }
}
