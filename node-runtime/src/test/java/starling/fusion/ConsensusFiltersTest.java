package starling.fusion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.filter.Golden.assertMatches;
import static starling.filter.Golden.flat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.filter.CurrentStatistical;
import starling.filter.Golden;
import starling.input.BadInputException;

/** Strong tracking and the consensus filters, through real nodes and frames. */
class ConsensusFiltersTest {
  private static final String HEAD =
      """
      network.period = "1s"
      model = { axes = ["x"], process_noise = 0.01, initial_covariance = 10 }
      estimator.gate = false
      """;

  private static String manoeuvreModel(JsonObject golden, String axes) {
    return """
        network.period = "%ss"
        estimator.gate = false
        [model]
        type = "current-statistical"
        axes = %s
        manoeuvre_time = "%ss"
        max_acceleration = %s
        initial_covariance = %s
        """
        .formatted(
            golden.get("T"),
            axes,
            1 / golden.get("alpha").getAsDouble(),
            golden.get("aMax"),
            golden.get("P0"));
  }

  private static void loseAsListed(Bench bench, JsonObject step) {
    bench.lose(
        (round, from, to) ->
            step.getAsJsonArray("lost").get(round - 1).getAsJsonArray().asList().stream()
                .anyMatch(pair -> Arrays.equals(flat(pair), new double[] {to, from})));
  }

  @Test
  void manoeuvreMatricesHoldOnBothSidesOfTheSeries() {
    for (JsonElement each : Golden.load("stf-cs.json").getAsJsonArray("csMatrices")) {
      JsonObject golden = each.getAsJsonObject();
      double alpha = golden.get("alpha").getAsDouble();
      CurrentStatistical model =
          new CurrentStatistical(golden.get("T").getAsDouble(), 1 / alpha, 1, 0);
      double[] q = new double[9];
      model.processNoise(new double[3], 3, q);
      double[] f = flat(golden.get("F"));
      double[] unit = flat(golden.get("q"));
      for (int i = 0; i < 9; i++) {
        assertEquals(f[i], model.errorTransition(1)[i], 1e-12 * f[i]);
        assertEquals(unit[i], q[i] / (2 * alpha * (4 - Math.PI) / Math.PI), 1e-12 * unit[i]);
      }
    }
  }

  @Test
  void strongTrackingMatchesTheGoldenVector() {
    JsonObject golden = Golden.load("stf-cs.json");
    Bench bench =
        new Bench(
            manoeuvreModel(golden, "[\"x\", \"y\"]")
                + Bench.node(1, null)
                + Bench.sensor("covariance = " + golden.get("R"), "x", "y"),
            "estimator.type=stf",
            "estimator.weakening=1.5",
            "estimator.max_fading=10");
    for (JsonElement each : golden.getAsJsonArray("steps")) {
      JsonObject step = each.getAsJsonObject();
      Estimate estimate = bench.feed(0, step.get("z")).step().estimate;
      assertMatches(flat(step.get("x")), estimate.state, "x");
      assertMatches(flat(step.get("P")), estimate.covariance, "P");
    }
  }

  @ParameterizedTest
  @CsvSource({"dkf5, highpass-dkf", "dcstf5, dcstf", "dcstf5-lossy, dcstf"})
  void highPassFiltersMatchTheGoldenVectors(String name, String type) {
    JsonObject golden = Golden.load(name + ".json");
    StringBuilder toml = new StringBuilder(manoeuvreModel(golden, "[\"x\"]"));
    for (int node = 0; node < 5; node++) {
      toml.append(Bench.node(node, Bench.neighbours(golden.get("edges"), node)));
      double[] noise = flat(golden.get("R"), node);
      toml.append(Bench.sensor("covariance = " + noise[0], "x"));
      if (noise.length > 1) {
        toml.append(Bench.sensor("H = [[0, 1, 0]]\ncovariance = " + noise[3], "x"));
      }
    }
    Bench bench =
        new Bench(
            toml.toString(),
            "estimator.type=" + type,
            "estimator.rounds=3",
            "estimator.consensus_step=0.2",
            "estimator.leak=" + golden.get("leak"));
    for (JsonElement each : golden.getAsJsonArray("steps")) {
      JsonObject step = each.getAsJsonObject();
      for (int node = 0; node < 5; node++) {
        double[] z = flat(step.get("z"), node);
        for (int i = 0; i < z.length && !Double.isNaN(z[0]); i++) {
          bench.feed(node + i + (node > 2 ? 1 : 0), z[i]);
        }
      }
      loseAsListed(bench, step);
      bench.step();
      for (int node = 0; node < 5; node++) {
        assertMatches(flat(step.get("x"), node), bench.result(node).estimate.state, "x");
        assertMatches(flat(step.get("P"), node), bench.result(node).estimate.covariance, "P");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "hybrid5, kalman, fading=false,",
    "hybrid5-fading, kalman, fading=true,",
    "hcmci5, hcmci, weighting=nodes,",
    "hcmci5, hcmci, weighting=information, consensusOnInformation",
    "hcmci5, hcmci, weighting=measured, omegaOneOverB",
    "hcmci5, hcmci, weighting=icf, icf"
  })
  void informationFiltersMatchTheGoldenVectors(String name, String type, String set, String last) {
    JsonObject golden = Golden.load(name + ".json");
    StringBuilder toml =
        new StringBuilder(
            """
            network.period = "1s"
            estimator = { gate = false, rounds = 2 }
            model = { axes = ["x", "y"], Q = %s, initial_covariance = %s }
            """
                .formatted(golden.get("Q"), golden.get("P0")));
    for (int node = 0; node < 5; node++) {
      toml.append(Bench.node(node, Bench.neighbours(golden.get("edges"), node)));
      String lines =
          "H = %s\ncovariance = %s"
              .formatted(
                  golden.getAsJsonArray("H").get(node), golden.getAsJsonArray("R").get(node));
      toml.append(
          flat(golden.get("R"), node).length > 1
              ? Bench.sensor(lines, "x", "y")
              : Bench.sensor(lines, "x"));
    }
    Bench bench = new Bench(toml.toString(), "estimator.type=" + type, "estimator." + set);
    for (JsonElement each : golden.getAsJsonArray("steps")) {
      JsonObject step = each.getAsJsonObject();
      IntStream.range(0, 5).forEach(node -> bench.feed(node, step.getAsJsonArray("z").get(node)));
      loseAsListed(bench, step);
      bench.step();
      if (last == null) {
        assertAllMatch(step, bench);
      }
    }
    if (last != null) {
      assertAllMatch(golden.getAsJsonObject("lastStep").getAsJsonObject(last), bench);
    }
  }

  private static void assertAllMatch(JsonObject expected, Bench bench) {
    for (int node = 0; node < 5; node++) {
      Estimate estimate = bench.result(node).estimate;
      double[] upper =
          IntStream.range(0, 16)
              .filter(i -> i % 4 >= i / 4)
              .mapToDouble(i -> estimate.covariance[i])
              .toArray();
      assertMatches(flat(expected.get("x"), node), estimate.state, "x");
      assertMatches(flat(expected.get("PUpper"), node), upper, "P");
    }
  }

  /** On a complete graph one round of Metropolis weights gives the exact average. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withExactAveragesDcstfIsTheCentralizedStf(boolean whiten) {
    StringBuilder apart = new StringBuilder(HEAD);
    StringBuilder together = new StringBuilder(HEAD + Bench.node(0, null));
    for (int i = 0; i < 4; i++) {
      apart.append(Bench.node(i, null)).append(Bench.sensor("noise = " + (1 + i), "x"));
      together.append(Bench.sensor("noise = " + (1 + i), "x"));
    }
    String shared = "estimator.whiten=" + whiten;
    Bench network =
        new Bench(apart.toString(), "estimator.type=dcstf", "estimator.rounds=1", shared);
    Bench centre =
        new Bench(together.toString(), "estimator.type=stf", "estimator.weakening=1.2", shared);
    SplittableRandom random = new SplittableRandom(2);
    for (int step = 0; step < 60; step++) {
      for (int i = 0; i < 4; i++) {
        double reading = (step > 30 ? 5.0 * (step - 30) : 0) + (1 + i) * random.nextGaussian();
        network.feed(i, reading);
        centre.feed(i, reading);
      }
      assertMatches(centre.step().estimate.state, network.step().estimate.state, "step " + step);
    }
  }

  /** A star of n nodes has the Laplacian eigenvalue n, so 2 / n is the limit. */
  @Test
  void refusesAnUnstableStepAndWarnsOfPoorSettings() {
    StringBuilder star =
        new StringBuilder(HEAD + "estimator.type = \"dcstf\"\n" + Bench.node(0, null));
    for (int i = 1; i < 8; i++) {
      star.append(Bench.node(i, List.of(0))).append(Bench.sensor("noise = " + i, "x"));
    }
    String refusal =
        assertThrows(
                BadInputException.class,
                () -> new Bench(star.toString(), "estimator.consensus_step=0.25"))
            .getMessage();
    assertTrue(refusal.contains("unstable") && refusal.contains("below 0.2500"), refusal);
    String warnings =
        new Bench(
                star.toString(),
                "estimator.consensus_step=0.24",
                "estimator.leak=1",
                "estimator.weakening=1")
            .warnings.toString();
    for (String expected : List.of("negative information", "lags far behind", "mere noise")) {
      assertTrue(warnings.contains(expected), warnings);
    }
    assertTrue(
        new Bench(star.toString(), "estimator.rounds=1")
            .warnings
            .toString()
            .contains("fading follows noise"));
    assertEquals(List.of(), new Bench(star.toString()).warnings);
  }
}
