package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three {@code run} processes on loopback, started apart, with one killed and started again. */
@Tag("live")
class ThreeProcessesIT {
  private static final long PATIENCE_NANOS = 60_000_000_000L;

  @TempDir Path folder;
  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void stop() {
    processes.forEach(Process::destroyForcibly);
  }

  @Test
  void agreeGoOnWithoutOneAndTakeItBack() throws Exception {
    Path file = network();
    for (int id = 1; id <= 3; id++) {
      start(file, id, id + ".csv");
      await(id + ".csv", rows -> rows.size() >= 2);
    }
    await("3.csv", rows -> rows.size() >= 12);
    processes.get(2).destroyForcibly().waitFor();
    await("1.csv", rows -> sources(rows, -1) == 2 && sources(rows, -4) == 2);
    start(file, 3, "again.csv");
    List<Map<String, String>> again = await("again.csv", rows -> rows.size() >= 8);
    for (int node : new int[] {0, 1}) {
      processes.get(node).destroy();
      assertTrue(processes.get(node).waitFor(30, TimeUnit.SECONDS));
      assertEquals(0, processes.get(node).exitValue(), "SIGTERM is a clean stop");
    }

    assertEquals(3, sources(again, 2), "rejoined within three steps");
    assertEquals("ok", again.get(2).get("status"));
    Map<String, String> agreed = rows("3.csv").get(10);
    for (String name : List.of("1.csv", "2.csv")) {
      List<Map<String, String>> rows = rows(name);
      long first = Long.parseLong(rows.get(0).get("step"));
      for (int i = 0; i < rows.size(); i++) {
        assertEquals(first + i, Long.parseLong(rows.get(i).get("step")));
        assertTrue(sources(rows, i) >= 1, "a step that is missed has no reading");
      }
      for (Map<String, String> theirs : List.of(agreed, again.get(6))) {
        Map<String, String> ours = rows.get((int) (Long.parseLong(theirs.get("step")) - first));
        assertEquals("3", ours.get("sources"));
        assertEquals(Double.parseDouble(theirs.get("t")), Double.parseDouble(ours.get("t")), 1e-9);
      }
    }
  }

  private static int sources(List<Map<String, String>> rows, int index) {
    return Integer.parseInt(rows.get(Math.floorMod(index, rows.size())).get("sources"));
  }

  private Path network() throws IOException {
    // The clock decides the first row, so no row may look like a spike, which would be held.
    String readings =
        IntStream.range(0, 50)
            .mapToDouble(row -> 20 + 0.5 * Math.sin(2 * Math.PI * row / 50) + 0.02 * (row % 2))
            .mapToObj(t -> t + "," + (t + 0.1) + "," + (t - 0.2))
            .collect(Collectors.joining("\n", "c1,c2,c3\n", "\n"));
    Cli.write(folder, "bench.csv", readings);
    Cli.ok("init", "--key", folder.resolve("network.key"));
    StringBuilder toml =
        new StringBuilder(
            "network = { period = \"400ms\", key_file = \"network.key\" }\nmodel.axes = [\"t\"]\n");
    for (int id = 1; id <= 3; id++) {
      try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
        toml.append(
            """
            [[node]]
            id = %d
            address = "127.0.0.1:%d"
            sensor = [{ driver = "recorded", file = "bench.csv", measures = { t = "c%d" } }]
            """
                .formatted(id, free.getLocalPort(), id));
      }
    }
    return Cli.write(folder, "network.toml", toml.toString());
  }

  private void start(Path file, int id, String output) throws IOException {
    processes.add(
        Cli.process("run", file, "--node", id, "--state", folder.resolve("state"))
            .redirectOutput(folder.resolve(output).toFile())
            .redirectError(folder.resolve(output + ".log").toFile())
            .start());
  }

  private List<Map<String, String>> rows(String output) throws IOException {
    String text = Files.readString(folder.resolve(output), UTF_8);
    return Cli.rows(text.substring(0, text.lastIndexOf('\n') + 1));
  }

  private List<Map<String, String>> await(String output, Predicate<List<Map<String, String>>> done)
      throws Exception {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (!done.test(rows(output))) {
      assertTrue(System.nanoTime() < deadline, Files.readString(folder.resolve(output + ".log")));
      Thread.sleep(50);
    }
    return rows(output);
  }
}
