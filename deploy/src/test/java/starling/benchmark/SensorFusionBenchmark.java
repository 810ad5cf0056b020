package starling.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import starling.filter.KalmanFilter;
import starling.filter.Model;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.AxisTraits;
import starling.fusion.Subject;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.Dynamics;
import starling.fusion.kalman.Information;

/** One head's step with so many sensors of a position, by three methods that give one result. */
@State(Scope.Thread)
public class SensorFusionBenchmark {
  private static final Model MODEL = Model.polynomial(1, 0.5);
  private static final double[] F = MODEL.transition();
  private static final double[] Q = MODEL.processNoise(1);

  @Param({
    "smf 4",
    "smf 16",
    "smf 64",
    "sequential 4",
    "sequential 16",
    "sequential 64",
    "augmentation 4",
    "augmentation 16",
    "augmentation 64"
  })
  public String variant;

  private KalmanPeers.Filter filter;
  private Inputs inputs;

  @Setup
  public void build() {
    String[] words = variant.split(" ", -1);
    double[] variances =
        IntStream.range(0, Integer.parseInt(words[1])).mapToDouble(i -> 1 + 0.1 * i).toArray();
    inputs = new Inputs(variances.length);
    filter =
        switch (words[0]) {
          case "smf" -> measurementFusion(variances);
          case "sequential" -> sequential(variances);
          default -> augmentation(variances);
        };
  }

  @Benchmark
  public double step() {
    return filter.step(inputs.next());
  }

  private static KalmanPeers.Filter measurementFusion(double[] variances) {
    Subject subject =
        new Subject(
            MODEL,
            List.of("x"),
            0,
            List.of("", ""),
            Q,
            new double[2],
            Matrices.identity(2),
            null,
            1,
            AxisTraits.unknown(1));
    Belief belief = new Belief(new Dynamics(subject, F, F, F, Q, new int[] {0}, 30));
    belief.takePrior();
    Information sums = new Information(2);
    return readings -> {
      sums.clear();
      for (int i = 0; i < readings.length; i++) {
        double weight = 1 / variances[i];
        sums.matrix[0] += weight;
        sums.vector[0] += weight * readings[i];
      }
      belief.predict();
      belief.update(sums);
      return belief.state[0];
    };
  }

  private static KalmanPeers.Filter sequential(double[] variances) {
    double[] h = new double[2 * variances.length];
    Arrays.setAll(h, at -> at % 2 == 0 ? 1 : 0);
    KalmanFilter filter = new KalmanFilter(F, Q, new double[2], Matrices.identity(2), h, variances);
    return readings -> {
      filter.predict();
      filter.update(readings);
      return filter.state(0);
    };
  }

  /** One update with all readings stacked, which solves with a matrix of their number squared. */
  private static KalmanPeers.Filter augmentation(double[] variances) {
    int m = variances.length;
    double[] x = new double[2];
    double[] p = Matrices.identity(2);
    double[] scratch = new double[4];
    double[] s = new double[m * m];
    double[] solved = new double[m];
    Cholesky cholesky = new Cholesky(m);
    return readings -> {
      Matrices.transform(F, x, scratch, 2);
      Matrices.sandwich(F, p, scratch, 2);
      Matrices.addScaled(p, 1, Q, 4);
      Arrays.fill(s, p[0]);
      Arrays.fill(solved, 1);
      for (int i = 0; i < m; i++) {
        s[i * m + i] += variances[i];
      }
      cholesky.factor(s, m);
      cholesky.solve(solved, 0);
      double weight = 0;
      double pull = 0;
      for (int i = 0; i < m; i++) {
        weight += solved[i];
        pull += solved[i] * (readings[i] - x[0]);
      }
      System.arraycopy(p, 0, scratch, 0, 2);
      Matrices.addScaled(x, pull, scratch, 2);
      Matrices.addOuter(p, -weight, scratch, 2);
      return x[0];
    };
  }
}
