package starling.fusion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.filter.Golden.assertMatches;
import static starling.filter.Golden.flat;
import static starling.fusion.Oracle.inverse;
import static starling.fusion.Oracle.matrix;
import static starling.fusion.Oracle.plus;
import static starling.fusion.Oracle.times;
import static starling.fusion.Oracle.transposed;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.filter.Golden;

/** The thesis's network filters, through real nodes and frames. */
class ThesisFiltersTest {
  private static final String PLANE =
      """
      network.period = "1s"
      model = { axes = ["x", "y"], order = 0, process_noise = 1 }
      estimator = { type = "dufir", horizon = 6, gate = false }
      """;

  @ParameterizedTest
  @CsvSource({
    "micro-ufir, microUfir, horizon=15",
    "dufir, dufir, horizon=15",
    "micro-kf, microKf, gate=false",
    "dkf, dkf, epsilon=0.02",
    "dhinf, dhinf, theta=0.5"
  })
  void matchTheGoldenVector(String type, String key, String setting) {
    JsonObject golden = Golden.load("ufir-network4.json");
    // The vector's prior is that of step 0, and a network file's is one step before it.
    DMatrixRMaj back = inverse(matrix(2, flat(golden.get("F"))));
    DMatrixRMaj spread =
        plus(matrix(2, flat(golden.get("P0"))), -1, matrix(2, flat(golden.get("Q"))));
    StringBuilder toml =
        new StringBuilder(
            """
            network.period = "1s"
            estimator.gate = false
            [model]
            type = "matrices"
            axes = ["x", "y"]
            H = [[1, 0], [0, 1]]
            F = %s
            Q = %s
            initial_state = %s
            initial_covariance = %s
            """
                .formatted(
                    golden.get("F"),
                    golden.get("Q"),
                    Arrays.toString(times(back, matrix(2, flat(golden.get("x0")))).data),
                    Bench.square(times(back, spread, transposed(back)).data)));
    for (int node = 0; node < 4; node++) {
      double[] hears = flat(golden.get("adjacency"), node);
      toml.append(
          Bench.node(node, IntStream.range(0, 4).filter(j -> hears[j] > 0).boxed().toList()));
      String axis = flat(golden.get("H"), node)[0] > 0 ? "x" : "y";
      toml.append(Bench.sensor("covariance = " + flat(golden.get("R"), node)[0], axis));
    }
    Bench bench = new Bench(toml.toString(), "estimator.type=" + type, "estimator." + setting);
    int compared = 0;
    for (int step = 0; step < 40; step++) {
      for (int node = 0; node < 4; node++) {
        bench.feed(node, flat(golden.get("y"), step, node));
      }
      bench.step();
      for (int node = 0; node < 4; node++) {
        double[] expected = flat(golden.get(key), step, node);
        if (!Double.isNaN(expected[0])) {
          assertMatches(expected, bench.result(node).estimate.state, "step " + step);
          compared++;
        }
      }
    }
    assertTrue(compared >= 4 * 26);
  }

  /** Equation 5.32: with equal H, x = xc + 3 lambda (xc - xi) for a known lambda. */
  @Test
  void dufirHasThePublishedGain() {
    StringBuilder toml = new StringBuilder(PLANE);
    double[] variances = {0.01, 0.04, 0.25, 1};
    for (int node = 0; node < 4; node++) {
      toml.append(Bench.node(node, null))
          .append(Bench.sensor("covariance = " + variances[node], "x", "y"));
    }
    Bench bench = new Bench(toml.toString());
    for (int step = 0; step < 8; step++) {
      bench.feed(0, 1, 0).feed(1, 2, 0).feed(2, 3, 0).feed(3, 6, 0).step();
    }
    assertEquals(-0.228261, (bench.result(0).values[0] - 3) / (3 - 1) / 4, 1e-6);
    assertEquals(0.072581, (bench.result(3).values[0] - 3) / (3 - 6) / 4, 1e-6);
  }

  /** With gaps and correlated noise, against the formula summed afresh over the window. */
  @Test
  void dufirSlidesFullCovariancesThroughGaps() {
    double[][] noise = {{1, 0.6, 0.6, 2}, {0.3, -0.2, -0.2, 0.5}, {4, 1, 1, 1}};
    StringBuilder toml = new StringBuilder(PLANE);
    for (int node = 0; node < 3; node++) {
      toml.append(Bench.node(node, null));
      toml.append(Bench.sensor("covariance = " + Bench.square(noise[node]), "x", "y"));
    }
    Bench bench = new Bench(toml.toString());
    SplittableRandom random = new SplittableRandom(5);
    List<double[][]> past = new ArrayList<>();
    for (int step = 0; step < 60; step++) {
      double[][] now = new double[3][];
      for (int node = 0; node < 3; node++) {
        if (step % 3 == node || random.nextBoolean()) {
          now[node] = random.doubles(2).toArray();
          bench.feed(node, now[node]);
        }
      }
      past.add(now);
      bench.step();
      if (step >= 6) {
        double[] expected = dufir(past.subList(step - 5, step + 1), noise);
        assertMatches(expected, bench.result(0).values, "step " + step);
      }
    }
  }

  private static double[] dufir(List<double[][]> window, double[][] noise) {
    DMatrixRMaj zero = new DMatrixRMaj(2, 2);
    DMatrixRMaj[] sums = {new DMatrixRMaj(2, 1), new DMatrixRMaj(2, 1)};
    DMatrixRMaj[] v = {zero, zero};
    double[] counts = new double[2];
    for (double[][] readings : window) {
      for (int node = 0; node < 3; node++) {
        for (int own = 0; readings[node] != null && own <= (node == 0 ? 1 : 0); own++) {
          sums[own] = plus(sums[own], 1, matrix(2, readings[node]));
          v[own] = plus(v[own], 1, matrix(2, noise[node]));
          counts[own]++;
        }
      }
    }
    DMatrixRMaj alphaLessC =
        plus(plus(zero, 1 / (counts[0] * counts[0]), v[0]), -1 / (counts[0] * counts[1]), v[1]);
    DMatrixRMaj bracket =
        plus(alphaLessC, 1 / (counts[1] * counts[1]) - 1 / (counts[0] * counts[1]), v[1]);
    DMatrixRMaj xc = plus(new DMatrixRMaj(2, 1), 1 / counts[0], sums[0]);
    return plus(xc, -1, times(alphaLessC, inverse(bracket), plus(xc, -1 / counts[1], sums[1])))
        .data;
  }

  @Test
  void dhinfFallsBackOnKalmanAndCountsIt() {
    String toml = PLANE + Bench.node(1, null) + Bench.sensor("noise = 1", "x", "y");
    Bench wild = new Bench(toml, "estimator.type=dhinf", "estimator.theta=100");
    Bench plain = new Bench(toml, "estimator.type=dkf");
    for (int step = 0; step < 10; step++) {
      assertMatches(plain.feed(0, step, 1).step().values, wild.feed(0, step, 1).step().values, "");
    }
    assertEquals(9, wild.node(0).estimatorFallbacks());
  }
}
