package starling.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.cli.Cli;
import starling.testkit.Needs;

/**
 * Each thing that a scenario can state, against what it must do to a case simple enough to work
 * out: the truth is 0, and each of four nodes publishes the mean of the readings of its step.
 */
class SimulateTest {
  private static final String MEANS =
      """
      network.period = "1s"
      model = { axes = ["t"], order = 0 }
      estimator = { type = "micro-ufir", horizon = 1, gate = false, stale_after = 0 }
      [simulation]
      steps = 1000
      score_from = 0
      runs = 4
      truth.type = "kinematic"
      layout = { type = "grid", nodes = 4, spacing = 10 }
      sensor = [{ noise = 2 }]
      """;

  @TempDir Path folder;

  private Simulated simulate(String... settings) {
    Stream<Object> sets = Stream.of(settings).flatMap(set -> Stream.of("--set", set));
    return Simulated.run(
        Stream.concat(Stream.of(Cli.write(folder, "means.toml", MEANS)), sets).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "radio.loss=0 | 1",
        "radio.loss=1 | 2",
        // The mean of 4 / (1 + heard), with each of three heard half the time, is 15 / 8.
        "radio.loss=0.5 | 1.369",
        "simulation.links.burst_loss=0.5 | 1.369",
        "simulation.links.delay=100ms | 1",
        "simulation.links.delay=2s | 2",
        "simulation.links.jitter=1s | 1.369",
        "simulation.layout.radio_range=10 | 1.155",
        "simulation.layout.ring=[2] | 1.414",
        "simulation.sensor.true_noise=6 | 3",
        "simulation.clock_drift_ppm=500 | 1",
        "simulation.clock_lag=1h | 1",
        "simulation.fault=[{type='partition',nodes=[1,2]}] | 1.414",
        "simulation.fault=[{type='reboot',nodes=[1,2,3]}] | 2",
        "simulation.fault=[{type='dead',nodes=[1,2]}] | 1.414",
        "simulation.fault=[{type='noise',size=3,from=0,to=4,every=10}] | 2.236",
        "simulation.fault=[{type='spikes',size=4,rate=0.5}] | 3",
        "simulation.fault=[{type='drift',size=0.01}] | 11.6"
      })
  void hasItsEffectOnTheError(String setting, double rmse) {
    assertEquals(rmse, simulate(setting).get("rmse"), 0.05 * rmse);
  }

  @Test
  void aStuckSensorStaysBehindAMovingTruth() {
    Simulated result = simulate("simulation.truth.velocity=1", "simulation.fault=[{type='stuck'}]");
    assertEquals(1000 / Math.sqrt(3), result.get("rmse"), 3);
  }

  @Test
  void lostReadingsAndSensingRangeLeaveStepsWithoutAnEstimate() {
    assertEquals(
        1 - Math.pow(0.5, 4), simulate("simulation.reading_loss=0.5").get("has_estimate"), 0.02);
    // Along the first row of nodes the truth is within 15 of one of them for 25 of its 100 metres.
    Simulated moving =
        simulate("simulation.truth.velocity=0.1", "simulation.layout.sensing_range=15");
    assertEquals(0.25, moving.get("has_estimate"), 0.01);
  }

  @Test
  void countsFramesWithTheirTagsAndDisagreement() {
    Simulated together = simulate();
    assertEquals(1, together.get("frames_per_step"));
    assertEquals(14 + 2 + 8 + 8, together.get("bytes_per_step"));
    assertEquals(0, together.get("disagreement"));
    assertEquals(2 * Math.sqrt(0.75), simulate("radio.loss=1").get("disagreement"), 0.05);
  }

  @Test
  void aSeedDecidesTheResultWhateverTheCores() {
    Path file = Cli.write(folder, "means.toml", MEANS + "fault = [{ type = \"random\" }]\n");
    String first = Cli.ok("simulate", file, "--seed", 7, "--runs", 12, "--json").out();
    assertEquals(first, Cli.ok("simulate", file, "--seed", 7, "--runs", 12, "--json").out());
    String other = Cli.ok("simulate", file, "--seed", 8, "--runs", 12, "--json").out();
    assertNotEquals(
        first.substring(first.indexOf("results")), other.substring(other.indexOf("results")));
  }

  @Test
  void runsOverTheLoraChannel() {
    List<String> lora =
        List.of(
            "network.period=20s",
            "radio.type=sx1262",
            "radio.region=EU868",
            "radio.hat=waveshare-sx1262",
            "simulation.steps=200",
            "simulation.score_from=30",
            "simulation.clock_drift_ppm=40");
    Simulated clear = simulate(lora.toArray(String[]::new));
    assertEquals(1, clear.get("rmse"), 0.1);
    assertTrue(clear.get("collided") < 0.05);
    Simulated deaf =
        simulate(Stream.concat(lora.stream(), Stream.of("radio.loss=1")).toArray(String[]::new));
    assertEquals(2, deaf.get("rmse"), 0.1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"greenhouse", "air-quality", "robot-tracking"})
  void anyNetworkFileCanBeSimulated(String example) {
    Path file = Needs.CHECKOUT.resolve("deploy/examples/" + example + ".toml");
    Simulated network = Simulated.run(file, "--runs", 2);
    assertEquals(1, network.get("has_estimate"));
    assertTrue(
        network.get("rmse")
            < Simulated.run(
                    file, "--runs", 2, "--estimator", "ufir", "--set", "estimator.horizon=2")
                .get("rmse"));
  }

  @Test
  void mistakesInAScenarioAreNamedAllAtOnce() {
    Path file =
        Cli.write(
            folder, "bad.toml", MEANS + "stepps = 3\nfault = [{ type = \"stuk\", nodes = [9] }]\n");
    String message = Cli.refused("simulate", file);
    for (String part : List.of("bad.toml:11", "did you mean \"steps\"", "\"stuck\"", "no node 9")) {
      assertTrue(message.contains(part), message);
    }
    assertTrue(Cli.refused("simulate", "circle-x", "--estimator", "dfk").contains("dkf"));
    assertTrue(Cli.refused("simulate", "circle-x", "--runs", 0).contains("--runs"));
  }
}
