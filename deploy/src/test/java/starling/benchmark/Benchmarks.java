package starling.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import starling.simulation.SimulatedCosts;
import starling.testkit.Needs;
import starling.trials.TrialTables;

/** What {@code deploy/benchmark} runs: the parts named, or else all of them. */
public final class Benchmarks {
  /** The flags with which the package runs a node. */
  private static final Path NODE_FLAGS = Needs.CHECKOUT.resolve("deploy/debian/node.options");

  private static final List<String> PARTS =
      List.of(
          "node",
          "estimators",
          "filters",
          "packaged",
          "fusion",
          "loop",
          "live",
          "replay",
          "scale",
          "soak",
          "memory",
          "trials");

  private Benchmarks() {}

  public static void main(String[] arguments) throws Exception {
    Locale.setDefault(Locale.ROOT);
    if (!PARTS.containsAll(List.of(arguments))) {
      System.err.println("usage: deploy/benchmark " + PARTS);
      System.exit(2);
    }
    Path folder = Files.createTempDirectory(Path.of("target/benchmark"), "run");
    for (String part : arguments.length == 0 ? PARTS : List.of(arguments)) {
      if (part.equals("node") || part.equals("estimators")) {
        for (List<String> flags : List.of(List.<String>of(), nodeFlags())) {
          String whose = flags.isEmpty() ? "Java's default flags" : "the package's flags";
          Table table = new Table(part + ", under " + whose);
          if (part.equals("node")) {
            Timings.node(table, flags);
          } else {
            Timings.estimators(table, flags);
          }
        }
        continue;
      }
      if (part.equals("soak") && !Benchmarks.class.desiredAssertionStatus()) {
        runWithAssertions(part);
        continue;
      }
      Table table = new Table(part);
      switch (part) {
        case "filters" -> Timings.filters(table, List.of());
        case "packaged" -> Timings.filters(table, nodeFlags());
        case "fusion" -> Timings.fusion(table);
        case "loop" -> SimulatedCosts.loops(table, folder);
        case "live" -> {
          LiveLatency.measure(table);
          new Processes(table, folder).startAndIdle();
        }
        case "replay" -> new Processes(table, folder).replay();
        case "scale" -> {
          new Processes(table, folder).scale();
          SimulatedCosts.scale(table, folder);
        }
        case "soak" -> SimulatedCosts.soak(table);
        case "trials" ->
            TrialTables.print(
                Needs.CHECKOUT.resolve("../shared/data/robot-trajectory/trajectory.csv"));
        default -> new Processes(table, folder).memory();
      }
    }
  }

  /**
   * The package's flags, less the one that puts compilation off. A node reaches the same code after
   * some thousands of steps, but a benchmark's warm-up would end first and time the interpreter.
   */
  private static List<String> nodeFlags() throws IOException {
    return Files.readAllLines(NODE_FLAGS).stream()
        .filter(line -> line.startsWith("-") && !line.contains("CompileThresholdScaling"))
        .toList();
  }

  /** The core's invariants would slow the timed parts, so they are on only in this other JVM. */
  private static void runWithAssertions(String part) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-ea",
                "-XX:+UseSerialGC",
                "-Dfile.encoding=UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                Benchmarks.class.getName(),
                part)
            .inheritIO()
            .start();
    if (!process.waitFor(1, TimeUnit.HOURS) || process.exitValue() != 0) {
      process.destroyForcibly();
      throw new IllegalStateException(part + " failed");
    }
  }
}
