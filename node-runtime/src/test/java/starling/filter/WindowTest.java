package starling.filter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import starling.filter.kernel.Matrices;
import starling.testkit.Sweep;

/** Shows that the constant-time window is the batch least-squares fit, whatever came before. */
class WindowTest {
  @Property(tries = 300, seed = "1")
  void equalsBatchLeastSquares(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int n,
      @ForAll @IntRange(min = 1, max = 40) int horizon,
      @ForAll boolean varying) {
    Random random = new Random(seed);
    double[] f = nearIdentity(random, n);
    UfirFilter.Builder builder =
        UfirFilter.builder(Model.matrices(n, f, Matrices.identity(n), 1)).horizons(horizon);
    UfirFilter filter = (varying ? builder.varying() : builder).build();
    BatchFit batch = new BatchFit(n);
    int compared = 0;
    for (int step = 0; step < 3 * horizon + 20; step++) {
      double[] drive = varying ? gaussians(random, n) : new double[n];
      if (varying) {
        f = nearIdentity(random, n);
        filter.advance(f, drive);
      } else {
        filter.advance();
      }
      batch.advance(f, drive);
      int readings = random.nextInt(3) == 0 ? 0 : random.nextInt(2 * n + 1);
      boolean arrived = false;
      for (int i = 0; i < readings; i++) {
        int age = random.nextBoolean() ? 0 : random.nextInt(Math.min(step, horizon + 2) + 1);
        double[] h = gaussians(random, n);
        double y = 10 * random.nextGaussian();
        double weight = Math.exp(random.nextGaussian());
        arrived |= filter.add(age, h, y, weight);
        batch.add(age, h, y, weight);
      }
      Status status = filter.update();
      BatchFit.Fit fit = batch.fit(horizon);
      if (arrived && fit != null && fit.condition() < 1e9) {
        assertEquals(Status.OK, status);
        assertFits(fit, filter);
        compared++;
      }
    }
    Statistics.label("compared")
        .collect(compared > 10)
        .coverage(coverage -> coverage.check(true).percentage(share -> share > 80));
  }

  @Test
  void staysExactOverTenMillionStepsAndForgetsASpike() {
    // A slowly shrinking rotation: with it, a window that subtracts is lost within 3e5 steps.
    double[] f = {0.999, -0.04, 0.04, 0.999};
    double[] h = {1, 0};
    int horizon = 53;
    int steps = Sweep.size(1_000_000, 10_000_000, "steps of a window");
    UfirFilter filter = UfirFilter.builder(Model.matrices(2, f, h, 1)).horizons(horizon).build();
    BatchFit batch = new BatchFit(2);
    Random random = new Random(1);
    for (int step = 0; step < steps + 2 * horizon; step++) {
      double y = step == steps ? 1e12 : 10 * random.nextDouble();
      filter.advance();
      filter.add(0, y);
      filter.update();
      if (step >= steps - horizon) {
        batch.advance(f, new double[2]);
        batch.add(0, h, y, 1);
      }
      if (step == steps - 1 || step >= steps + horizon) {
        assertFits(batch.fit(horizon), filter);
      }
    }
  }

  @Property(tries = 50, seed = "2")
  void equalsTheIterativeForm(@ForAll long seed, @ForAll @IntRange(min = 0, max = 2) int order) {
    Random random = new Random(seed);
    Model model = Model.polynomial(order, 0.5);
    int horizon = 8 + random.nextInt(50);
    UfirFilter filter = UfirFilter.builder(model).horizons(horizon).build();
    IterativeUfir iterative = new IterativeUfir(model, horizon);
    double[] h = new double[order + 1];
    model.row(0, 0, h);
    double[] expected = new double[order + 1];
    double[] actual = new double[order + 1];
    for (int step = 0; step < 150; step++) {
      filter.advance();
      iterative.advance();
      if (step % 7 != 3) {
        double y = step + random.nextGaussian();
        filter.add(0, y);
        iterative.add(h, y, 1);
      }
      assertEquals(iterative.estimate(expected), filter.update().hasNumber());
      filter.shift(0, actual);
      if (step >= order) {
        assertArrayEquals(expected, actual, 1e-9);
      }
    }
  }

  @Property(tries = 100, seed = "3")
  void unrolledKernelsEqualThePlainOnes(@ForAll long seed) {
    Random random = new Random(seed);
    for (int n : new int[] {2, 4}) {
      Kernels plain = new Kernels(n);
      double[] map = gaussians(random, plain.size);
      for (int i = 0; i < map.length && n == 4; i++) {
        map[i] = i < 16 && i / 8 == i % 4 / 2 ? map[i] : 0;
      }
      Kernels unrolled = Kernels.of(n, map, false);
      assertNotEquals(Kernels.class, unrolled.getClass());
      long inputs = random.nextLong();
      assertArrayEquals(exercise(plain, n, map, inputs), exercise(unrolled, n, map, inputs), 1e-10);
    }
  }

  /** What each kernel makes of the same random inputs. */
  private static double[] exercise(Kernels kernels, int n, double[] map, long seed) {
    Random random = new Random(seed);
    double[] joined = symmetricSum(random, n);
    double[] chained = gaussians(random, kernels.size);
    kernels.join(joined, 0, map, 0, symmetricSum(random, n), 0, joined, 0);
    kernels.chain(chained, 0, map, 0, chained);
    kernels.add(chained, joined, 0);
    double[] sum = new double[kernels.size];
    double[] x = new double[n];
    double[] gain = new double[n * n];
    for (int readings = 1; readings <= 4 * n; readings++) {
      kernels.addReading(sum, gaussians(random, n), random.nextGaussian(), 1 + random.nextDouble());
      assertTrue(readings > 1 || !kernels.fit(sum, x, gain));
    }
    assertTrue(kernels.fit(sum, x, gain));
    kernels.transform(map, x, gaussians(random, n));
    double[] dot = {kernels.dot(gaussians(random, n), x)};
    return Stream.of(joined, chained, sum, x, gain, dot).flatMapToDouble(Arrays::stream).toArray();
  }

  /** To 1e-9, or to the condition number times 1e-13 where that is more. */
  private static void assertFits(BatchFit.Fit fit, UfirFilter filter) {
    double size = 1 + Arrays.stream(fit.state()).map(Math::abs).max().orElseThrow();
    for (int i = 0; i < fit.state().length; i++) {
      double error = Math.abs(filter.state(i) - fit.state()[i]) / size;
      assertTrue(error <= 1e-9 * Math.max(1, fit.condition() / 1e4), "error " + error);
    }
  }

  private static double[] symmetricSum(Random random, int n) {
    double[] sum = gaussians(random, n * n + n);
    Matrices.symmetrise(sum, n);
    return sum;
  }

  private static double[] nearIdentity(Random random, int n) {
    double[] f = Matrices.identity(n);
    Matrices.addScaled(f, 0.04, gaussians(random, n * n), n * n);
    return f;
  }

  private static double[] gaussians(Random random, int count) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> random.nextGaussian());
    return values;
  }
}
