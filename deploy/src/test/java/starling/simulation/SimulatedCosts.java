package starling.simulation;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import starling.benchmark.Table;
import starling.cli.Cli;
import starling.fusion.EstimatorType;
import starling.fusion.registry.Estimators;
import starling.testkit.Allocation;

/** The benchmarks that step simulated networks by hand. */
public final class SimulatedCosts {
  private static final int STEPS = 20_000;

  /** Nine nodes that hear each other, as three clusters, with two axes and so four states. */
  private static final String NINE =
      """
      network.period = "1s"
      model = { axes = ["x", "y"], process_noise = 0.01 }
      node = [
        { id = 1 }, { id = 2, head = 1 }, { id = 3, head = 1 },
        { id = 4 }, { id = 5, head = 4 }, { id = 6, head = 4 },
        { id = 7 }, { id = 8, head = 7 }, { id = 9, head = 7 },
      ]
      [simulation]
      steps = 1000000
      sensor = [{ noise = 1 }]
      """;

  private SimulatedCosts() {}

  private static Trial trial(Path file, String estimator, List<String> overrides) {
    return new Scenario(new Scenario.Request(file, estimator, "", overrides), note -> {})
        .trials()
        .get(0);
  }

  private static void step(Run run, int steps) {
    for (int step = 0; step < steps; step++) {
      run.step();
    }
  }

  /** Each estimator's whole loop: what it allocates, and what it sends. */
  public static void loops(Table table, Path folder) {
    Path file = Cli.write(folder, "nine.toml", NINE);
    for (EstimatorType type : Estimators.all()) {
      Run run = new Run(trial(file, type.name(), List.of()), 1, false);
      step(run, STEPS);
      long bytes = Allocation.warmBytes(() -> step(run, STEPS));
      Outcome.Result result = run.finish().result();
      table.row(
          "`" + type.name() + "`",
          "0 bytes",
          "%d bytes allocated; sends %.2f frames, %.0f bytes"
              .formatted(bytes, result.framesPerStep(), result.bytesPerStep()),
          bytes == 0);
    }
  }

  /** A grid in which each node hears the eight around it. */
  public static Path grid(Path folder, int nodes) {
    return Cli.write(
        folder,
        "grid.toml",
        """
        network.period = "1s"
        model.axes = ["t"]
        [simulation]
        runs = 2
        layout = { type = "grid", nodes = %d, spacing = 10, radio_range = 15 }
        sensor = [{ noise = 1 }]
        """
            .formatted(nodes));
  }

  /**
   * The cost of warmed-up steps, without Java's start-up. The two networks take turns, so that both
   * meet the same machine, and each turn is long enough to fill the processor's cache anew.
   */
  public static void scale(Table table, Path folder) {
    int[] sizes = {100, 1000};
    Run[] runs = new Run[2];
    double[] megabytes = new double[2];
    for (int i = 0; i < 2; i++) {
      double before = liveMegabytes();
      Trial trial = trial(grid(folder, sizes[i]), "", List.of("simulation.steps=100000"));
      runs[i] = new Run(trial, 1, false);
      step(runs[i], 300);
      megabytes[i] = liveMegabytes() - before;
    }
    double[][] turns = new double[2][11];
    for (int turn = 0; turn < turns[0].length; turn++) {
      for (int i = 0; i < 2; i++) {
        long start = System.nanoTime();
        step(runs[i], 50_000 / sizes[i]);
        turns[i][turn] = (System.nanoTime() - start) / 50_000e3;
      }
    }
    double[] micros =
        Arrays.stream(turns)
            .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[times.length / 2])
            .toArray();
    table.row(
        "A warmed-up step's cost for each node, among 1,000 over among 100",
        "at most 2",
        "%.2f (%.1f / %.1f µs)".formatted(micros[1] / micros[0], micros[1], micros[0]),
        micros[1] <= 2 * micros[0]);
    table.row(
        "Live heap",
        "at most 12",
        "%.1f (%.0f / %.0f MB)".formatted(megabytes[1] / megabytes[0], megabytes[1], megabytes[0]),
        megabytes[1] <= 12 * megabytes[0]);
  }

  /** Thirty days of the scenario {@code soak}. */
  public static void soak(Table table) {
    Trial trial = trial(Scenarios.find("soak"), "", List.of());
    int day = trial.world().steps() / 30;
    Run run = new Run(trial, trial.world().seed(), false);
    step(run, day);
    double first = liveMegabytes();
    step(run, 29 * day);
    double last = liveMegabytes();
    Outcome.Result result = run.finish().result();
    table.row(
        "Live heap after 1 day and after 30",
        "flat",
        "%.1f, %.1f MB".formatted(first, last),
        last < first + 0.5);
    table.row(
        "`ok` values more than five reported standard deviations off",
        "%.1f in a million".formatted(1e6 * result.outliers()));
    table.row(
        "Steps at which a running node had no number",
        "%.1f in a million".formatted(1e6 * (1 - result.coverage())));
    table.row("RMS error, with sensors of 0.1 and 0.2", "%.4f".formatted(result.rmse()));
  }

  /**
   * The serial collector compacts the whole heap only at every fourth full collection. After the
   * others, dead objects that it left in place still count as used.
   */
  private static double liveMegabytes() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least / 1048576.0;
  }
}
