package starling.filter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.fusion.Oracle.matrix;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.Oracle;
import starling.testkit.Sweep;

class KalmanFilterTest {
  private static final double[] LEVEL = {1, 0};

  private static KalmanFilter filter(Model model, double density, double priorVariance) {
    int n = model.states();
    double[] prior = Matrices.identity(n);
    Matrices.scale(prior, priorVariance, n * n);
    return new KalmanFilter(model.transition(), model.processNoise(density), new double[n], prior);
  }

  @Test
  void timeAdvancesThroughAGapWhateverTheScaleOfTheVariances() {
    for (double scale : new double[] {1, 1e-12}) {
      KalmanFilter filter = filter(Model.polynomial(1, 1), scale, 100 * scale);
      for (double reading : new double[] {1, 2, Double.NaN, Double.NaN, 5}) {
        filter.predict();
        filter.update(LEVEL, reading, scale);
      }
      assertEquals(4.99838, filter.state(0), 5e-6);
      assertEquals(1.00292, filter.state(1), 5e-6);
    }
  }

  @Test
  void twoHalfStepsEqualAWholeOne() {
    for (int order = 0; order <= 3; order++) {
      int n = order + 1;
      KalmanFilter halves = filter(Model.polynomial(order, 0.5), 1, 100);
      KalmanFilter whole = filter(Model.polynomial(order, 1), 1, 100);
      halves.predict();
      halves.predict();
      whole.predict();
      assertArrayEquals(covariance(whole, n), covariance(halves, n), 1e-12);
    }
  }

  @Test
  void aPreciseReadingDoesNotCollapseAVaguePrior() {
    KalmanFilter filter = filter(Model.polynomial(1, 1), 1, 1e8);
    for (int step = 0; step < 5; step++) {
      filter.predict();
      filter.update(LEVEL, step, 1e-9);
      assertEquals(1e-9, filter.covariance(0, 0), 1e-15);
    }
  }

  @Test
  void refusesWhatIsNotACovariance() {
    double[] f = Matrices.identity(2);
    for (double[] bad : new double[][] {{1, 0.5, 0, 1}, {1, 2, 2, 1}, {-1, 0, 0, 1}}) {
      assertThrows(IllegalArgumentException.class, () -> new KalmanFilter(f, bad, LEVEL, f));
    }
    KalmanFilter singularNoise = new KalmanFilter(f, new double[] {1, 2, 2, 4}, LEVEL, f);
    assertThrows(IllegalArgumentException.class, () -> singularNoise.update(LEVEL, 1, 0));
  }

  @Test
  void nineStatesDoNotDriftOverTwoMillionSteps() {
    Model model = Model.polynomial(2, 0.1).repeated(3);
    KalmanFilter filter = filter(model, 1, 100);
    double[] h = new double[9];
    Random random = new Random(1);
    double[] settled = null;
    int steps = Sweep.size(100_000, 2_000_000, "steps of a Kalman filter");
    for (int step = 0; step < steps; step++) {
      filter.predict();
      for (int axis = 0; axis < 3; axis++) {
        model.row(axis, step, h);
        h[(3 * axis + 3) % 9] = 0.3;
        filter.update(h, random.nextDouble(), 1);
      }
      if (step == 10_000) {
        settled = covariance(filter, 9);
      }
    }
    double[] last = covariance(filter, 9);
    assertArrayEquals(settled, last, 1e-12);
    double[] mirrored = last.clone();
    Matrices.symmetrise(mirrored, 9);
    assertArrayEquals(mirrored, last);
    assertTrue(new Cholesky(9).factor(last, 9));
  }

  private static double[] covariance(KalmanFilter filter, int n) {
    double[] covariance = new double[n * n];
    filter.copyTo(new double[n], covariance);
    return covariance;
  }

  /** Every size has its own path, split or not, and a precise reading takes yet another. */
  @Property(tries = 300, seed = "1")
  void equalsTheTextbookFilter(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(9);
    int groups = 1 + random.nextInt(Math.min(n, 3));
    double[] f = new double[n * n];
    double[] q = new double[n * n];
    double[] h = new double[3 * n];
    Arrays.setAll(f, at -> (at / n - at % n) % groups == 0 ? random.nextGaussian() / n : 0);
    Arrays.setAll(q, at -> at / n == at % n ? 1 : (at / n - at % n) % groups == 0 ? 0.5 : 0);
    Arrays.setAll(h, at -> (at / n - at % n) % groups == 0 ? random.nextGaussian() : 0);
    double[] variances = {1, 4, random.nextBoolean() ? 1e-5 : 0.1};
    KalmanFilter filter = new KalmanFilter(f, q, new double[n], q, h, variances);
    Oracle oracle = new Oracle(new double[n], q);
    double[] x = new double[n];
    double[] p = new double[n * n];
    for (int step = 0; step < 12; step++) {
      double[] readings = random.doubles(3).map(y -> y < 0.2 ? Double.NaN : y).toArray();
      filter.predict();
      filter.update(readings);
      oracle.predict(matrix(n, f), matrix(n, q));
      for (int i = 0; i < 3; i++) {
        if (!Double.isNaN(readings[i])) {
          oracle.update(
              matrix(1, Arrays.copyOfRange(h, i * n, i * n + n)),
              matrix(1, variances[i]),
              matrix(1, readings[i]));
        }
      }
      if (step == 8) {
        double[] coupling = random.doubles(n).toArray();
        filter.update(coupling, 1, 2);
        oracle.update(matrix(1, coupling), matrix(1, 2), matrix(1, 1));
      }
      filter.copyTo(x, p);
      Golden.assertMatches(oracle.x.data, x, "x");
      Golden.assertMatches(oracle.p.data, p, "P");
    }
  }
}
