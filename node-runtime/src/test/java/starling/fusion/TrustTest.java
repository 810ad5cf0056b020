package starling.fusion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.filter.Angles;
import starling.filter.Status;
import starling.fusion.trust.Condition;
import starling.node.NodeCounter;
import starling.node.OwnCondition;
import starling.node.StepResult;

/** The trust layer on real nodes, one situation at a time. */
class TrustTest {
  private static Bench sensors(int count, String... overrides) {
    return new Bench(
        "network.period = \"1s\"\nmodel.axes = [\"x\"]\n"
            + Bench.node(1, null)
            + Bench.sensor("", "x").repeat(count),
        overrides);
  }

  private static double shareRejected(int count, DoubleUnaryOperator ofNoise) {
    Bench bench = sensors(count, "estimator.horizon=20");
    SplittableRandom random = new SplittableRandom(1);
    int steps = 10_000;
    for (int step = 0; step < steps; step++) {
      for (int sensor = 0; sensor < count; sensor++) {
        bench.feed(sensor, ofNoise.applyAsDouble(random.nextGaussian()));
      }
      bench.step();
    }
    long rejected =
        bench.node(0).count(NodeCounter.OUTVOTED_VALUES) + bench.node(0).count(NodeCounter.SPIKES);
    return (double) rejected / steps / count;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 5, 6, 9})
  void rejectsUnderOneInAThousandCleanReadings(int count) {
    double share = shareRejected(count, noise -> noise);
    assertTrue(share < 1e-3, "rejected " + share);
  }

  @Test
  void doesNotTakeASensorThatIsStuckFromBootForAPreciseOne() {
    for (int seed = 0; seed < 20; seed++) {
      Bench bench = sensors(2);
      SplittableRandom random = new SplittableRandom(seed);
      for (int step = 0; step < 300; step++) {
        double truth = 20 + 0.005 * step;
        bench.feed(0, 20.053817);
        bench.feed(1, step < seed ? Double.NaN : truth + 0.1 * random.nextGaussian());
        bench.step();
        if (step > seed + 10) {
          StepResult result = bench.result(0);
          assertEquals(
              truth,
              result.values[0],
              Math.max(0.2, 5 * result.deviations[0]),
              "seed " + seed + ", step " + step);
        }
      }
    }
  }

  @Test
  void keepsTheReadingsOfCoarseSensors() {
    double share = shareRejected(5, noise -> Math.rint(0.3 * noise));
    assertTrue(share < 1e-3, "rejected " + share);
  }

  @Test
  void outvotesAStuckSensorUnlessItIsTrusted() {
    Bench plain = sensors(4);
    Bench trusting = sensors(4, "node.sensor.4.trusted=true");
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step < 100; step++) {
      for (int sensor = 0; sensor < 4; sensor++) {
        double reading = sensor == 3 ? -1 : 20 + 0.1 * random.nextGaussian();
        plain.feed(sensor, reading);
        trusting.feed(sensor, reading);
      }
      plain.step();
      trusting.step();
    }
    assertEquals(20, plain.result(0).values[0], 0.1);
    assertEquals(100, plain.node(0).count(NodeCounter.OUTVOTED_VALUES));
    assertEquals(-1, trusting.result(0).values[0], 0.1);
    assertEquals(0, trusting.node(0).count(NodeCounter.OUTVOTED_VALUES));
  }

  /** A curve is far from its tangent after a silence; that is no spike. A sparse sensor's is. */
  @Test
  void allowsForAnUnusualSilenceButNotForAUsualOne() {
    Bench paused = sensors(1);
    Bench sparse = sensors(1);
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step <= 200; step++) {
      double noise = 0.01 * random.nextGaussian();
      (step < 180 || step == 200 ? paused.feed(0, 4e-4 * step * step + noise) : paused).step();
      (step % 20 == 0 ? sparse.feed(0, noise) : sparse).step();
    }
    assertEquals(1, paused.result(0).estimate.sources);
    for (int step = 201; step <= 600; step++) {
      double reading = step == 500 ? 0.3 : 0.01 * random.nextGaussian();
      (step % 20 == 0 ? sparse.feed(0, reading) : sparse).step();
    }
    assertEquals(1, sparse.node(0).count(NodeCounter.SPIKES));
  }

  @Test
  void calibrationComesBeforeTheVote() {
    Bench bench = sensors(3, "node.sensor.1.scale=0.5", "node.sensor.1.offset=-5");
    for (int step = 0; step < 5; step++) {
      bench.feed(0, 50).feed(1, 20).feed(2, 20).step();
    }
    assertEquals(20, bench.result(0).values[0], 1e-9);
    assertEquals(0, bench.node(0).count(NodeCounter.OUTVOTED_VALUES));
  }

  /** Nodes with a sensor each, whose readings are the truth plus an error that a test sets. */
  private static final class Site {
    final Bench bench;
    final double[] errors;
    final SplittableRandom random = new SplittableRandom(1);
    IntToDoubleFunction truth = step -> 23.5;
    double noise = 0.02;
    int step;

    Site(int nodes, String... overrides) {
      StringBuilder toml = new StringBuilder("network.period = \"1s\"\nmodel.axes = [\"x\"]\n");
      for (int id = 0; id < nodes; id++) {
        toml.append(Bench.node(id, null)).append(Bench.sensor("", "x"));
      }
      bench = new Bench(toml.toString(), overrides);
      errors = new double[nodes];
    }

    /** An error of NaN is a sensor that gives nothing. */
    void run(int steps) {
      for (int end = step + steps; step < end; step++) {
        for (int node = 0; node < errors.length; node++) {
          double value = truth.applyAsDouble(step) + errors[node] + noise * random.nextGaussian();
          if (!Double.isNaN(value)) {
            bench.feed(node, bench.network.subject().isAngle(0) ? Angles.wrap(value) : value);
          }
        }
        bench.step();
      }
    }

    /** Runs on, and checks that each of some nodes is right whenever it has a number. */
    void hold(int steps, double tolerance, int... nodes) {
      for (int i = 0; i < steps; i++) {
        run(1);
        for (int node : nodes) {
          StepResult result = bench.result(node);
          double error = result.values[0] - truth.applyAsDouble(step - 1);
          error = bench.network.subject().isAngle(0) ? Angles.unwrap(error, 0) : error;
          assertTrue(
              !(Math.abs(error) > tolerance), "step " + step + ", node " + node + ": " + error);
        }
      }
    }

    Status status(int node) {
      return bench.result(node).estimate.status;
    }

    Condition condition(int node) {
      return OwnCondition.of(bench.node(node), 0);
    }
  }

  @Test
  void aBrokenSensorStaysOutWhenAHealthyNodeStopsAndTheOthersReboot() {
    Site site = new Site(3);
    site.errors[2] = 25;
    site.hold(60, 0.1, 0, 1, 2);
    site.bench.nodes.hosts().get(1).halt();
    site.hold(100, 0.1, 0, 2);
    for (int node : new int[] {0, 2, 0}) {
      site.bench.nodes.hosts().get(node).boot();
      site.hold(100, 0.1, 0, 2);
      assertEquals(Status.OK, site.status(node));
    }
    assertEquals(Condition.OUTVOTED, site.condition(2));
  }

  @Test
  void aBrokenNodeThatStartsFirstIsOverruledByThoseThatJoin() {
    Site site = new Site(3);
    site.errors[0] = 25;
    site.errors[1] = Double.NaN;
    site.errors[2] = Double.NaN;
    site.run(200);
    site.errors[1] = 0;
    site.run(200);
    assertEquals(Condition.DISPUTED, site.condition(0));
    assertTrue(site.bench.result(0).deviations[0] > 10);
    site.errors[2] = 0;
    site.run(15);
    site.hold(50, 0.1, 0, 1, 2);
    assertEquals(Status.OK, site.status(0));
  }

  @Test
  void leftAloneASensorThatIsOutIsNeverOkUntilItHasJumpedBack() {
    Site site = new Site(3);
    site.run(100);
    site.errors[2] = 5;
    site.run(50);
    site.errors[0] = Double.NaN;
    site.errors[1] = Double.NaN;
    for (int step = 0; step < 500; step++) {
      site.run(1);
      assertNotEquals(Status.OK, site.status(2));
    }
    assertEquals(Status.STALE, site.status(2));
    site.truth = step -> 24;
    site.errors[2] = 0;
    site.run(8);
    assertEquals(Status.OK, site.status(0));
    site.hold(20, 0.1, 0, 1, 2);
  }

  @Test
  void leftAloneAStuckSensorReturnsOnceItMovesAgain() {
    Site site = new Site(2);
    site.truth = step -> 20 + 0.01 * step;
    site.run(100);
    for (int step = 100; step < 300; step++) {
      if (step < 200) {
        site.bench.feed(0, 20 + 0.01 * step + 0.02 * site.random.nextGaussian());
      }
      site.bench.feed(1, 21).step();
    }
    assertEquals(Condition.STUCK, site.condition(1));
    assertEquals(Status.STALE, site.status(1));
    site.step = 300;
    site.errors[0] = Double.NaN;
    site.run(8);
    assertEquals(Status.OK, site.status(1));
    site.hold(20, 0.1, 1);
  }

  @Test
  void twoSensorsThatDriftApartAreBothCoveredEvenAfterOneDies() {
    Site site = new Site(2);
    site.run(100);
    for (int step = 0; step < 400; step++) {
      site.errors[1] += 0.01;
      site.errors[0] = step < 300 ? 0 : Double.NaN;
      site.run(1);
      StepResult result = site.bench.result(0);
      assertEquals(23.5, result.values[0], 3 * result.deviations[0] + 0.03, "step " + step);
    }
  }

  @Test
  void theEstimateStaysWhenASensorIsReplacedByOneWithAnotherOffset() {
    Site site = new Site(4);
    site.errors[0] = -0.3;
    site.errors[2] = 0.3;
    site.errors[3] = Double.NaN;
    site.run(2000);
    site.errors[2] = Double.NaN;
    site.hold(100, 0.02, 0, 1, 2, 3);
    site.errors[3] = -0.6;
    site.hold(200, 0.02, 0, 1, 2, 3);
    assertEquals(3, site.bench.result(0).estimate.sources);
  }

  @Test
  void aTrustedSensorIsTheReferenceEvenAfterItDies() {
    Site site = new Site(3, "node.1.sensor.trusted=true");
    site.errors[0] = 0.5;
    site.errors[2] = 0.7;
    site.run(20);
    site.hold(200, 0.05, 0, 1, 2);
    site.errors[1] = Double.NaN;
    site.hold(500, 0.05, 0, 1, 2);
  }

  @Test
  void theBetterSensorCountsForMoreAndTheNoisyOneIsNotOutvoted() {
    Bench bench = sensors(2);
    SplittableRandom random = new SplittableRandom(1);
    double squares = 0;
    double truth = 0;
    for (int step = 0; step < 1000; step++) {
      truth += 0.1 * random.nextGaussian();
      bench
          .feed(0, truth + 0.02 * random.nextGaussian())
          .feed(1, truth + 2 * random.nextGaussian());
      double error = bench.step().values[0] - truth;
      squares += step < 500 ? 0 : error * error / 500;
    }
    assertTrue(Math.sqrt(squares) < 0.05, "error " + Math.sqrt(squares));
    assertTrue(bench.node(0).count(NodeCounter.OUTVOTED_VALUES) < 10);
  }

  @Test
  void aSensorWithAnotherGainFollowsALargeChangeWithoutBeingOutvoted() {
    Bench bench = sensors(3);
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step < 3000; step++) {
      double change = 5 - 5 * Math.cos(Math.min(step, 1000) * Math.PI / 1000);
      for (int sensor = 0; sensor < 3; sensor++) {
        bench.feed(sensor, 20 + change * (sensor == 2 ? 1.1 : 1) + 0.02 * random.nextGaussian());
      }
      bench.step();
    }
    assertTrue(bench.node(0).count(NodeCounter.OUTVOTED_VALUES) < 10);
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "2, 1", "5, 1"})
  void aChangeThatAllSensorsShareIsFollowedAndNotOvershot(int nodes, int readings) {
    Site site = new Site(nodes);
    site.truth = step -> step < 200 ? 20 : 30;
    site.run(200 + readings - 1);
    site.hold(100, 0.1, 0);
    assertEquals(0, site.bench.node(0).count(NodeCounter.SPIKES));
  }

  @Test
  void aChangeThatReachesTheSensorsOneByOneIsNotLockedOut() {
    Site site = new Site(3);
    site.run(100);
    for (int node = 0; node < 2; node++) {
      site.errors[node] = 5;
      site.run(10);
    }
    assertEquals(28.5, site.bench.result(2).values[0], 0.1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"radio.batch=1", "radio.batch=8"})
  void aHeadingThatTurnsThroughNorthIgnoresABrokenCompass(String batch) {
    Site site = new Site(3, "model.angles=[\"x\"]", batch);
    site.truth = step -> 300 + 2.0 * step;
    site.noise = 0.3;
    site.run(100);
    site.errors[2] = 175;
    site.hold(400, 1.5, 0, 1, 2);
    assertEquals(Condition.OUTVOTED, site.condition(2));
  }

  @Test
  void aRelayedSensorIsOutvotedAtTheFarEndOfAChain() {
    StringBuilder toml =
        new StringBuilder("network.period = \"1s\"\nmodel.axes = [\"x\", \"y\"]\nradio.hops = 2\n");
    for (int id = 0; id < 3; id++) {
      toml.append(Bench.node(id, id == 1 ? List.of(0, 2) : List.of(1)));
      toml.append(Bench.sensor("covariance = [[0.01, 0.008], [0.008, 0.01]]", "x", "y"));
    }
    Bench bench = new Bench(toml.toString());
    SplittableRandom random = new SplittableRandom(1);
    bench.lose((round, from, to) -> random.nextInt(5) == 0);
    for (int step = 0; step < 400; step++) {
      for (int node = 0; node < 3; node++) {
        double common = 0.089 * random.nextGaussian();
        double drift = node == 0 ? Math.max(0, 0.1 * (step - 100)) : 0;
        bench.feed(
            node,
            1 + drift + common + 0.045 * random.nextGaussian(),
            2 + common + 0.045 * random.nextGaussian());
      }
      bench.step();
      for (int node = 0; node < 3 && step > 30; node++) {
        assertEquals(1, bench.result(node).values[0], 0.3, "step " + step);
        assertEquals(2, bench.result(node).values[1], 0.2, "step " + step);
      }
    }
    assertEquals(Condition.SOUND, OwnCondition.of(bench.node(0), 1));
  }
}
