package starling.fusion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.filter.Angles;
import starling.filter.Status;
import starling.fusion.registry.Estimators;
import starling.input.BadInputException;
import starling.node.NodeCounter;
import starling.node.StepResult;
import starling.radio.frame.FrameKind;

/** Small inputs on which filters fail their users, put to every estimator through real nodes. */
class FieldCasesTest {
  private static final List<String> UFIR =
      List.of("ufir", "micro-ufir", "dufir", "local", "centralized");

  static Stream<String> all() {
    return Estimators.all().stream().map(EstimatorType::name);
  }

  static Stream<String> kalman() {
    return all().filter(type -> !UFIR.contains(type));
  }

  /** Level and rate at 1 Hz, with a process noise and a noise of 1, on nodes that share a head. */
  private static Bench bench(String type, int nodes, List<String> axes, String... overrides) {
    StringBuilder toml =
        new StringBuilder(
            """
            network.period = "1s"
            model = { axes = %s, process_noise = 1 }
            estimator.type = "%s"
            """
                .formatted(axes.stream().map(axis -> '"' + axis + '"').toList(), type));
    for (int id = 0; id < nodes; id++) {
      toml.append(Bench.node(id, null)).append("head = 0\n");
      toml.append(Bench.sensor("noise = 1", axes.toArray(String[]::new)));
    }
    return new Bench(toml.toString(), overrides);
  }

  private static Bench alone(String type, String... overrides) {
    return bench(type, 1, List.of("x"), overrides);
  }

  private static StepResult feed(Bench bench, int times, double value) {
    for (int i = 0; i < times; i++) {
      bench.feed(0, value).step();
    }
    return bench.result(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kalman",
        "micro-kf",
        "dkf",
        "stf",
        "highpass-dkf",
        "dcstf",
        "hcmci",
        "smf",
        "ssf",
        "bsf",
        "ci",
        "common-input",
        "common-input-trace",
        "decoupled",
        "em",
        "askf",
        "otskf",
        "difference",
        "difference-fusion"
      })
  void timeAdvancesInAGapAtAnyScaleOfTheVariances(String type) {
    for (double scale : new double[] {1, 1e-12}) {
      Bench bench =
          alone(
              type,
              "estimator.gate=false",
              "estimator.max_fading=1",
              "model.process_noise=" + scale,
              "model.initial_covariance=" + 100 * scale,
              "node.sensor.noise=" + Math.sqrt(scale));
      bench.feed(0, 1).step();
      bench.feed(0, 2).step();
      bench.step();
      assertEquals(Status.COASTING, bench.step().estimate.status);
      assertArrayEquals(
          new double[] {4.99838, 1.00292}, bench.feed(0, 5).step().estimate.state, 5e-6);
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void theGoodChannelOfAReadingIsUsed(String type) {
    Bench bench = bench(type, 1, List.of("x", "y"));
    bench.feed(0, 1, 1).step();
    bench.feed(0, 2, Double.NaN).step();
    assertArrayEquals(new double[] {3, 3}, bench.feed(0, 3, 3).step().values, 0.05);
  }

  @ParameterizedTest
  @MethodSource("all")
  void whatIsNotANumberIsCountedAndRejected(String type) {
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY, 1e308}) {
      Bench bench = alone(type, "estimator.gate=false");
      for (double reading : new double[] {1, 2, bad, 4, 5}) {
        bench.feed(0, reading).step();
      }
      assertEquals(5, bench.result(0).values[0], 0.05);
      assertEquals(1, bench.node(0).count(NodeCounter.INVALID_VALUES));
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void whenSensorsDieNodesCoastThenGoStaleThenRecover(String type) {
    Bench bench = bench(type, 2, List.of("x"));
    for (int step = 0; step < 10; step++) {
      bench.feed(0, 20).feed(1, 20).step();
    }
    for (int silent = 1; silent <= 100; silent++) {
      bench.step();
      for (int node = 0; node < 2; node++) {
        StepResult result = bench.result(node);
        assertEquals(silent <= 30 ? Status.COASTING : Status.STALE, result.estimate.status);
        assertEquals(silent <= 30 ? 20 : Double.NaN, result.values[0], 1e-6);
        assertEquals(0, result.estimate.sources);
      }
    }
    for (int step = 0; step < 30; step++) {
      bench.feed(0, 20).feed(1, 20).step();
    }
    assertEquals(Status.OK, bench.result(1).estimate.status);
    assertEquals(20, bench.result(1).values[0], 1e-6);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aGapIsNotOneStep(String type) {
    Bench bench = alone(type);
    for (int time = 0; time <= 12; time++) {
      (time <= 2 || time == 12 ? bench.feed(0, time) : bench).step();
    }
    assertEquals(12, bench.result(0).values[0], 1e-9);
    assertEquals(1, bench.result(0).rates[0], 1e-9);
  }

  @Test
  void twoHalfStepsGiveTheCovarianceOfAWholeOne() {
    Bench whole = alone("kalman", "model.initial_covariance=100");
    Bench halves = alone("kalman", "model.initial_covariance=100", "network.period=500ms");
    halves.step();
    assertArrayEquals(whole.step().estimate.covariance, halves.step().estimate.covariance, 1e-11);
  }

  @ParameterizedTest
  @ValueSource(strings = {"node.sensor.noise=0", "model.initial_covariance=[[1,0.5],[0.2,1]]"})
  void whatIsNoCovarianceIsRefusedByItsKey(String setting) {
    String message =
        assertThrows(BadInputException.class, () -> alone("kalman", setting)).getMessage();
    assertTrue(message.contains(setting.replaceFirst("=.*", " = ")), message);
  }

  @ParameterizedTest
  @MethodSource("kalman")
  void aPreciseReadingDoesNotCollapseAVaguePrior(String type) {
    Bench bench =
        alone(type, "model.initial_covariance=1e8", "node.sensor.noise=" + Math.sqrt(1e-9));
    assertEquals(1e-9, bench.feed(0, 1).step().estimate.covariance[0], 1e-14);
  }

  @ParameterizedTest
  @MethodSource("all")
  void headingsEitherSideOfNorthMeetAtNorthAndTurnThroughIt(String type) {
    Bench bench = bench(type, 2, List.of("x"), "model.angles=[\"x\"]");
    boolean shares =
        bench.network.estimator().sharesReadings() || bench.network.estimator().rounds() > 0;
    for (int step = 0; step < 200; step++) {
      if (step == 100) {
        // It now counts its turns from zero, while the other node has counted several.
        bench.nodes.hosts().get(1).boot();
      }
      double truth = 13.0 * step;
      bench.feed(0, Angles.wrap(truth - 1)).feed(1, Angles.wrap(truth + 1)).step();
      for (int node = 0; node < 2 && step >= 2; node++) {
        double error = Angles.unwrap(bench.result(node).values[0] - truth, 0);
        if (step < 100 || step > 102 || node == 0) {
          assertEquals(0, error, shares && step % 100 > 40 ? 0.01 : 1.5, "step " + step);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void aSpikeIsDropped(String type) {
    Bench bench = alone(type);
    feed(bench, 20, 20);
    for (int step = 0; step < 20; step++) {
      assertEquals(20, bench.feed(0, step == 0 ? 85 : 20).step().values[0], 0.1);
    }
    assertEquals(1, bench.node(0).count(NodeCounter.SPIKES));
  }

  /** A fixed horizon must be short enough to forget in ten readings. */
  @ParameterizedTest
  @MethodSource("all")
  void aRealChangeIsNeverLockedOut(String type) {
    Bench bench = type.equals("dufir") ? alone(type, "estimator.horizon=10") : alone(type);
    feed(bench, 600, 20);
    assertEquals(30, feed(bench, 10, 30).values[0], 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ufir",
        "micro-ufir",
        "dufir",
        "centralized",
        "micro-kf",
        "smf",
        "ssf",
        "bsf",
        "ci",
        "askf",
        "otskf",
        "difference"
      })
  void aReadingThatIsOvertakenCountsAsIfInOrder(String type) {
    String[] settings = {"estimator.horizon=8", "estimator.rounds=0", "estimator.gate=false"};
    Bench inOrder = bench(type, 2, List.of("x"), settings);
    Bench late = bench(type, 2, List.of("x"), settings);
    late.nodes.setMedium(
        (from, to, nowNanos, frame, length) ->
            (frame[0] & 0x0F) == FrameKind.READINGS.ordinal() && nowNanos / 1_000_000_000 == 2
                ? 1_100_000_000
                : 0);
    for (double reading : new double[] {1, 2, 3.5, 4}) {
      inOrder.feed(1, reading).step();
      late.feed(1, reading).step();
    }
    assertEquals(1, late.node(0).count(NodeCounter.LATE_READINGS));
    assertArrayEquals(inOrder.result(0).estimate.state, late.result(0).estimate.state, 1e-9);
  }

  @ParameterizedTest
  @MethodSource("all")
  void farCoordinatesHaveTheErrorsOfNearOnes(String type) {
    String[] settings = {"node.sensor.noise=0.01", "model.process_noise=1e-6"};
    Bench near = bench(type, 3, List.of("x"), settings);
    Bench far = bench(type, 3, List.of("x"), settings);
    SplittableRandom random = new SplittableRandom(4);
    for (int step = 0; step < 300; step++) {
      for (int node = 0; node < 3; node++) {
        double reading = 0.1 * step + 0.01 * random.nextGaussian();
        near.feed(node, reading);
        far.feed(node, 5_000_000 + reading);
      }
      assertEquals(near.step().values[0], far.step().values[0] - 5_000_000, 1e-5, "step " + step);
    }
  }
}
