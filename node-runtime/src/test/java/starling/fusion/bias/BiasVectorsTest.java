package starling.fusion.bias;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static starling.filter.Golden.assertMatches;
import static starling.filter.Golden.flat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.filter.Golden;
import starling.fusion.Bench;
import starling.fusion.Estimate;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;

/** The golden vectors, through real nodes and frames, from network files. */
class BiasVectorsTest {
  private static String[] axes(JsonElement h) {
    return IntStream.range(0, h.getAsJsonArray().size())
        .mapToObj(i -> "y" + i)
        .toArray(String[]::new);
  }

  /** The states from {@code from} up to {@code to} of a matrix. */
  private static double[] block(JsonElement matrix, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(row -> Arrays.copyOfRange(flat(matrix, row), from, to))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static String prior(String key, JsonElement mean, JsonElement spread, int from, int to) {
    return "%s = %s\ninitial_covariance = %s\n"
        .formatted(
            key,
            Arrays.toString(Arrays.copyOfRange(flat(mean), from, to)),
            Bench.square(block(spread, from, to)));
  }

  private static String head(String type, JsonElement f, JsonElement q, JsonElement h) {
    return """
        network.period = "1s"
        estimator = { type = "%s", gate = false }
        [model]
        type = "matrices"
        axes = ["%s"]
        F = %s
        Q = %s
        H = %s
        """
        .formatted(type, String.join("\", \"", axes(h)), f, q, h);
  }

  private static Bench commonInput(String type, JsonObject golden, String... overrides) {
    JsonObject m = golden.getAsJsonObject("model");
    int n = m.getAsJsonArray("Phi").size();
    int size = flat(golden.get("z0")).length;
    StringBuilder toml = new StringBuilder(head(type, m.get("Phi"), m.get("Q"), m.get("H")));
    toml.append(prior("initial_state", golden.get("z0"), golden.get("P0"), 0, n));
    boolean several = golden.has("edges");
    for (int i = 0; i < (several ? 4 : 1); i++) {
      toml.append(Bench.node(i, several ? Bench.neighbours(golden.get("edges"), i) : null));
      toml.append(Bench.sensor("covariance = " + m.get("R"), axes(m.get("H"))));
      toml.append(
          "[node.sensor.bias]\nN = %s\nF = %s\nG = %s\nS = %s\n"
              .formatted(
                  several ? m.getAsJsonArray("N").get(i) : m.get("N"),
                  m.get("F"),
                  m.get("G"),
                  m.get("S")));
      toml.append(prior("initial", golden.get("z0"), golden.get("P0"), n, size));
    }
    return new Bench(toml.toString(), overrides);
  }

  private static String driftingSensor(int node, JsonObject m) {
    return Bench.node(node, null)
        + Bench.sensor("covariance = " + m.get("R"), axes(m.get("H")))
        + "[node.sensor.bias]\nN = %s\nF = %s\nS = %s\n"
            .formatted(m.get("A"), m.get("B"), m.get("Rd"));
  }

  private static List<JsonObject> steps(JsonObject golden) {
    return golden.getAsJsonArray("steps").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  /** The states, and then the value of each pair of extra columns. */
  private static double[] joint(Estimate estimate) {
    int n = estimate.state.length;
    return IntStream.range(0, n + estimate.extras.length / 2)
        .mapToDouble(i -> i < n ? estimate.state[i] : estimate.extras[2 * (i - n)])
        .toArray();
  }

  private static void assertJoint(JsonElement z, JsonElement p, Estimate estimate) {
    int n = estimate.state.length;
    assertMatches(flat(z), joint(estimate), "state");
    assertMatches(block(p, 0, n), estimate.covariance, "covariance");
    for (int i = n; i < flat(z).length; i++) {
      assertVariance(flat(p, i)[i], estimate, i - n);
    }
  }

  private static void assertVariance(double expected, Estimate estimate, int pair) {
    double deviation = estimate.extras[2 * pair + 1];
    assertMatches(
        new double[] {expected}, new double[] {deviation * deviation}, "variance " + pair);
  }

  @ParameterizedTest
  @ValueSource(strings = {"decoupled-local.json", "decoupled-local-general.json"})
  void decoupledMatchesInEveryEntryOfItsCovariance(String name) {
    JsonObject golden = Golden.load(name);
    Bench bench =
        commonInput(
            "decoupled", golden, "estimator.max_input=" + (golden.has("D") ? "[5,4]" : "5"));
    SensorStack stack = ((BiasSetup) bench.network.estimator()).stackOf(0);
    AugmentedTracker tracker = new AugmentedTracker(stack);
    int n = stack.states;
    int q = stack.inputs;
    int[] z = IntStream.range(0, stack.size).filter(i -> i < n || i >= n + q).toArray();
    int[] d = IntStream.range(n, n + q).toArray();
    for (JsonObject step : steps(golden)) {
      Estimate estimate = bench.feed(0, step.get("y")).step().estimate;
      assertJoint(step.get("z"), step.get("P"), estimate);
      double[] joint = joint(estimate);
      assertMatches(flat(step.get("d")), Arrays.copyOfRange(joint, z.length, joint.length), "d");

      tracker.step(step.get("k").getAsInt() - 1, readings(stack.sensors[0], step.get("y")));
      assertMatches(flat(step.get("P")), entries(tracker, z, z), "P");
      assertMatches(flat(step.get("Pd")), entries(tracker, d, d), "Pd");
      assertMatches(flat(step.get("Pzd")), entries(tracker, z, d), "Pzd");
    }
  }

  private static Readings readings(SensorSpec sensor, JsonElement y) {
    int axes = sensor.resolution().length;
    Readings readings = new Readings(1, axes);
    if (!y.isJsonNull()) {
      Reading reading = new Reading(axes);
      reading.axes = sensor.axes();
      reading.describe(sensor);
      System.arraycopy(flat(y), 0, reading.values, 0, axes);
      readings.add(reading);
    }
    return readings;
  }

  private static double[] entries(AugmentedTracker tracker, int[] rows, int[] columns) {
    return Arrays.stream(rows)
        .flatMap(i -> Arrays.stream(columns).map(j -> i * tracker.stack.size + j))
        .mapToDouble(at -> tracker.filter.covariance[at])
        .toArray();
  }

  @Test
  void emMatches() {
    JsonObject golden = Golden.load("em-baseline.json");
    Bench bench = commonInput("em", golden);
    for (JsonObject step : steps(golden)) {
      double[] joint = joint(bench.feed(0, step.get("y")).step().estimate);
      assertMatches(flat(step.get("z")), joint, "z");
      assertMatches(flat(step.get("d")), new double[] {joint[6]}, "d");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "common-input, information-consensus-4node.json, 2",
    "common-input-trace, consensus-4node.json, 20"
  })
  void consensusMatchesAtEveryNode(String type, String name, int rounds) {
    JsonObject golden = Golden.load(name);
    Bench bench = commonInput(type, golden, "estimator.max_input=5", "estimator.rounds=" + rounds);
    for (JsonObject step : steps(golden)) {
      bench.lose(
          (round, from, to) ->
              step.has("lost")
                  && step.getAsJsonArray("lost").asList().stream()
                      .anyMatch(pair -> Arrays.equals(flat(pair), new double[] {from, to})));
      IntStream.range(0, 4).forEach(i -> bench.feed(i, step.getAsJsonArray("y").get(i)));
      bench.step();
      for (int i = 0; i < 4; i++) {
        Estimate estimate = bench.result(i).estimate;
        double[] upper =
            IntStream.range(0, 16)
                .filter(at -> at % 4 >= at / 4)
                .mapToDouble(at -> estimate.covariance[at])
                .toArray();
        assertMatches(flat(step.get("x"), i), estimate.state, "x");
        assertMatches(flat(step.get("Px_upper"), i), upper, "Px");
        assertMatches(flat(step.get("b"), i), Arrays.copyOfRange(joint(estimate), 4, 6), "b");
        assertMatches(flat(step.get("d"), i), new double[] {estimate.extras[4]}, "d");
        assertVariance(flat(step.get("Pb_upper"), i)[0], estimate, 0);
        assertVariance(flat(step.get("Pb_upper"), i)[2], estimate, 1);
        assertVariance(flat(step.get("Pd_upper"), i)[0], estimate, 2);
        if (step.has("rounds")) {
          assertEquals(flat(step.get("rounds"))[i], estimate.extras[6]);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"askf", "otskf"})
  void augmentedFiltersMatchFromAPrior(String type) {
    JsonObject golden = Golden.load("askf.json");
    JsonObject m = golden.getAsJsonObject("model");
    Bench bench =
        new Bench(
            head(type, m.get("F"), m.get("Q"), m.get("H"))
                + prior("initial_state", golden.get("s0"), golden.get("P0"), 0, 4)
                + driftingSensor(0, m)
                + prior("initial", golden.get("s0"), golden.get("P0"), 4, 6));
    for (JsonObject step : steps(golden)) {
      assertJoint(step.get("s"), step.get("P"), bench.feed(0, step.get("y")).step().estimate);
    }
  }

  private static Bench fromPriorOfX(String type, JsonObject golden, String... overrides) {
    List<JsonElement> sensors =
        golden.has("sensors")
            ? golden.getAsJsonArray("sensors").asList()
            : List.of(golden.get("model"));
    JsonObject first = sensors.get(0).getAsJsonObject();
    JsonObject motion = golden.has("sensors") ? golden : first;
    StringBuilder toml =
        new StringBuilder(head(type, motion.get("F"), motion.get("Q"), first.get("H")));
    toml.append(prior("initial_state", golden.get("x0"), golden.get("P0"), 0, 4));
    for (int i = 0; i < sensors.size(); i++) {
      toml.append(driftingSensor(i, sensors.get(i).getAsJsonObject()));
    }
    return new Bench(toml.toString(), overrides).leadIn();
  }

  @ParameterizedTest
  @ValueSource(strings = {"askf", "otskf"})
  void augmentedFiltersMatchFromADiffuseStart(String type) {
    JsonObject golden = Golden.load("askf-diffuse.json");
    Bench bench = fromPriorOfX(type, golden);
    for (JsonObject step : steps(golden)) {
      assertJoint(step.get("s"), step.get("P"), bench.feed(0, step.get("y")).step().estimate);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"difference-kf.json", "difference-kf-general.json"})
  void differenceMatches(String name) {
    JsonObject golden = Golden.load(name);
    Bench bench = fromPriorOfX("difference", golden);
    bench.feed(0, golden.get("y0")).step();
    for (JsonObject step : steps(golden)) {
      Estimate estimate = bench.feed(0, step.get("y")).step().estimate;
      assertMatches(flat(step.get("x")), estimate.state, "x");
      assertMatches(flat(step.get("P")), estimate.covariance, "P");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"difference-fusion", "difference", "otskf"})
  void twoUnequalSensorsAreFusedAtBothNodesWithTheBiasesOfTheAugmentedFilter(String type) {
    JsonObject golden = Golden.load("two-sensor-fusion.json");
    List<Bench> benches = List.of(fromPriorOfX(type, golden), fromPriorOfX("askf", golden));
    benches.forEach(
        b -> b.feed(0, flat(golden.get("y0"), 0)).feed(1, flat(golden.get("y0"), 1)).step());
    for (JsonObject step : steps(golden)) {
      for (Bench bench : benches) {
        bench.feed(0, flat(step.get("y"), 0)).feed(1, flat(step.get("y"), 1)).step();
        for (int i = 0; i < 2; i++) {
          assertMatches(flat(step.get("x")), bench.result(i).estimate.state, "x");
          assertMatches(flat(step.get("P")), bench.result(i).estimate.covariance, "P");
        }
      }
      assertMatches(
          benches.get(1).result(0).estimate.extras,
          benches.get(0).result(0).estimate.extras,
          "bias");
    }
  }
}
