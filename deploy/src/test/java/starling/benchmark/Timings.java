package starling.benchmark;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import starling.fusion.EstimatorType;
import starling.fusion.registry.Estimators;

/** The rows that come from one JMH run. Each time is the median of the run's iterations. */
final class Timings {
  private static final String EJML = "ejml 4 2 axes";
  private static final String ITERATIVE = "iterative 53 axes";
  private static final String KALMAN = "estimator kalman rounds=0";
  private static final String MICRO_KF = "estimator micro-kf";
  private static final String TRUSTED = "trusted ufir";

  private final Map<String, Double> nanos = new HashMap<>();

  /** Runs the benchmarks whose names match a pattern, each in all its variants. */
  private Timings(String pattern, List<String> jvmFlags) throws RunnerException {
    run(new OptionsBuilder().include(pattern), jvmFlags);
  }

  private Timings() {}

  private void run(Class<?> benchmark, List<String> variants, List<String> jvmFlags)
      throws RunnerException {
    run(
        new OptionsBuilder()
            .include(benchmark.getName())
            .param("variant", variants.toArray(String[]::new)),
        jvmFlags);
  }

  private void run(ChainedOptionsBuilder options, List<String> jvmFlags) throws RunnerException {
    options
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(2)
        .warmupIterations(5)
        .warmupTime(TimeValue.milliseconds(250))
        .measurementIterations(5)
        .measurementTime(TimeValue.milliseconds(250))
        .shouldFailOnError(true)
        .jvmArgs(jvmFlags.toArray(String[]::new));
    for (RunResult result :
        new Runner(
                options.build(),
                OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL))
            .run()) {
      nanos.put(
          result.getParams().getParam("variant"),
          result.getPrimaryResult().getStatistics().getPercentile(50));
    }
  }

  /** What a node runs, against the rivals of its two main families. */
  static void node(Table table, List<String> jvmFlags) throws RunnerException {
    Timings timings = new Timings();
    timings.run(KalmanBenchmark.class, List.of(EJML), jvmFlags);
    timings.run(UfirBenchmark.class, List.of(ITERATIVE), jvmFlags);
    timings.run(NodeBenchmark.class, List.of(KALMAN, MICRO_KF, TRUSTED), jvmFlags);
    timings.atMost(table, "`kalman` with no rounds, over EJML procedural", KALMAN, EJML, 0.5);
    timings.atMost(table, "`micro-kf`, over EJML procedural", MICRO_KF, EJML, 0.5);
    timings.atMost(
        table,
        "The default with its trust layer, over iterative UFIR at N = 53",
        TRUSTED,
        ITERATIVE,
        jvmFlags.isEmpty() ? Double.NaN : 0.2);
  }

  /** Each estimator with its default settings: alone, and in a whole node. */
  static void estimators(Table table, List<String> jvmFlags) throws RunnerException {
    List<String> names = Estimators.all().stream().map(EstimatorType::name).toList();
    Timings timings = new Timings();
    timings.run(
        NodeBenchmark.class,
        names.stream().flatMap(name -> Stream.of("estimator " + name, "node " + name)).toList(),
        jvmFlags);
    for (String name : names) {
      table.row(
          "`" + name + "`: the estimator; a whole node of three",
          "%.2f; %.1f µs"
              .formatted(
                  timings.nanos.get("estimator " + name) / 1000,
                  timings.nanos.get("node " + name) / 1000 / NodeBenchmark.NODES));
    }
  }

  static void filters(Table table, List<String> jvmFlags) throws RunnerException {
    Timings timings = new Timings("(Kalman|Ufir)Benchmark", jvmFlags);
    timings.kalman(table);
    timings.ufir(table);
    if (jvmFlags.isEmpty()) {
      double worst = slowestStepOverMedian();
      table.row(
          "The slowest step in the N = 1000 window's cycle, over the median",
          "no O(N) step",
          "%.1f".formatted(worst),
          worst < 10);
    }
  }

  private void kalman(Table table) {
    for (String size :
        List.of(
            "4 2 axes",
            "4 2 dense",
            "2 1 axes",
            "2 1 dense",
            "6 3 axes",
            "6 3 dense",
            "9 3 axes",
            "9 3 dense")) {
      String what = "Kalman step, (%s, %s), %s".formatted((Object[]) size.split(" ", -1));
      atMost(
          table,
          what + ", over EJML procedural",
          "starling " + size,
          "ejml " + size,
          size.equals("4 2 axes") ? 0.3 : 0.8);
      if (size.startsWith("4 2")) {
        atMost(
            table,
            what + ", over EJML fixed-size",
            "starling " + size,
            "ejml-fixed " + size,
            size.endsWith("axes") ? 1 : Double.NaN);
      }
    }
    atMost(
        table,
        "Kalman step, (4, 2), axes, over Commons Math",
        "starling 4 2 axes",
        "commons-math 4 2 axes",
        Double.NaN);
  }

  private void ufir(Table table) {
    for (String model : List.of("axes", "dense")) {
      double slow = nanos.get("iterative 53 " + model);
      double fast = nanos.get("window 53 " + model);
      boolean targeted = model.equals("axes");
      table.row(
          "Iterative UFIR over ours, K = 4, N = 53, " + model,
          targeted ? "at least 100" : "",
          "%.0f (%.0f / %.0f ns)".formatted(slow / fast, slow, fast),
          !targeted || slow / fast >= 100);
    }
    atMost(table, "UFIR step, N = 1000 over N = 13", "window 1000 axes", "window 13 axes", 1.2);
    atMost(table, "The whole bank, K = 4, over one iterative step", "bank 0 axes", ITERATIVE, 0.2);
  }

  /** Each place in the window's cycle is timed many times, and its median taken. */
  private static double slowestStepOverMedian() {
    UfirBenchmark window = new UfirBenchmark();
    window.variant = "window 1000 axes";
    window.build();
    long[][] times = new long[1000][1001];
    for (int cycle = 0; cycle < times[0].length; cycle++) {
      for (long[] place : times) {
        long start = System.nanoTime();
        window.step();
        place[cycle] = System.nanoTime() - start;
      }
    }
    long[] medians =
        Arrays.stream(times)
            .mapToLong(place -> Arrays.stream(place).sorted().toArray()[place.length / 2])
            .sorted()
            .toArray();
    return (double) medians[medians.length - 1] / medians[medians.length / 2];
  }

  static void fusion(Table table) throws RunnerException {
    Map<String, Double> nanos = new Timings("FusionBenchmark", List.of()).nanos;
    for (String method :
        List.of("smf", "sequential", "augmentation", "ssf", "bsf", "cross-covariances")) {
      List<String> times =
          IntStream.of(4, 16, 64)
              .mapToObj(count -> "%.3g".formatted(nanos.get(method + " " + count) / 1000))
              .toList();
      String counted =
          List.of("smf", "sequential", "augmentation").contains(method) ? "sensors" : "heads";
      table.row(method + ", with 4, 16 and 64 " + counted, String.join(", ", times) + " µs");
    }
  }

  private void atMost(Table table, String what, String ours, String peer, double bound) {
    double ratio = nanos.get(ours) / nanos.get(peer);
    table.row(
        what,
        Double.isNaN(bound) ? "" : "at most " + bound,
        "%.3g (%.0f / %.0f ns)".formatted(ratio, nanos.get(ours), nanos.get(peer)),
        !(ratio > bound));
  }
}
