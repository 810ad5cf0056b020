package starling.fusion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.node.NodeCounter;

class GateTest {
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
}
