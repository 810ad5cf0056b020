package starling.fusion.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import starling.filter.kernel.Matrices;

class EquivalentReadingsTest {
  private static void add(Information sum, double[] h, double value, double weight) {
    Matrices.addOuter(sum.matrix, weight, h, h.length);
    Matrices.addScaled(sum.vector, weight * value, h, h.length);
  }

  @Property(tries = 500, seed = "1")
  void carryTheInformationOfAnyReadings(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(6);
    Information pair = new Information(n);
    for (int count = random.nextInt(n + 2); count > 0; count--) {
      double[] h = random.doubles(n, -1, 1).map(x -> Math.abs(x) < 0.4 ? 0 : x).toArray();
      add(pair, h, 100 * random.nextGaussian(), Math.exp(random.nextGaussian()));
    }
    EquivalentReadings readings = new EquivalentReadings(n);
    Information again = new Information(n);
    for (int i = readings.load(pair) - 1; i >= 0; i--) {
      add(again, readings.rows[i], readings.values[i], 1 / readings.variances[i]);
    }
    assertArrayEquals(pair.matrix, again.matrix, 1e-9);
    assertArrayEquals(pair.vector, again.vector, 1e-7);
  }

  @Test
  void noneGiveAnIndefiniteMatrixOrAVectorOutsideItsRange() {
    double[][] pairs = {
      {1, 0, 0, -1e-3, 0, 0}, {0, 1, 1, 0, 0, 0}, {1, 2, 2, 1, 0, 0}, {1, 0, 0, 0, 0, 1}
    };
    for (double[] numbers : pairs) {
      Information pair = new Information(2);
      System.arraycopy(numbers, 0, pair.matrix, 0, 4);
      System.arraycopy(numbers, 4, pair.vector, 0, 2);
      assertEquals(-1, new EquivalentReadings(2).load(pair));
    }
  }
}
