package starling.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import starling.cli.Cli;
import starling.fusion.EstimatorType;
import starling.fusion.bias.BiasSetup;
import starling.fusion.registry.Estimators;
import starling.testkit.Allocation;
import starling.testkit.Sweep;

/**
 * Every estimator meets hundreds of random schedules of reboots, partitions and sensor faults, on
 * lossy links. A schedule is decided by its seed, which a failure prints.
 */
class FaultScheduleTest {
  private static final int SCHEDULES = Sweep.size(20, 200, "fault schedules for each estimator");
  private static final int FAULTS_END = 50;
  private static final int STEPS = 110;

  /** The steps at the end in which errors must be back to normal. */
  private static final int JUDGED = 20;

  private static final String SCENARIO =
      """
      network.period = "1s"
      model = { axes = ["x"], process_noise = 0.05 }
      estimator = { rounds = 2, stale_after = 8 }
      radio.loss = 0.1
      node = [{ id = 1 }, { id = 2, head = 1 }, { id = 3 }, { id = 4, head = 3 }]
      [simulation]
      steps = %d
      score_from = 0
      clock_drift_ppm = 100
      links = { burst_loss = 0.03, burst_length = "2s", jitter = "50ms" }
      sensor = [{ noise_by_node = [1, 1.5] }]
      compare = [{ estimator = "dufir", set.estimator.horizon = 8 }]
      case = [
        { name = "calm" },
        { name = "rough", set.simulation.fault = [{ type = "random", rate = 0.1, steps = 8, from = 3, to = %d }] },
      ]
      """
          .formatted(STEPS, FAULTS_END);

  @TempDir Path folder;

  static Stream<String> estimators() {
    return Estimators.all().stream().map(EstimatorType::name);
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void survivesAndRecoversWithoutAllocating(String estimator) {
    check(estimator, SCENARIO, true);
  }

  static Stream<String> biasEstimators() {
    return BiasSetup.types().stream().map(EstimatorType::name);
  }

  /** Each sensor has a bias, and an input pushes them for the estimators that look for one. */
  @ParameterizedTest
  @MethodSource("biasEstimators")
  void soDoThoseThatEstimateBiases(String estimator) {
    boolean alone = estimator.equals("em") || estimator.equals("decoupled");
    boolean input = alone || estimator.startsWith("common-input");
    String bias =
        "bias = { F = 0.8, S = 0.2, initial_sd = 2, N_by_node = [1, -2, 3]%s }"
            .formatted(input ? ", G = 1" : "");
    // Trace weights need nodes with a reading to spare.
    String second =
        estimator.endsWith("trace") ? ", { noise = 1, bias = { F = 0.8, S = 0.2, G = -1 } }" : "";
    String sensors = "[1, 1.5], " + bias + " }" + second + "]\ninput.sd = 1";
    // Alone, a node cannot tell the input from a real change, so its error never settles.
    check(estimator, SCENARIO.replace("[1, 1.5] }]", sensors), !alone);
  }

  private void check(String estimator, String scenario, boolean recovers) {
    Path file = Cli.write(folder, "faults.toml", scenario);
    List<Trial> trials =
        new Scenario(new Scenario.Request(file, estimator, "", List.of()), note -> {}).trials();
    double normal = 0;
    for (long seed = 0; seed < 20; seed++) {
      normal += finalError(run(trials.get(0), seed).error()) / 20;
    }
    double after = 0;
    for (long seed = 0; seed < SCHEDULES; seed++) {
      double error = finalError(run(trials.get(1), seed).error());
      assertTrue(
          !recovers || error < 3 * normal,
          "seed " + seed + ": error " + error + " against " + normal);
      after += error / SCHEDULES;
    }
    if (recovers) {
      assertEquals(normal, after, 0.25 * normal);
    }
    for (long seed = 0; seed < SCHEDULES; seed += 10) {
      long schedule = seed;
      assertEquals(
          0,
          Allocation.recurring(() -> bytesBetweenBoots(new Run(trials.get(1), schedule, false))),
          "seed " + seed);
    }
  }

  private static Outcome.Result run(Trial trial, long seed) {
    Run run = new Run(trial, seed, false);
    try {
      for (int step = 0; step < STEPS; step++) {
        run.step();
      }
    } catch (RuntimeException e) {
      throw new AssertionError("seed " + seed, e);
    }
    Outcome.Result result = run.finish().result();
    // One NaN among the values or deviations of any step would show in these means.
    assertTrue(Double.isFinite(result.rmse()) && Double.isFinite(result.nees()), "seed " + seed);
    assertTrue(
        Arrays.stream(result.errorByNode())
            .limit(trial.centralized() ? 1 : 4)
            .allMatch(Double::isFinite),
        "seed " + seed);
    return result;
  }

  private static double finalError(double[] byStep) {
    return Math.sqrt(Arrays.stream(byStep, STEPS - JUDGED, STEPS).map(e -> e * e).sum() / JUDGED);
  }

  private static long bytesBetweenBoots(Run run) {
    boolean[] booted = {false};
    Runnable step = () -> booted[0] = run.step();
    long bytes = 0;
    for (int i = 0; i < STEPS; i++) {
      long ofStep = Allocation.bytes(step);
      bytes += booted[0] ? 0 : ofStep;
    }
    return bytes;
  }
}
