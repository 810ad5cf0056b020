package starling.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.host.StateStore;
import starling.testkit.Needs;

/** What a node stored in version 1 of each format. Every release must open it; never renew it. */
class StoredFilesTest {
  private static final Path STORED = Needs.CHECKOUT.resolve("deploy/src/test/resources/stored/1");

  @Test
  void theNetworkFileAndItsRecordingOpen() throws IOException {
    Cli.ok("check", STORED.resolve("network.toml"));
    Path recording = STORED.resolve("node-1-00000001.flight");
    List<Map<String, String>> printed = Cli.rows(Files.readString(STORED.resolve("estimates.csv")));
    // Newer columns follow the old ones, and are empty.
    assertEquals(
        Files.readAllLines(STORED.resolve("estimates.csv")),
        Cli.ok("replay", recording, "--export", "estimates")
            .out()
            .lines()
            .map(line -> line.replaceFirst("(,\\w+_status,\\w+_sources|,,)+$", ""))
            .toList());
    assertEquals(printed.size(), Cli.ok("replay", recording).rows().size());
  }

  @Test
  void theBootCounterGoesOn(@TempDir Path folder) throws IOException {
    Files.copy(STORED.resolve("node-1.state"), folder.resolve("node-1.state"));
    try (StateStore state = StateStore.open(folder, 1)) {
      assertEquals(770_549 + 1, state.boot());
    }
  }
}
