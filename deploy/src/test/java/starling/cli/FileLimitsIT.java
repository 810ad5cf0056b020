package starling.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import starling.input.FileLimits;
import starling.testkit.Sweep;

/** Input past each limit on files is refused by the shipped jar in a 64 MB heap, naming it. */
class FileLimitsIT {
  /** More than the heap, so that a reader that held it all would fail. */
  private static final int HUGE = 70 << 20;

  private static final String HEAD = "[network]\nperiod = \"1s\"\n[model]\naxes = [\"t\"]\n";
  private static final String NODE =
      """
      [[node]]
      id = %d
      neighbours = [1]
        [[node.sensor]]
        driver = "sht4x"
        measures = { t = "temperature" }
      """;

  @TempDir Path folder;

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  @TestFactory
  Stream<DynamicTest> logs() {
    Sweep.only("logs of up to 70 MB");
    return Stream.of(
        log("262144 characters", () -> "time,v\n0,1\n1," + "9".repeat(HUGE)),
        log("quote that never closes", () -> "time,v\n0,1\n1,\"2\n" + "2,3\n".repeat(HUGE / 4)),
        log("4096", () -> "time,v" + ",c".repeat(5000) + "\n0,1" + ",1".repeat(5000) + "\n"),
        log("1000 nodes", () -> "time,node,v\n" + lines(200_000, i -> i + ",n" + i + ",1")),
        log("200 characters", () -> "time,node,v\n0," + "n".repeat(201) + ",1\n"),
        log("100 years", () -> "time,v\n" + lines(120, i -> (1900 + i) + "-01-01,1")),
        log("the limit is", () -> "time,v\n" + lines(9, i -> i * 86_400 + ",1"), "--period", "1ms"),
        log("put in order", () -> "time,v\n" + lines(1_000_000, i -> (i ^ 1) + ",1")));
  }

  @TestFactory
  Stream<DynamicTest> networkFiles() {
    Sweep.only("network files of up to 70 MB");
    String recorded = NODE.formatted(1).replace("\"sht4x\"", "\"recorded\"\nfile = \"long.csv\"");
    return Stream.of(
        network(FileLimits.TEXT_FILE_CHARS + " characters", () -> "# comment\n".repeat(HUGE / 10)),
        network("limit of 32", () -> "a = " + "[".repeat(1 << 20)),
        network("limit of 32", () -> "a" + ".a".repeat(1 << 19) + " = 1"),
        network("4096", () -> HEAD + lines(35_000, NODE::formatted)),
        network(
            "2000000",
            () -> {
              Cli.write(folder, "long.csv", "temperature\n" + "1\n".repeat(HUGE / 8));
              return HEAD + recorded;
            }));
  }

  @TestFactory
  Stream<DynamicTest> sizes() {
    String grid = "simulation.layout={type='grid',nodes=4000,spacing=1,radio_range=%s}";
    return Stream.of(
        sized("to 100000", "check", "estimator.horizon=100001"),
        sized(
            "from 1 to 32",
            "check",
            "model={type='harmonic',cycle='1d',harmonics=6,axes=['t','b','c']}"),
        sized("limit of 255", "simulate", grid.formatted(100)),
        sized("too much for Java's heap", "simulate", grid.formatted(1)),
        sized("100 years", "simulate", "simulation={steps=1000000000}\nnetwork.period='1d'"));
  }

  private DynamicTest sized(String message, String command, String lines) {
    String usual =
        (lines.contains("period") ? "" : "network.period='1s'\n")
            + (lines.contains("axes") ? "" : "model.axes=['t']\n");
    return dynamicTest(
        message,
        () ->
            assertRefused(
                Cli.process(
                    command, Cli.write(folder, "n.toml", usual + lines + "\n" + NODE.formatted(1))),
                message));
  }

  private DynamicTest log(String message, Supplier<String> text, String... flags) {
    return dynamicTest(
        message,
        () -> {
          ProcessBuilder command =
              Cli.process("replay", Cli.write(folder, "log.csv", text.get()), "--value", "v");
          command.command().addAll(List.of(flags));
          assertRefused(command, message);
        });
  }

  private DynamicTest network(String message, Supplier<String> text) {
    return dynamicTest(
        message,
        () ->
            assertRefused(Cli.process("check", Cli.write(folder, "n.toml", text.get())), message));
  }

  private void assertRefused(ProcessBuilder command, String message)
      throws IOException, InterruptedException {
    command.command().add(1, "-Xmx64m");
    Path output = folder.resolve("output.txt");
    Process process = command.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertTrue(process.waitFor(1, TimeUnit.MINUTES), "still running");
    } finally {
      process.destroyForcibly();
    }
    String said = Files.readString(output);
    assertEquals(2, process.exitValue(), said);
    assertTrue(said.contains(message), said);
    assertFalse(said.contains("\tat "), said);
  }
}
