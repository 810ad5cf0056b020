package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.testkit.Ports;

/** Three {@code run} processes on loopback, started apart, with one killed and started again. */
@Tag("live")
class ThreeProcessesIT {
  private static final long PATIENCE_NANOS = 90_000_000_000L;

  /** A busy machine can delay one boot's handshake. A fault in the node would delay each. */
  private static final int MOST_REBOOTS = 5;

  @TempDir Path folder;
  private final List<Run> runs = new ArrayList<>();

  private record Run(Process process, Path out, Path err) {
    List<Map<String, String>> rows() throws IOException {
      String text = Files.readString(out, UTF_8);
      return Cli.rows(text.substring(0, text.lastIndexOf('\n') + 1));
    }

    /** The sources of each row, a digit each. */
    String sources() throws IOException {
      return rows().stream().map(row -> row.get("sources")).collect(Collectors.joining());
    }
  }

  @AfterEach
  void stop() {
    runs.forEach(run -> run.process.destroyForcibly().onExit().join());
  }

  @Test
  void agreeGoOnWithoutOneAndTakeItBack() throws Exception {
    Path file = network();
    Run one = start(file, 1);
    await("a node alone", () -> one.sources().endsWith("111"));
    Run two = start(file, 2);
    await("two nodes", () -> two.sources().endsWith("22"));
    Run three = start(file, 3);
    awaitAgreement(one, two, three);

    Map<String, String> third;
    int reboots = 0;
    do {
      assertTrue(reboots++ < MOST_REBOOTS, "never rejoined within three steps" + report());
      three.process.destroyForcibly().waitFor();
      await("the loss", () -> one.sources().endsWith("2222") && two.sources().endsWith("2222"));
      Run again = start(file, 3);
      three = again;
      await("three steps", () -> again.rows().size() >= 3);
      third = again.rows().get(2);
    } while (!third.get("sources").equals("3"));
    assertEquals("ok", third.get("status"));
    awaitAgreement(one, two, three);

    for (Run run : List.of(one, two)) {
      run.process.destroy();
      assertTrue(run.process.waitFor(1, TimeUnit.MINUTES));
      assertEquals(0, run.process.exitValue(), "SIGTERM is a clean stop");
      List<Map<String, String>> rows = run.rows();
      for (int i = 0; i < rows.size(); i++) {
        assertEquals(step(rows.get(0)) + i, step(rows.get(i)));
      }
    }
    assertAlwaysRead(one, 0);
    // Until it has heard the node that was there before it, a node may withhold its estimate.
    assertAlwaysRead(two, two.sources().indexOf('2'));
  }

  /** Only a step that the node reports as missed may be without a reading. */
  private void assertAlwaysRead(Run run, int fromRow) throws IOException {
    long unread = run.sources().chars().skip(fromRow).filter(digit -> digit == '0').count();
    String missed =
        Files.readString(run.err).replaceFirst("(?s).* missed_steps=(\\d+).*|.*", "0$1");
    assertTrue(unread <= Long.parseLong(missed), report());
  }

  /** Waits for three steps in a row in which each node has three sources and the same estimate. */
  private void awaitAgreement(Run one, Run two, Run three) throws Exception {
    await(
        "agreement",
        () -> {
          List<Map<String, String>> all = new ArrayList<>(one.rows());
          all.addAll(two.rows());
          all.addAll(three.rows());
          StringBuilder agreed = new StringBuilder();
          three.rows().forEach(row -> agreed.append(agreeOn(row, all) ? '+' : '-'));
          return agreed.indexOf("+++") >= 0;
        });
  }

  private static boolean agreeOn(Map<String, String> theirs, List<Map<String, String>> all) {
    return 3
        == all.stream()
            .filter(row -> step(row) == step(theirs) && row.get("sources").equals("3"))
            .filter(row -> Math.abs(value(row) - value(theirs)) <= 1e-9)
            .count();
  }

  private static long step(Map<String, String> row) {
    return Long.parseLong(row.get("step"));
  }

  private static double value(Map<String, String> row) {
    return row.get("t").isEmpty() ? Double.NaN : Double.parseDouble(row.get("t"));
  }

  private Path network() {
    // The clock decides the first row, so no row may look like a spike or a broken sensor.
    Cli.write(
        folder,
        "bench.csv",
        """
        c1,c2,c3
        20.03,20.21,19.88
        20.12,19.83,20.09
        19.91,20.02,20.24
        20.27,20.14,19.95
        19.82,19.93,20.13
        """);
    Cli.ok("init", "--key", folder.resolve("network.key"));
    StringBuilder toml =
        new StringBuilder(
            """
            network = { period = "400ms", key_file = "network.key" }
            model.axes = ["t"]
            status.port = 0
            """);
    for (int id = 1; id <= 3; id++) {
      toml.append(
          """
          [[node]]
          id = %d
          address = "127.0.0.1:%d"
          sensor = [{ driver = "recorded", file = "bench.csv", measures = { t = "c%d" } }]
          """
              .formatted(id, Ports.reserve(), id));
    }
    return Cli.write(folder, "network.toml", toml.toString());
  }

  private Run start(Path file, int id) throws IOException {
    Path out = folder.resolve(runs.size() + ".csv");
    Path err = folder.resolve(runs.size() + ".log");
    Process process =
        Cli.process("run", file, "--node", id, "--state", folder.resolve("state"), "--steps", 1500)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    runs.add(new Run(process, out, err));
    return runs.get(runs.size() - 1);
  }

  private void await(String what, Callable<Boolean> done) throws Exception {
    long startNanos = System.nanoTime();
    while (!done.call()) {
      if (System.nanoTime() - startNanos > PATIENCE_NANOS) {
        throw new AssertionError("waited in vain for " + what + report());
      }
      Thread.sleep(50);
    }
  }

  private String report() throws IOException {
    StringBuilder text = new StringBuilder();
    for (Run run : runs) {
      text.append("\nsources: ").append(run.sources()).append('\n');
      text.append(Files.readString(run.err));
    }
    return text.toString();
  }
}
