package starling.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.cli.Cli;
import starling.testkit.Needs;
import starling.testkit.Sweep;

/**
 * The built-in scenarios against the figures of an independent numerical model. Runs are fewer than
 * a scenario's own, to keep the build short; the tolerances are not wider.
 */
class ScenariosTest {
  @ParameterizedTest
  @CsvSource({
    "circle-xy, dufir, 6, 0, 2.87, 0.10",
    "circle-xy, centralized, 6, 0, 2.77, 0.10",
    "circle-x, local, 6, 0, 3.21, 0.10",
    "clusters, ssf, 60, 0, 0.211, 0.03",
    "sparse-sight, kalman, 10, 0.3, 6.17, 0.10"
  })
  void meetTheirFigures(
      String scenario, String estimator, int runs, double loss, double rmse, double tolerance) {
    Simulated result =
        Simulated.run(
            scenario, "--estimator", estimator, "--runs", runs, "--set", "radio.loss=" + loss);
    assertEquals(rmse, result.get("rmse"), tolerance * rmse);
    assertTrue(!estimator.equals("kalman") || result.get("nees") <= 1);
  }

  @ParameterizedTest
  @CsvSource({
    "circle-xy, dkf, 6, 0, 4.02, 0.10",
    "clusters, smf, 60, 0, 0.203, 0.03",
    "clusters, bsf, 60, 0.3, 0.337, 0.05",
    "manoeuvre-3d, highpass-dkf, 1, 0, 2.60, 0.10",
    "manoeuvre-3d, dcstf, 1, 0, 1.67, 0.10",
    "sparse-sight, kalman, 10, 0, 5.56, 0.10"
  })
  void soDoTheOthers(
      String scenario, String estimator, int runs, double loss, double rmse, double tolerance) {
    Sweep.only(scenario + " with " + estimator);
    meetTheirFigures(scenario, estimator, runs, loss, rmse, tolerance);
  }

  @Test
  void theDefaultNeedsNoTuningAndBearsLoss() {
    double lossless = Simulated.run("circle-xy", "--estimator", "ufir", "--runs", 4).get("rmse");
    double lossy =
        Simulated.run("circle-xy", "--estimator", "ufir", "--runs", 4, "--set", "radio.loss=0.3")
            .get("rmse");
    assertTrue(lossless <= 1.12, "lossless " + lossless);
    assertTrue(lossy > lossless && lossy <= 1.25 * lossless, "lossy " + lossy);
  }

  /** A node two hops from the robot's sensors has an estimate only through the rounds. */
  @Test
  void theDefaultFollowsTheRobotBestInEveryTuning() {
    Sweep.only("robot-tof in every tuning");
    Simulated results = Simulated.run("robot-tof", "--runs", 1, "--set", "simulation.steps=1000");
    for (int tuning = 1; tuning <= 6; tuning++) {
      String ufir = "SC-" + tuning + " ufir";
      for (String other : List.of(" dufir", " dkf")) {
        assertTrue(
            results.get(ufir, "rmse") < results.get("SC-" + tuning + other, "rmse"), ufir + other);
      }
      assertEquals(1, results.get(ufir, "has_estimate"));
      assertTrue(results.get(ufir, "blind") < 0.01);
    }
  }

  @Test
  void aRecordedTrackTakesThePlaceOfTheGeneratedOne() {
    Simulated results =
        Simulated.run(
            "robot-tof",
            "--runs",
            1,
            "--case",
            "SC-1",
            "--set",
            "simulation.steps=1000",
            "--set",
            "simulation.truth.file=" + Needs.shared("data/robot-trajectory/trajectory.csv"));
    assertTrue(results.get("SC-1 ufir", "rmse") < results.get("SC-1 dufir", "rmse"));
    assertTrue(results.get("SC-1 ufir", "rmse") < results.get("SC-1 dkf", "rmse"));
  }

  @Test
  void eachIsListedAndPassesCheck() {
    String listing = Cli.ok("simulate").out();
    assertTrue(Scenarios.names().contains("circle-bursts"));
    for (String name : Scenarios.names()) {
      assertTrue(listing.contains(name + " "));
      Cli.ok("check", Needs.CHECKOUT.resolve("deploy/scenarios/" + name + ".toml"));
    }
    assertTrue(Cli.refused("simulate", "circle-yx").contains("did you mean"));
  }
}
