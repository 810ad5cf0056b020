package starling.fusion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.filter.Golden.assertMatches;
import static starling.filter.Golden.flat;
import static starling.fusion.Oracle.inverse;
import static starling.fusion.Oracle.matrix;
import static starling.fusion.Oracle.plus;
import static starling.fusion.Oracle.times;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.filter.Golden;
import starling.filter.Status;
import starling.fusion.cluster.TrackFusion;
import starling.input.BadInputException;
import starling.radio.frame.FrameCounter;

/** Sequential fusion in clusters, through real nodes and frames. */
class ClustersTest {
  private static String model(JsonObject golden, String axes) {
    return """
        network.period = "500ms"
        estimator.gate = false
        model = { axes = %s, Q = %s, initial_state = %s, initial_covariance = %s }
        """
        .formatted(axes, golden.get("Q"), golden.get("x0"), golden.get("P0"));
  }

  /** Three heads with these ids and no sensor, and then the golden vector's 24 members. */
  private static Bench threeClusters(String type, int... heads) {
    JsonObject golden = Golden.load("clusters3.json");
    StringBuilder toml = new StringBuilder(model(golden, "[\"x\"]"));
    Arrays.stream(heads).forEach(head -> toml.append(Bench.node(head, null)));
    int id = 10;
    for (int cluster = 0; cluster < 3; cluster++) {
      for (double variance : flat(golden.get("R"), cluster)) {
        toml.append(Bench.node(id++, null)).append("head = " + heads[cluster] + "\n");
        toml.append(Bench.sensor("covariance = " + variance, "x"));
      }
    }
    return new Bench(toml.toString(), "estimator.type=" + type);
  }

  private static Bench oneCluster(JsonObject golden, boolean withM) {
    StringBuilder toml = new StringBuilder(model(golden, "[\"x\", \"y\"]") + Bench.node(0, null));
    for (int i = 0; i < 4; i++) {
      double[] m = flat(golden.get("M"), i);
      String h = "H = [[%s, 0, %s, 0], [%s, 0, %s, 0]]\n".formatted(m[0], m[1], m[2], m[3]);
      toml.append(Bench.node(i + 1, null)).append("head = 0\n");
      toml.append(
          Bench.sensor(
              (withM ? h : "") + "covariance = " + golden.getAsJsonArray("R").get(i), "x", "y"));
    }
    return new Bench(toml.toString(), "estimator.type=smf");
  }

  private static void assertHolds(JsonObject expected, Estimate estimate) {
    assertMatches(flat(expected.get("x")), estimate.state, "x");
    assertMatches(flat(expected.get("P")), estimate.covariance, "P");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void measurementFusionMatchesTheGoldenVector(boolean withM) {
    JsonObject golden = Golden.load("smf.json");
    Bench bench = oneCluster(golden, withM);
    for (JsonElement each : golden.getAsJsonArray("steps")) {
      JsonObject step =
          withM ? each.getAsJsonObject().getAsJsonObject("withM") : each.getAsJsonObject();
      IntStream.range(0, 4).forEach(i -> bench.feed(i, step.getAsJsonArray("y").get(i)));
      bench.step();
      IntStream.range(0, 5).forEach(node -> assertHolds(step, bench.result(node).estimate));
    }
  }

  @Test
  void measurementFusionEqualsBatchFusionSequentialKalmanAndAugmentation() {
    JsonObject golden = Golden.load("smf.json");
    Bench bench = oneCluster(golden, false);
    DMatrixRMaj c = matrix(2, flat(golden.get("C")));
    Oracle[] oracles = new Oracle[3];
    Arrays.setAll(oracles, i -> new Oracle(flat(golden.get("x0")), flat(golden.get("P0"))));
    SplittableRandom random = new SplittableRandom(3);
    for (int step = 0; step < 30; step++) {
      for (Oracle oracle : oracles) {
        oracle.predict(matrix(4, flat(golden.get("F"))), matrix(4, flat(golden.get("Q"))));
      }
      DMatrixRMaj information = new DMatrixRMaj(2, 2);
      DMatrixRMaj weighted = new DMatrixRMaj(2, 1);
      DMatrixRMaj[] stacked = {new DMatrixRMaj(8, 4), new DMatrixRMaj(8, 8), new DMatrixRMaj(8, 1)};
      for (int i = 0; i < 4; i++) {
        DMatrixRMaj y = matrix(2, step + random.nextGaussian(), random.nextGaussian());
        DMatrixRMaj r = matrix(2, flat(golden.get("R"), i));
        bench.feed(i, y.data);
        oracles[0].update(c, r, y);
        information = plus(information, 1, inverse(r));
        weighted = plus(weighted, 1, times(inverse(r), y));
        CommonOps_DDRM.insert(c, stacked[0], 2 * i, 0);
        CommonOps_DDRM.insert(r, stacked[1], 2 * i, 2 * i);
        CommonOps_DDRM.insert(y, stacked[2], 2 * i, 0);
      }
      oracles[1].update(c, inverse(information), times(inverse(information), weighted));
      oracles[2].update(stacked[0], stacked[1], stacked[2]);
      Estimate estimate = bench.step().estimate;
      for (Oracle oracle : oracles) {
        assertMatches(oracle.x.data, estimate.state, "x");
        assertMatches(oracle.p.data, estimate.covariance, "P");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "smf, central, 0, 1, 2",
    "bsf, bsf, 0, 1, 2",
    "ssf, ssf012, 0, 1, 2",
    "ssf, ssf201, 1, 2, 0"
  })
  void headsAndMembersMatchTheGoldenVector(String type, String key, int a, int b, int c) {
    Bench bench = threeClusters(type, a, b, c);
    for (JsonElement each : Golden.load("clusters3.json").getAsJsonArray("steps")) {
      double[] y = flat(each.getAsJsonObject().get("y"));
      IntStream.range(0, 24).filter(i -> !Double.isNaN(y[i])).forEach(i -> bench.feed(i, y[i]));
      bench.step();
      for (int node = 0; node < 27; node++) {
        assertHolds(each.getAsJsonObject().getAsJsonObject(key), bench.result(node).estimate);
      }
    }
    assertEquals(0, bench.node(0).estimatorFallbacks());
  }

  @Test
  void intersectionMatchesTheGoldenVector() {
    for (JsonElement each : Golden.load("clusters3.json").getAsJsonArray("ciCases")) {
      JsonObject golden = each.getAsJsonObject();
      int[] order = IntStream.range(0, golden.getAsJsonArray("xs").size()).toArray();
      double[][] xs =
          Arrays.stream(order).mapToObj(i -> flat(golden.get("xs"), i)).toArray(double[][]::new);
      double[][] ps =
          Arrays.stream(order).mapToObj(i -> flat(golden.get("Ps"), i)).toArray(double[][]::new);
      TrackFusion fusion = new TrackFusion(xs[0].length, 1);
      fusion.intersect(order.length, order, xs, ps);
      assertMatches(flat(golden.get("x")), fusion.state, "x");
      assertMatches(flat(golden.get("P")), fusion.covariance, "P");
    }
  }

  /** Members hear only their own cluster's result, so a fresh one shows that someone took over. */
  @ParameterizedTest
  @ValueSource(strings = {"smf", "ssf", "bsf", "ci"})
  void theNextMemberTakesOverFromADeadHeadAndYieldsWhenItReturns(String type) {
    Bench bench = threeClusters(type, 0, 1, 2);
    for (int step = 0; step < 60; step++) {
      if (step == 20) {
        bench.nodes.hosts().get(2).halt();
      } else if (step == 40) {
        bench.nodes.hosts().get(2).boot();
      }
      for (int i = 0; i < 24; i++) {
        bench.feed(i, 1 + 0.25 * step);
      }
      bench.step();
      boolean settled = step % 20 >= 5;
      for (int node = 0; node < 27 && step >= 10; node++) {
        if (node != 2 || step < 20 || step >= 45) {
          Estimate estimate = bench.result(node).estimate;
          String where = "node " + node + ", step " + step;
          assertTrue(settled ? estimate.status == Status.OK : estimate.status.hasNumber(), where);
          assertEquals(1 + 0.25 * step, estimate.state[0], 0.01, where);
          assertTrue(settled ? estimate.sources == 24 : estimate.sources <= 24, where);
        }
      }
    }
    long before = sent(bench, 21);
    bench.step();
    assertEquals(before, sent(bench, 21), "with no reading, a member that has yielded is silent");
  }

  private static long sent(Bench bench, int node) {
    return bench.node(node).endpoint().count(FrameCounter.SENT);
  }

  @Test
  void aRebootedHeadIsFusedByIntersectionUntilItsGainsAreKnown() {
    Bench bench = threeClusters("bsf", 0, 1, 2);
    for (int step = 0; step < 60; step++) {
      if (step == 20) {
        bench.nodes.hosts().get(1).boot();
      }
      IntStream.range(0, 24).forEach(i -> bench.feed(i, 0));
      bench.step();
    }
    long fallbacks = bench.node(0).estimatorFallbacks();
    assertTrue(fallbacks > 0 && fallbacks < 10, "fallbacks: " + fallbacks);
    assertEquals(0.044536, bench.result(0).estimate.covariance[0], 1e-6);
  }

  @Test
  void refusesAHeadThatIsNotOne() {
    String toml =
        model(Golden.load("clusters3.json"), "[\"x\"]")
            + (Bench.node(1, null) + Bench.sensor("noise = 1", "x"))
            + (Bench.node(2, null) + "head = 1\n")
            + (Bench.node(3, null) + "head = 2\n");
    String message =
        assertThrows(BadInputException.class, () -> new Bench(toml, "estimator.type=smf"))
            .getMessage();
    assertTrue(message.contains("node.head = 2"), message);
  }
}
