package starling.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.cli.Cli;
import starling.testkit.Needs;
import starling.testkit.Ports;

/** The scenarios with biases against an independent numerical model, and the worked example. */
class BiasScenariosTest {
  private static final Path EXAMPLE =
      Needs.CHECKOUT.resolve("deploy/examples/gas-calibration.toml");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "common-input, 200, 2.14, 0.511, 0.901, 0.141, 0.07",
    "common-input-trace, 100, 2.49, 0.570, 1.48, 0.131, 0.10",
    "centralized, 200, 1.38, 0.408, 0.843, 0.089, 0.06"
  })
  void aCommonInputIsFound(
      String estimator, int runs, double x, double rate, double bias, double input, double share) {
    Simulated result = Simulated.run("common-input-12", "--estimator", estimator, "--runs", runs);
    Map.of("position", x, "velocity", rate, "bias", bias, "input", input)
        .forEach((name, value) -> assertEquals(value, result.get(name), share * value, name));
    boolean central = estimator.equals("centralized");
    assertEquals(central ? 1 : 0.55, result.get("nees"), central ? 0.1 : 0.15);
  }

  @ParameterizedTest
  @CsvSource({
    "drifting-bias-1, 'askf, told 20', 4.152, 0.02",
    "drifting-bias-2, difference, 9.388, 0.05",
    "drifting-bias-3, difference-fusion, 6.957, 0.05"
  })
  void driftingBiasesMeetTheirFigures(
      String scenario, String estimator, double rmse, double share) {
    assertEquals(rmse, Simulated.run(scenario, "--estimator", estimator).get("rmse"), share * rmse);
  }

  @Test
  void commonInputBearsLossAndDoesNotDrift() {
    for (List<Integer> span : List.of(List.of(50, 60, 0), List.of(1, 10_000, 9_000))) {
      Simulated result =
          Simulated.run(
              "common-input-12",
              "--estimator=common-input",
              "--runs=" + span.get(0),
              "--set=simulation.steps=" + span.get(1),
              "--set=simulation.score_from=" + span.get(2),
              "--set=radio.loss=0.2",
              "--set=simulation.reading_loss=0.2");
      assertTrue(result.get("rmse") < 2.8, span + ": " + result.get("rmse"));
    }
  }

  @Test
  void checkFindsEachNodeBlindAloneAndAllTogetherIfTheyAreAlike() {
    Path file = Needs.CHECKOUT.resolve("deploy/scenarios/common-input-12.toml");
    String warnings = Cli.ok("check", file).err();
    assertTrue(warnings.contains("nodes 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 cannot"), warnings);
    String refusal = Cli.refused("check", file, "--set=node.sensor.bias.N=[[4,0],[0,-6]]");
    assertTrue(refusal.contains("not detectable"), refusal);
  }

  @Test
  void tracesHaveTheTrueInputAndBias() throws InterruptedException {
    Scenario.Request request =
        new Scenario.Request(Scenarios.find("common-input-12"), "common-input", "", List.of());
    List<Outcome.Trace> traces =
        new Simulation(new Scenario(request, note -> {}), 1, null)
            .run(share -> {})
            .results()
            .get(0)
            .traces();
    assertEquals("input", traces.get(6).name());
    assertEquals(5, traces.get(6).truth()[10]);
    assertEquals(5, traces.get(6).estimate()[10], 1);
    assertEquals("bias1", traces.get(2).name());
    assertEquals(traces.get(2).truth()[12], traces.get(2).estimate()[12], 3);
  }

  @Test
  void theExampleIsFarBetterForKnowingOfDrift() {
    Simulated results = Simulated.run(EXAMPLE, "--runs", 4);
    for (String type : List.of("askf", "common-input")) {
      assertTrue(results.get(type, "rmse") < 0.5 * results.get("kalman", "rmse"), type);
      assertTrue(results.get(type, "nees") < 1.3, type);
    }
    assertTrue(results.get("ufir", "beyond_5_sd") < 0.01, "the default owns up to the drift");
  }

  @Test
  void theExampleRunsOnEmulatedChipsAndCalibratesALog() {
    Cli live =
        Cli.ok(
            "run",
            EXAMPLE,
            "--node=2",
            "--emulate",
            "--steps=4",
            "--set=network.period=500ms",
            // The manual's test may be running the same node on the example's own port.
            "--set=node.2.address=127.0.0.1:" + Ports.reserve(),
            "--state=" + folder.resolve("state"));
    assertEquals(10, live.column("co_bias_sd")[3], 0.1);

    StringBuilder log = new StringBuilder("time,node,co\n");
    SplittableRandom random = new SplittableRandom(1);
    for (int minute = 0; minute < 600; minute++) {
      for (int node = 1; node <= 5; node++) {
        double error = (node - 1) * (2 + minute / 1200.0) + 0.5 * random.nextGaussian();
        log.append(
            60 * minute + "," + node + "," + (30 + 5 * Math.sin(minute / 100.0) + error) + "\n");
      }
    }
    Path data = Cli.write(folder, "co.csv", log.toString());
    List<Map<String, String>> rows =
        Cli.ok("replay", data, "--value", "co", "--node", "node", "--config", EXAMPLE).rows();
    Map<String, String> last = rows.get(rows.size() - 1);
    assertEquals("5", last.get("node"));
    assertEquals(30 + 5 * Math.sin(5.99), Double.parseDouble(last.get("co")), 0.7);
    assertEquals(10, Double.parseDouble(last.get("co_bias")), 0.7);
  }
}
