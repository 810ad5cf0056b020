package starling.filter;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The unrolled bank against the plain one, which a filter uses if its F may vary. */
class TrendFitsTest {
  @Property(tries = 20, seed = "1")
  void equalsThePlainBankThroughGapsLateReadingsAndRestarts(@ForAll long seed) {
    Random random = new Random(seed);
    Model model = Model.polynomial(1, Math.pow(10, random.nextInt(4) - 1));
    UfirFilter unrolled = UfirFilter.builder(model).build();
    UfirFilter plain = UfirFilter.builder(model).varying().build();
    double level = 1000 * random.nextGaussian();
    double change = 0;
    int silentUntil = 0;
    for (int step = 0; step < 1500; step++) {
      change += step / 200 % 2 * 0.02 * random.nextGaussian();
      level += change;
      silentUntil = random.nextInt(100) == 0 ? step + random.nextInt(25) : silentUntil;
      if (random.nextInt(700) == 0) {
        unrolled.restart();
        plain.restart();
      }
      unrolled.advance();
      plain.advance();
      for (int count = step < silentUntil ? 0 : random.nextInt(3); count > 0; count--) {
        int age = random.nextInt(4) == 0 ? random.nextInt(Math.min(step + 1, 9)) : 0;
        double weight = Math.exp(random.nextGaussian());
        double value = level - age * change + random.nextGaussian() / Math.sqrt(weight);
        unrolled.add(age, 0, value, weight);
        plain.add(age, 0, value, weight);
      }
      assertEquals(plain.update(), unrolled.update());
      for (int i = 0; i < 2 && !Double.isNaN(plain.covariance(0, 0)); i++) {
        double deviation = Math.sqrt(plain.covariance(i, i));
        assertEquals(plain.state(i), unrolled.state(i), 1e-6 * deviation);
        for (int j = 0; j < 2; j++) {
          double scale = deviation * Math.sqrt(plain.covariance(j, j));
          assertEquals(plain.covariance(i, j), unrolled.covariance(i, j), 1e-6 * scale);
        }
      }
      assertEquals(plain.horizon(), unrolled.horizon(), 1e-6 * plain.horizon());
    }
  }
}
