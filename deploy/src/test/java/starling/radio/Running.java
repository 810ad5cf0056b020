package starling.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.cli.Cli;
import starling.testkit.Needs;
import starling.testkit.Stalls;

/** A {@code starling run} process, watched through its output. */
final class Running implements AutoCloseable {
  private static final long PATIENCE_NANOS = 90_000_000_000L;

  private final Path out;
  private final Path err;
  private final Process process;
  private final List<String> prefix;
  private final Stalls stalls = new Stalls();
  private long missedAtStart;

  /** Starts a node of a file, behind a prefix such as {@code nsenter}'s. */
  Running(List<String> prefix, Path file, int id, String... flags) throws IOException {
    this.prefix = prefix;
    Path folder = file.getParent();
    out = folder.resolve(id + ".csv");
    err = folder.resolve(id + ".log");
    List<String> command = new ArrayList<>(prefix);
    // The limit on steps ends a process that a killed test leaves behind.
    command.addAll(
        Cli.process("run", file, "--node", id, "--state", folder, "--steps", 1200).command());
    command.addAll(List.of(flags));
    process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  /** Writes a key, a recording, and a network file whose nodes play it and have these lines. */
  static Path network(Path folder, String period, String radio, List<String> nodes) {
    Cli.write(folder, "network.key", "01".repeat(32));
    Cli.write(folder, "bench.csv", "T\n20\n20.1\n19.9\n");
    StringBuilder text = new StringBuilder();
    text.append("network = { period = '").append(period).append("', key_file = 'network.key' }\n");
    text.append(
        "model = { type = 'polynomial', order = 0, axes = ['t'] }\nstatus.port = 0\n[radio]\n"
            + radio);
    for (int i = 0; i < nodes.size(); i++) {
      text.append("\n[[node]]\nid = ").append(i + 1).append('\n').append(nodes.get(i));
      text.append("\nsensor = [{ driver = 'recorded', file = 'bench.csv', measures = {t = 'T'} }]");
    }
    return Cli.write(folder, "network.toml", text + "\n");
  }

  List<Map<String, String>> rows() {
    String text = read(out);
    return Cli.rows(text.substring(0, text.lastIndexOf('\n') + 1));
  }

  String log() {
    return read(err);
  }

  void await(String what, BooleanSupplier done) throws InterruptedException {
    long startNanos = System.nanoTime();
    while (!done.getAsBoolean()) {
      assertTrue(
          process.isAlive() && System.nanoTime() - startNanos < PATIENCE_NANOS,
          () -> "waited in vain for " + what + ":\n" + log() + "sources: " + sourcesFrom(0));
      Thread.sleep(50);
    }
  }

  void awaitLog(String text) throws InterruptedException {
    await(text, () -> log().contains(text));
  }

  /** Waits until each node, from now on, has published two steps in a row with so many sources. */
  static void awaitSources(List<Running> nodes, int sources) throws InterruptedException {
    int[] from = nodes.stream().mapToInt(node -> node.rows().size()).toArray();
    for (int i = 0; i < from.length; i++) {
      Running node = nodes.get(i);
      int skipped = from[i];
      node.await(
          sources + " sources", () -> node.sourcesFrom(skipped).contains(sources + "" + sources));
    }
  }

  /** The sources of each row from one on, a digit each. */
  String sourcesFrom(int row) {
    return String.join("", rows().stream().skip(row).map(each -> each.get("sources")).toList());
  }

  /**
   * Waits for the node's first steps, and notes how many of them it missed. They load its classes,
   * which takes longer than a period when many nodes start at once on a small machine.
   */
  void awaitStart() throws IOException, InterruptedException {
    await("two steps", () -> rows().size() >= 2);
    Matcher page = Pattern.compile("status page: http://127.0.0.1:(\\d+)").matcher(log());
    assertTrue(page.find(), log());
    // This process may be in another network namespace than the node.
    String get =
        "exec 3<>/dev/tcp/127.0.0.1/$0; printf 'GET /status.json HTTP/1.0\\r\\n\\r\\n' >&3; timeout 60 cat <&3";
    List<String> command = new ArrayList<>(prefix);
    command.addAll(List.of(Needs.program("bash").toString(), "-ec", get, page.group(1)));
    Process client = new ProcessBuilder(command).redirectErrorStream(true).start();
    String status = new String(client.getInputStream().readAllBytes(), UTF_8);
    Matcher missed = Pattern.compile("\"missed_steps\":(\\d+)").matcher(status);
    assertTrue(missed.find(), status);
    missedAtStart = Long.parseLong(missed.group(1));
  }

  /**
   * Checks each estimate from a row on. Only the rows before the node has joined in may have none.
   */
  void assertEstimatesFrom(int first) {
    int joined = sourcesFrom(0).replaceFirst("[2-9].*", "").length();
    List<Map<String, String>> rows = rows();
    for (int i = first; i < rows.size(); i++) {
      Map<String, String> row = rows.get(i);
      if (i >= joined || !row.get("t").isEmpty()) {
        assertEquals(20, Double.parseDouble(row.get("t")), 0.11);
      }
    }
  }

  /** Stops the node, which must have published every step, and in time since its start. */
  void stopWithNoStepMissed(long periodNanos) throws InterruptedException {
    process.destroy();
    assertTrue(process.waitFor(60, TimeUnit.SECONDS));
    List<Map<String, String>> rows = rows();
    for (int i = 0; i < rows.size(); i++) {
      assertEquals(
          Long.parseLong(rows.get(0).get("step")) + i, Long.parseLong(rows.get(i).get("step")));
    }
    assertTrue(count("steps") > 0, log());
    stalls.judge(periodNanos, () -> assertEquals(missedAtStart, count("missed_steps"), log()));
  }

  /** A counter, as logged at the stop. */
  long count(String name) {
    Matcher found = Pattern.compile(" " + name + "=(\\d+)").matcher(log());
    return found.find() ? Long.parseLong(found.group(1)) : 0;
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    stalls.close();
    process.destroyForcibly().onExit().join();
  }
}
