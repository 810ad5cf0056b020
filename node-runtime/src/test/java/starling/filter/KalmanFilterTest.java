package starling.filter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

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
    for (int step = 0; step < 2_000_000; step++) {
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
}
