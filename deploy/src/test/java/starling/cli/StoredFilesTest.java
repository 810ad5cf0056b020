package starling.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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
    Cli replayed = Cli.ok("replay", recording);
    assertEquals(printed.size(), replayed.rows().size());
    assertTrue(replayed.err().contains("estimates come from a newer filter"), replayed.err());
  }

  /**
   * The first release recorded these on a lossy radio with faulty sensors, and exported them. All
   * but stale-axis have lost their first files, so the verdicts rest on a checkpoint.
   */
  @ParameterizedTest
  @ValueSource(strings = {"angles-batched", "chip-faults", "held-value", "late-vote", "stale-axis"})
  void exportsAreWhatTheFirstReleaseGave(String name, @TempDir Path folder) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(STORED.resolve("faults.zip"));
        Stream<Path> files = Files.list(zip.getPath(name))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName().toString()));
      }
    }
    for (String kind : List.of("readings", "estimates", "events")) {
      String exported = Cli.ok("replay", folder, "--export", kind).out();
      if (kind.equals("estimates")) {
        exported = exported.replaceAll("(?m)(,\\w+_status,\\w+_sources|,,)+$", "");
      }
      assertEquals(Files.readString(folder.resolve(kind + ".csv")), exported, kind);
    }
  }

  @Test
  void theBootCounterGoesOn(@TempDir Path folder) throws IOException {
    Files.copy(STORED.resolve("node-1.state"), folder.resolve("node-1.state"));
    try (StateStore state = StateStore.open(folder, 1)) {
      assertEquals(770_549 + 1, state.boot());
    }
  }
}
