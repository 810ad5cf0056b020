package starling.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogCopyTest {
  @TempDir Path folder;

  private void boot(String... lines) {
    try (LogCopy log = new LogCopy(folder, 1)) {
      for (String line : lines) {
        log.add(line);
      }
      log.start();
      System.err.println("stopping");
    }
  }

  @Test
  void theLogOutlivesARestartAndStaysBounded() throws IOException {
    boot("last night");
    boot("today");
    Path file = LogCopy.file(folder, 1);
    assertEquals("last night\nstopping\ntoday\nstopping\n", Files.readString(file));
    String third = "x".repeat(LogCopy.MAX_FILE_BYTES / 3);
    boot(third, third, third, third, third, third, third, "newest");
    assertEquals(2, folder.toFile().list().length);
    assertTrue(Files.size(file) <= LogCopy.MAX_FILE_BYTES);
    assertTrue(Files.size(folder.resolve("node-1.log.old")) <= LogCopy.MAX_FILE_BYTES);
    assertTrue(Files.readString(file).endsWith("newest\nstopping\n"));
  }
}
