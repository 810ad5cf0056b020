package starling.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.cli.Cli;
import starling.testkit.Ports;

/** A {@code starling run} process with a status page, and a network of awkward names for it. */
final class Live implements AutoCloseable {
  static final String KEY = "c0ffee5a".repeat(8);
  static final String NETWORK = "=a/#+\"<img src=x onerror=alert(1)>'\\";
  static final String NAME = "<i>North</i> \"bench\" {{x}}";
  static final String AXIS = "=t/+#\"<b>'{{x}}\\";

  private static final long PATIENCE_NANOS = 90_000_000_000L;

  final Process process;
  private final Path out;
  private final Path err;

  /** Starts a node, behind a prefix such as {@code unshare}'s. */
  Live(List<String> prefix, Path file, int id, Path state, String... flags) throws IOException {
    out = Files.createTempFile(file.getParent(), "out", ".csv");
    err = Files.createTempFile(file.getParent(), "err", ".log");
    List<String> command = new ArrayList<>(prefix);
    // The limit on steps ends a process that a killed test leaves behind.
    command.addAll(
        Cli.process("run", file, "--node", id, "--state", state, "--steps", 9000).command());
    command.addAll(List.of(flags));
    process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  Live(Path file, int id, String... flags) throws IOException {
    this(List.of(), file, id, file.resolveSibling("state"), flags);
  }

  /** Writes a network of nodes 1 and 2 on these UDP ports, with more tables. */
  static Path network(Path folder, String period, int port1, int port2, String tables) {
    Cli.write(folder, "network.key", KEY);
    Cli.write(folder, "bench.csv", "A,B\n20,20.2\n20.1,19.8\n19.9,20\n20.3,20.1\n19.8,19.9\n");
    String node =
        """
        [[node]]
        id = %d
        name = %s
        address = "127.0.0.1:%d"
        sensor = [{ driver = "recorded", file = "bench.csv", measures = { %s = "%s" } }]
        """;
    return Cli.write(
        folder,
        "network.toml",
        "network = { name = %s, period = '%s', key_file = 'network.key' }\n"
                .formatted(quoted(NETWORK), period)
            + "model = { axes = [%s] }\nstatus = { port = 0 }\n%s\n".formatted(quoted(AXIS), tables)
            + node.formatted(1, quoted(NAME), port1, quoted(AXIS), "A")
            + node.formatted(2, quoted(NAME + " 2"), port2, quoted(AXIS), "B"));
  }

  static Path network(Path folder, String period, String tables) {
    return network(folder, period, Ports.reserve(), Ports.reserve(), tables);
  }

  static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  String csv() throws IOException {
    String text = Files.readString(out);
    return text.substring(0, text.lastIndexOf('\n') + 1);
  }

  List<Map<String, String>> rows() throws IOException {
    return Cli.rows(csv());
  }

  String log() throws IOException {
    return Files.readString(err);
  }

  void await(String what, Callable<Boolean> done) throws Exception {
    long startNanos = System.nanoTime();
    while (!done.call()) {
      assertTrue(
          process.isAlive() && System.nanoTime() - startNanos < PATIENCE_NANOS,
          "waited in vain for " + what + ":\n" + log());
      Thread.sleep(20);
    }
  }

  void awaitLog(String text) throws Exception {
    await(text, () -> log().contains(text));
  }

  /** Waits for so many more steps. */
  void awaitSteps(int steps) throws Exception {
    int wanted = rows().size() + steps;
    await(steps + " steps", () -> rows().size() >= wanted);
  }

  String page() throws Exception {
    awaitLog(" is up");
    Matcher address = Pattern.compile("status page: (\\S+)").matcher(log());
    assertTrue(address.find(), log());
    return address.group(1);
  }

  String get(String route) throws Exception {
    URLConnection connection = URI.create(page() + route).toURL().openConnection(Proxy.NO_PROXY);
    connection.setReadTimeout(60_000);
    try (InputStream in = connection.getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  JsonObject status() throws Exception {
    return JsonParser.parseString(get("status.json")).getAsJsonObject();
  }

  /** Stops the node, which must have published every step. */
  void stop() throws Exception {
    process.destroy();
    assertTrue(process.waitFor(60, TimeUnit.SECONDS));
    assertEquals(0, process.exitValue(), log());
    List<Long> steps = rows().stream().map(row -> Long.valueOf(row.get("step"))).toList();
    assertEquals(steps.size() - 1, steps.get(steps.size() - 1) - steps.get(0));
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
