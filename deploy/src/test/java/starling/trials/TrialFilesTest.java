package starling.trials;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.cli.Cli;
import starling.simulation.Simulated;
import starling.testkit.Needs;

/** Small logs and networks with a known right result, through the commands. */
class TrialFilesTest {
  private static final Path TRIALS = Needs.CHECKOUT.resolve("deploy/src/test/resources/trials");

  private static Cli replay(String log, Object... flags) {
    return Cli.ok(
        Stream.concat(Stream.of("replay", TRIALS.resolve("logs/" + log)), Stream.of(flags))
            .toArray());
  }

  private static void assertWithin(double low, double high, double[] values, int fromRow) {
    DoubleSummaryStatistics range =
        Arrays.stream(values).skip(fromRow).filter(Double::isFinite).summaryStatistics();
    assertTrue(
        range.getCount() > 0 && range.getMin() >= low && range.getMax() <= high, range.toString());
  }

  private static void assertSays(String words, Cli cli) {
    assertTrue(cli.err().contains(words), cli.err());
  }

  @Test
  void aValueThatHoldsAfterASteepRiseIsReached() {
    assertEquals(2004, replay("05-on-change.csv", "--hold").column("state")[25], 2);
  }

  @Test
  void aGapDoesNotRunAwayAndItsDeviationCoversWhatComes() {
    Cli replay = replay("06-gap-runaway.csv");
    double[] values = replay.column("air_temp");
    double[] deviations = replay.column("air_temp_sd");
    assertWithin(14, 40, values, 0);
    for (int row = 11; row < 34; row++) {
      assertTrue(deviations[row] > deviations[row - 1], "row " + row);
    }
    assertEquals(30.8, values[33], 2 * deviations[33]);
  }

  @Test
  void aBadFirstReadingIsTakenBack() {
    Cli replay = replay("07-bad-first-reading.csv");
    assertWithin(24.1, 24.5, replay.column("temp"), 2);
    assertTrue(Arrays.stream(replay.column("temp_sd")).skip(1).allMatch(Double::isFinite));
    assertSays(" 1 spikes", replay);
  }

  @Test
  void aPeakDoesNotRebound() {
    assertWithin(5, 160, replay("08-rebound-below-zero.csv").column("pm25"), 0);
  }

  @Test
  void aPeakThatIsHeldIsNamedWithItsSize() {
    Cli replay = replay("09-peak-flattened.csv");
    assertSays("7800 at 2025-05-17", replay);
    assertWithin(440, 7800, replay.column("eco2"), 0);
    assertEquals(2100, replay.column("eco2")[22], 100);
  }

  @Test
  void theEstimateStaysWhenASensorWithAnOffsetDropsOut() {
    Cli replay =
        replay("12-offset-dropout.csv", "--node-columns", "east,west,north", "--value", "temp");
    assertWithin(20.95, 21.05, replay.column("temp"), 0);
  }

  @Test
  void theFirstDeviationIsOfTheDatasSize() {
    assertWithin(0.00005, 0.002, replay("16-first-sd.csv").column("volts_sd"), 0);
  }

  @Test
  void anOutvotedSensorStaysOutWhileTheOthersMissSteps() {
    assertWithin(19.9, 20.1, replay("19-broken-gets-back-in.csv").column("t"), 0);
  }

  @Test
  void ofTwoSensorsTheOneThatJumpsOrSticksLoses() {
    Cli jumps = replay("20-one-of-two-jumps.csv");
    assertWithin(19.9, 20.1, jumps.column("t"), 0);
    assertSays("sensor 1 of node 2", jumps);
    Cli sticks = replay("21-one-of-two-stuck.csv");
    assertEquals(29.98, sticks.column("t")[1198], 0.05);
    assertSays("sensor 1 of node 2 is stuck", sticks);
  }

  @Test
  void aFallDoesNotOvershoot() {
    assertWithin(435, 2015, replay("22-co2-falls.csv", "--period", "1s").column("t"), 0);
  }

  @Test
  void statedLimitsHold() {
    Cli replay =
        replay("06-gap-runaway.csv", "--set", "model.max.air_temp=30", "--set", "model.min=15");
    assertWithin(15, 30, replay.column("air_temp"), 0);
    assertEquals(30, replay.column("air_temp")[20]);
    assertTrue(
        Cli.refused(
                "replay",
                TRIALS.resolve("logs/06-gap-runaway.csv"),
                "--set",
                "model.min=2",
                "--set",
                "model.max=1")
            .contains("no values"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ufir", "kalman", "smf", "ssf", "ci", "highpass-dkf", "common-input"})
  void aDeafNodeWithAStuckSensorCapturesNoRound(String estimator) {
    Path file = TRIALS.resolve("networks/deaf-node.toml");
    Simulated results =
        estimator.equals("ufir")
            ? Simulated.run(file)
            : Simulated.run(
                file,
                "--estimator",
                estimator,
                "--runs",
                1,
                "--set",
                "model.process_noise=1e-6",
                "--set",
                "simulation.sensor.noise=0.1");
    assertTrue(results.get("rmse") <= 0.05, "error " + results.get("rmse"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"drift", "stuck"})
  void theVoteHoldsUnderHeavyLoss(String fault) {
    double error =
        Simulated.run(
                TRIALS.resolve("networks/vote-under-loss.toml"),
                "--case",
                fault,
                "--set",
                "radio.loss=0.4")
            .get("rmse");
    assertTrue(error <= 0.04, "error " + error);
  }

  /** The truth moves by up to 0.5 in a step, and each reading is its mean over the step before. */
  @Test
  void aSimulatedChipLagsAndTheDeviationCoversIt(@TempDir Path folder) {
    Path file =
        Cli.write(
            folder,
            "lag.toml",
            """
            network.period = "1s"
            model.axes = ["t"]
            node = [{ id = 1, sensor = [{ driver = "sht4x", measures = { t = "temperature" }, true_noise = 0.005 }] }]
            [simulation]
            runs = 1
            truth = { type = "wander", amplitude = 10, cycle = "200s" }
            compare = [{ estimator = "ufir" }, { estimator = "micro-ufir", set.estimator.horizon = 2 }]
            """);
    Simulated results = Simulated.run(file);
    assertTrue(
        results.get("micro-ufir", "rmse") > 0.05 && results.get("micro-ufir", "nees") < 1.5,
        results.toString());
    assertTrue(
        results.get("ufir", "rmse") < 0.02 && results.get("ufir", "nees") < 1.5,
        results.toString());
  }
}
