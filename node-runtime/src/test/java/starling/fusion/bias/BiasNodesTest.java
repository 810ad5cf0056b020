package starling.fusion.bias;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.filter.Status;
import starling.fusion.Bench;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.EstimatorType;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.registry.Estimators;
import starling.input.BadInputException;
import starling.node.NodeCounter;

/** Sensors with bias models on real nodes, with no prior: starts, faults, and check's messages. */
class BiasNodesTest {
  private static final String GOOD = "noise = 0.1";
  private static final String DRIFTS = "noise = 0.1\nbias.drift_per_hour = 0.5";

  static Stream<String> sharing() {
    return BiasSetup.types().stream()
        .map(EstimatorType::name)
        .filter(type -> !type.equals("em") && !type.equals("decoupled"));
  }

  static Stream<String> all() {
    return Estimators.all().stream().map(EstimatorType::name);
  }

  /** A node for each list of sensors, all of which measure x. */
  private static Bench bench(String type, List<List<String>> nodes, String... overrides) {
    StringBuilder toml =
        new StringBuilder(
            """
            network.period = "1s"
            model = { axes = ["x"], process_noise = 1e-4 }
            estimator.type = "%s"
            """
                .formatted(type));
    for (int id = 0; id < nodes.size(); id++) {
      toml.append(Bench.node(id, null));
      nodes.get(id).forEach(lines -> toml.append(Bench.sensor(lines, "x")));
    }
    return new Bench(toml.toString(), overrides);
  }

  /** A good sensor; two that drift, on one node; a third; and a node with none. */
  private static Bench fleet(String type) {
    return bench(type, List.of(List.of(GOOD), List.of(DRIFTS, DRIFTS), List.of(DRIFTS), List.of()));
  }

  private static void run(Bench bench, int steps, double good) {
    for (int i = 0; i < steps; i++) {
      bench.feed(0, good).feed(1, 27).feed(2, 27.1).feed(3, 26.9).step();
    }
  }

  @ParameterizedTest
  @MethodSource("sharing")
  void oneGoodSensorCalibratesThreeThatAgreeAgainstIt(String type) {
    Bench bench = fleet(type);
    assertEquals(
        List.of("x_bias", "x_bias_sd", "x_bias_2", "x_bias_2_sd"),
        bench.network.estimator().extraColumns().subList(0, 4));
    run(bench, 100, 20);
    bench.nodes.hosts().get(2).boot();
    run(bench, 100, 20);
    assertEquals(7.1, bench.result(1).estimate.extras[2], 0.05);
    assertEquals(6.9, bench.result(2).estimate.extras[0], 0.05);
    assertEquals(Double.NaN, bench.result(0).estimate.extras[0]);
    assertEquals(3, bench.result(3).estimate.sources);

    // With the good sensor gone, the others carry its calibration on, and a spike is still one.
    run(bench, 50, Double.NaN);
    bench.feed(1, 27).feed(2, 27.1).feed(3, 31).step();
    for (int node = 0; node < 4; node++) {
      assertEquals(Status.OK, bench.result(node).estimate.status);
      assertEquals(20, bench.result(node).values[0], 0.05);
      assertEquals(0, bench.node(node).count(NodeCounter.OUTVOTED_VALUES));
      assertEquals(0, bench.node(node).count(NodeCounter.BAD_PAYLOADS));
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void aFileWithBiasModelsRunsUnderEveryEstimator(String type) {
    Bench bench =
        bench(type, List.of(List.of(GOOD), List.of(DRIFTS, DRIFTS, DRIFTS)), "estimator.horizon=8");
    run(bench, 40, 20);
    assertEquals(23.5, bench.result(0).values[0], 3.6);
    assertEquals(0, bench.node(0).count(NodeCounter.OUTVOTED_VALUES));
  }

  @ParameterizedTest
  @MethodSource("sharing")
  void nodesThatEachSeeOneAxisStartTogether(String type) {
    Bench bench =
        new Bench(
            "network.period = \"1s\"\nmodel = { axes = [\"x\", \"y\"], process_noise = 1e-4 }\n"
                + Bench.node(0, null)
                + Bench.sensor(GOOD, "x")
                + Bench.node(1, null)
                + Bench.sensor(DRIFTS + "\nbias.initial = 2\nbias.initial_sd = 0.1", "y"),
            "estimator.type=" + type);
    assertEquals(Status.STARTING, bench.feed(0, 5).feed(1, 9).step().estimate.status);
    for (int step = 0; step < 10; step++) {
      bench.feed(0, 5).feed(1, 9).step();
    }
    assertArrayEquals(new double[] {5, 7}, bench.result(0).values, 1e-6);
    assertArrayEquals(new double[] {5, 7}, bench.result(1).values, 1e-6);
  }

  @Test
  void fusionEqualsCentralizedWheneverRetransmissionHasCaughtUp() {
    List<List<String>> nodes =
        List.of(
            List.of("noise = 1\nbias = { F = 1, S = 1 }"),
            List.of("noise = 2\nbias = { F = 0.9, S = 0.25, N = 3 }"),
            List.of("noise = 0.5\nbias = { F = 1, S = 2 }"));
    String[] settings = {
      "estimator.gate=false", "model.initial_covariance=1", "model.process_noise=0.01"
    };
    Bench fused = bench("difference-fusion", nodes, settings);
    Bench central = bench("difference", nodes, settings);
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step < 2000; step++) {
      boolean lossy = step % 8 != 7;
      fused.lose((round, from, to) -> lossy && random.nextDouble() < 0.4);
      for (int i = 0; i < 3; i++) {
        double y = random.nextInt(20) == 0 ? Double.NaN : 0.1 * step + i + random.nextGaussian();
        fused.feed(i, y);
        central.feed(i, y);
      }
      fused.step();
      Estimate expected = central.step().estimate;
      for (int i = 0; i < 3 && !lossy; i++) {
        assertArrayEquals(expected.state, fused.result(i).estimate.state, 1e-9, "step " + step);
        assertArrayEquals(expected.covariance, fused.result(i).estimate.covariance, 1e-9);
      }
    }
    assertEquals(0, fused.node(0).estimatorFallbacks());
  }

  @Test
  void aMemberOutlivesItsCentreAndRejoinsIt() {
    Bench bench = bench("difference-fusion", List.of(List.of(), List.of(GOOD), List.of(DRIFTS)));
    for (int step = 0; step < 120; step++) {
      if (step == 20) {
        bench.nodes.hosts().get(0).halt();
      } else if (step == 80) {
        assertEquals(Status.OK, bench.result(1).estimate.status);
        assertEquals(79, bench.result(1).values[0], 1e-6);
        bench.nodes.hosts().get(0).boot();
      }
      bench.feed(0, step).feed(1, step + 7).step();
    }
    assertEquals(2, bench.result(2).estimate.sources);
    assertEquals(119, bench.result(2).values[0], 0.01);
  }

  /** Node 0 writes a round for node 1, or for the first round of fusion the other way round. */
  @ParameterizedTest
  @CsvSource({
    "common-input, 1, 0",
    "common-input-trace, 1, 0",
    "common-input-trace, 2, 0",
    "difference-fusion, 1, 1",
    "difference-fusion, 2, 0"
  })
  void shortOrAbsurdPayloadsAreRefusedAndChangeNothing(String type, int round, int sender) {
    String pushed = "noise = 0.1\nbias = { F = 0.5, G = 1, S = 0.01, initial_sd = 1 }";
    Bench bench =
        bench(type, List.of(List.of(GOOD, pushed), List.of(pushed)), "model.initial_covariance=1");
    ByteBuffer payload = ByteBuffer.allocate(bench.network.estimator().payloadBytes());
    upTo(bench, sender, round).write(round, payload);
    int length = payload.position();
    Estimator spoilt = upTo(bench, 1 - sender, round);
    Estimator clean = upTo(bench, 1 - sender, round);
    for (int cut = 0; cut < length; cut++) {
      assertFalse(spoilt.read(round, sender, ByteBuffer.wrap(payload.array(), 0, cut)), "" + cut);
    }
    ByteBuffer absurd = ByteBuffer.wrap(payload.array().clone(), 0, length);
    for (int at = 5; at < length; at++) {
      absurd.put(at, (byte) 0x7F);
    }
    assertFalse(spoilt.read(round, sender, absurd));
    assertTrue(upTo(bench, 1 - sender, round).read(round, sender, payload.flip()));
    Estimate expected = finish(bench, clean, round);
    Estimate actual = finish(bench, spoilt, round);
    assertArrayEquals(expected.state, actual.state);
    assertArrayEquals(expected.extras, actual.extras);
    assertEquals(expected.sources, actual.sources);
  }

  private static Estimator upTo(Bench bench, int node, int round) {
    Estimator estimator = bench.network.estimator().create(bench.network.plan(node).nodeSpec());
    Readings readings = new Readings(1, 1);
    Reading reading = new Reading(1);
    reading.origin = node;
    reading.axes = 1;
    reading.values[0] = 1 + node;
    reading.covariance[0] = 0.01;
    readings.add(reading);
    estimator.update(0, readings);
    for (int before = 1; before < round; before++) {
      estimator.endRound(before);
    }
    return estimator;
  }

  private static Estimate finish(Bench bench, Estimator estimator, int round) {
    for (int r = round; r <= bench.network.estimator().rounds(); r++) {
      estimator.endRound(r);
    }
    Estimate estimate = new Estimate(2, bench.network.estimator().extraColumns().size());
    estimator.publish(estimate);
    return estimate;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "common-input | { F = 0.5, G = 1 } | the network is not detectable",
        "common-input | { N = [1, 1], G = [1, -1] } | the input does not show in node 0's readings",
        "decoupled | { G = [[1, 2]] } | node 0's readings cannot tell the 2 inputs apart",
        "difference | { N = [1, 1], S = 1 } | needs one bias for each reading",
        "askf | { initial_sd = 1 } | bias.drift_per_hour is missing",
        "ufir | { drift_per_hour = 1, memry = '1h' } | did you mean \"memory\"",
        "askf | { drift_per_hour = 1, S = 1 } | says the same as drift_per_hour",
        "askf | { S = -1 } | is not a covariance",
        "askf | { S = 1, G = [1, 2] } | needs a row for each of the bias's 1 entries",
        "askf | 0.5 | must be a table"
      })
  void whatCannotWorkIsRefusedWithItsCause(String type, String bias, String expected) {
    List<String> sensor = List.of(GOOD + "\nbias = " + bias);
    String message =
        assertThrows(BadInputException.class, () -> bench(type, List.of(sensor, sensor)))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void oneReadingANodeIsEnoughForMatrixWeightsButNotForTraceWeights() {
    List<List<String>> nodes =
        List.of(
            List.of(GOOD + "\nbias = { F = 0.5, G = 1 }"),
            List.of(GOOD + "\nbias = { F = 0.5, G = -1 }"));
    assertEquals(List.of(), bench("common-input", nodes).warnings);
    assertTrue(bench("decoupled", nodes).warnings.get(0).contains("at nodes 0, 1 cannot tell"));
    String message =
        assertThrows(BadInputException.class, () -> bench("common-input-trace", nodes))
            .getMessage();
    assertTrue(message.contains("needs a node with more readings"), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"100ms", "1s", "1h"})
  void driftWithoutAReferenceDrawsAWarningAtAnyPeriod(String period) {
    String set = "network.period=" + period;
    List<String> drifts = List.of(DRIFTS);
    String warning = bench("askf", List.of(drifts, drifts), set).warnings.get(0);
    assertTrue(warning.contains("no sensor can tell a change in x from its own drift"), warning);
    assertEquals(List.of(), bench("askf", List.of(drifts, List.of(GOOD)), set).warnings);
    assertEquals(
        List.of(), bench("askf", List.of(drifts), set, "node.sensor.bias.memory=24h").warnings);
  }
}
