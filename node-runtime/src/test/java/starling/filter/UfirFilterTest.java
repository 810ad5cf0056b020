package starling.filter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.filter.Golden.flat;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class UfirFilterTest {
  private static final Model RAMP = Model.polynomial(1, 1);

  private static Status step(UfirFilter filter, double... readings) {
    filter.advance();
    for (double reading : readings) {
      filter.add(0, reading);
    }
    return filter.update();
  }

  /** The vector blends through its silent steps too, so it tests the bank below the filter. */
  @Test
  void bankMatchesTheGoldenVector() {
    JsonObject vector = Golden.load("ufir-auto.json");
    double[] f = flat(vector.get("F"));
    double[] h = flat(vector.get("H"));
    double[] sd = flat(vector.get("sd"));
    int[] horizons = Arrays.stream(flat(vector.get("horizons"))).mapToInt(n -> (int) n).toArray();
    Model model = Model.matrices(2, f, h, 1);
    double[] map = Arrays.copyOf(Horizons.inverse(model), 6);
    HorizonBank bank =
        new HorizonBank(
            2, horizons, vector.get("memory").getAsInt(), map, Windows.powers(2, map, 32));
    UfirFilter blended = UfirFilter.builder(model).horizons(horizons).build();
    UfirFilter fixed = UfirFilter.builder(model).horizons(12).build();
    double[] state = new double[2];
    for (int k = 0; k < vector.getAsJsonArray("y").size(); k++) {
      bank.advance(f, new double[2], map);
      blended.advance();
      fixed.advance();
      double[] y = flat(vector.get("y"), k);
      for (int j = 0; j < y.length; j++) {
        double weight = 1 / (sd[j] * sd[j]);
        blended.add(0, h, y[j], weight);
        if (fixed.add(0, h, y[j], weight)) {
          bank.score(0, h, y[j], weight);
          bank.add(0, h, y[j], weight);
        }
      }
      fixed.update();
      fixed.shift(0, state);
      Golden.assertMatches(flat(vector.get("fixed12"), k), state, "fixed12 at " + k);
      assertEquals(k > 0, bank.update());
      if (k > 0) {
        Golden.assertMatches(flat(vector.get("x"), k), bank.state, "x at " + k);
        Golden.assertMatches(flat(vector.get("P"), k), bank.covariance, "P at " + k);
      }
      if (blended.update() == Status.OK) {
        blended.shift(0, state);
        assertArrayEquals(bank.state, state);
      }
    }
  }

  @Test
  void coastsWithGrowingDoubtAndThenGoesStale() {
    for (int order = 0; order <= 1; order++) {
      UfirFilter filter = UfirFilter.builder(Model.polynomial(order, 1)).build();
      assertEquals(Status.STARTING, step(filter));
      for (int i = 0; i < 10; i++) {
        step(filter, 20);
      }
      for (int silent = 1; silent <= 30; silent++) {
        double variance = filter.covariance(0, 0);
        assertEquals(Status.COASTING, step(filter));
        assertEquals(20, filter.state(0), 1e-9);
        assertTrue(filter.covariance(0, 0) > variance);
      }
      for (int silent = 0; silent < 1100; silent++) {
        assertEquals(Status.STALE, step(filter));
        assertEquals(Double.NaN, filter.state(0));
      }
      step(filter, 25);
      assertEquals(Status.OK, step(filter, 25));
      assertEquals(25, filter.state(0), 1e-9);
    }
  }

  @Test
  void refusesReadingsThatAreNotNumbers() {
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY, 1e308}) {
      UfirFilter filter = UfirFilter.builder(RAMP).build();
      for (double reading : new double[] {1, 2, bad, 4, 5}) {
        filter.advance();
        assertEquals(reading <= 5, filter.add(0, reading));
        filter.update();
      }
      assertEquals(5, filter.state(0), 1e-9);
    }
  }

  @Test
  void takesUnevenStepsAsAVaryingTransition() {
    UfirFilter filter = UfirFilter.builder(RAMP).varying().build();
    double before = -1;
    for (double time : new double[] {0, 1, 2, 12}) {
      filter.advance(Model.polynomial(1, time - before).transition(), new double[2]);
      filter.add(0, time);
      filter.update();
      before = time;
    }
    double[] state = new double[2];
    filter.shift(0, state);
    assertArrayEquals(new double[] {12, 1}, state, 1e-12);
    filter.shift(-2, state);
    assertArrayEquals(new double[] {1, 1}, state, 1e-12);
    filter.shift(3, state);
    assertArrayEquals(new double[] {15, 1}, state, 1e-12);
  }

  @Test
  void takesAReadingThatArrivesOutOfOrder() {
    UfirFilter filter = UfirFilter.builder(RAMP).build();
    step(filter, 1);
    step(filter, 2);
    step(filter);
    filter.advance();
    filter.add(0, 4);
    filter.add(1, 0, 3, 1);
    filter.update();
    assertEquals(4, filter.state(0), 1e-12);
    assertEquals(1, filter.state(1), 1e-12);
  }

  @Test
  void aStreamThatIsAlwaysLateStillTunesTheHorizon() {
    UfirFilter onTime = UfirFilter.builder(RAMP).build();
    UfirFilter late = UfirFilter.builder(RAMP).build();
    Random random = new Random(1);
    late.advance();
    double[] predicted = new double[2];
    for (int k = 0; k < 400; k++) {
      double y = Math.sin(k / 20.0) + 0.05 * random.nextGaussian();
      step(onTime, y);
      late.advance();
      late.add(1, 0, y, 1);
      late.update();
    }
    assertEquals(onTime.horizon(), late.horizon(), 0.2 * onTime.horizon());
    onTime.shift(1, predicted);
    assertEquals(predicted[0], late.state(0), 0.02);
  }

  @Test
  void tracksAHeadingThroughTheWrap() {
    UfirFilter filter = UfirFilter.builder(RAMP).build();
    for (int k = 0; k < 100; k++) {
      filter.advance();
      filter.addAngle(0, Angles.wrap(25 * k - 1), 1);
      filter.addAngle(0, Angles.wrap(25 * k + 1), 1);
      if (filter.update().hasNumber()) {
        assertEquals(25 * k % 360, Angles.wrap(filter.state(0)), 1e-8);
      }
    }
    assertEquals(25, filter.state(1), 1e-9);
  }

  @Test
  void fitsACycleWithOrWithoutItsPhase() {
    Model[] models = {Model.harmonic(1, 24, 1), Model.harmonic(new double[] {0.7}, 24, 1)};
    for (Model model : models) {
      UfirFilter filter = UfirFilter.builder(model).build();
      for (int k = 0; k <= 40; k++) {
        step(filter, 5 + 2 * Math.cos(Math.PI * k / 12 + 0.7));
      }
      double[] state = new double[model.states()];
      filter.shift(6, state);
      double angle = Math.PI * 46 / 12 + 0.7;
      assertEquals(5 + 2 * Math.cos(angle), model.value(0, 46, state), 1e-9);
      assertEquals(-Math.PI / 6 * Math.sin(angle), model.rate(0, 46, state), 1e-9);
    }
  }

  @Test
  void theBankSuitsTheModel() {
    assertArrayEquals(
        new int[] {1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024},
        UfirFilter.builder(RAMP).bank());
    int[] daily = UfirFilter.builder(Model.harmonic(2, 86_400, 1)).bank();
    assertTrue(daily[daily.length - 1] > 4096, Arrays.toString(daily));
  }

  @Test
  void refusesAModelThatCannotBeFitted() {
    Model damped = Model.matrices(2, new double[] {1, 1, 0, 0.5}, new double[] {1, 0}, 1);
    String message =
        assertThrows(
                IllegalArgumentException.class, () -> UfirFilter.builder(damped).horizons(5000))
            .getMessage();
    int largest = Integer.parseInt(message.substring(message.lastIndexOf(' ') + 1));
    UfirFilter filter = UfirFilter.builder(damped).horizons(largest).build();
    for (int k = 0; k < 3 * largest; k++) {
      step(filter, 7);
    }
    assertEquals(7, filter.state(0), 1e-9);
    assertThrows(
        IllegalArgumentException.class, () -> UfirFilter.builder(damped).horizons(largest + 1));

    Model singular = Model.matrices(2, new double[] {1, 2, 2, 4}, new double[] {1, 0}, 1);
    assertThrows(IllegalArgumentException.class, () -> UfirFilter.builder(singular));
    Model blind = Model.matrices(2, new double[] {1, 1, 0, 1}, new double[] {0, 1}, 1);
    assertThrows(IllegalArgumentException.class, () -> UfirFilter.builder(blind).build());
    assertFalse(step(UfirFilter.builder(RAMP).build(), 1).hasNumber());
  }

  /** The horizons that span a gap are far off, and those that would do well have emptied. */
  @Test
  void theBankIsAsGoodAsAShortHorizonAfterAGap() {
    UfirFilter auto = UfirFilter.builder(Model.polynomial(1, 1)).build();
    UfirFilter fixed = UfirFilter.builder(Model.polynomial(1, 1)).horizons(12).build();
    SplittableRandom random = new SplittableRandom(1);
    double[] squares = new double[2];
    for (int step = 0; step < 6000; step++) {
      double truth = Math.sin(step / 20.0);
      double reading = truth + 0.05 * random.nextGaussian();
      boolean heard = step % 300 < 256;
      for (UfirFilter filter : new UfirFilter[] {auto, fixed}) {
        filter.advance();
        if (heard) {
          filter.add(0, reading);
        }
        if (filter.update() == Status.OK && step % 300 < 50) {
          squares[filter == auto ? 0 : 1] += Math.pow(filter.state(0) - truth, 2);
        }
      }
    }
    assertTrue(squares[0] < 1.5 * 1.5 * squares[1], squares[0] + " against " + squares[1]);
  }

  @Test
  void averagesASteadyValueAndFollowsAMovingOne() {
    UfirFilter filter = UfirFilter.builder(RAMP).build();
    SplittableRandom random = new SplittableRandom(1);
    double[] squares = new double[2];
    for (int k = 0; k < 4000; k++) {
      double truth = 20 + 0.2 * Math.max(0, k - 2000);
      step(filter, truth + random.nextGaussian());
      squares[k / 2000] += k % 2000 < 500 ? 0 : Math.pow(filter.state(0) - truth, 2) / 1500;
    }
    assertTrue(
        Math.sqrt(squares[0]) < 0.08 && Math.sqrt(squares[1]) < 0.15, Arrays.toString(squares));
    assertEquals(0.2, filter.state(1), 0.01);
  }

  @Test
  void followsAJumpWithoutOvershootOrAWrongDeviation() {
    for (int order = 0; order <= 2; order++) {
      UfirFilter filter = UfirFilter.builder(Model.polynomial(order, 1)).build();
      SplittableRandom random = new SplittableRandom(1);
      for (int k = 0; k < 400; k++) {
        double truth = k < 100 ? 2000 : 450;
        if (step(filter, truth + 5 * random.nextGaussian()).hasNumber() && k > 10) {
          assertEquals(truth, filter.state(0), 20, "order " + order + ", step " + k);
          assertEquals(truth, filter.state(0), 5 * Math.sqrt(filter.covariance(0, 0)));
        }
      }
    }
  }

  @Test
  void theDeviationCoversFromItsFirstNumberAtAnyScale() {
    Model[] models = {
      RAMP,
      Model.polynomial(0, 1),
      Model.harmonic(1, 24, 1),
      Model.matrices(2, new double[] {0.96, 0.28, -0.28, 0.96}, new double[] {1, 0}, 1)
    };
    SplittableRandom random = new SplittableRandom(1);
    for (Model model : models) {
      int covered = 0;
      int known = 0;
      double[] state = new double[model.states()];
      double[] covariance = new double[state.length * state.length];
      UfirFilter filter = UfirFilter.builder(model).build();
      for (int run = 0; run < 300; run++) {
        double noise = Math.pow(10, run % 13 - 6);
        filter.reset();
        for (int k = 0; k < 6; k++) {
          step(filter, noise * random.nextGaussian());
          filter.shift(0, state);
          Arrays.setAll(covariance, i -> filter.covariance(i / state.length, i % state.length));
          double deviation = Math.sqrt(model.variance(0, k, covariance));
          assertTrue(k > 0 || Double.isNaN(deviation), "one reading cannot show its noise");
          assertFalse(deviation > 100 * noise, deviation + " for a noise of " + noise);
          known += Double.isNaN(deviation) ? 0 : 1;
          covered += Math.abs(model.value(0, k, state)) <= 2 * deviation ? 1 : 0;
        }
      }
      assertTrue(known >= 900 && covered >= 0.9 * known, covered + " of " + known);
    }
  }

  @Test
  void staysWithinItsLimitsAndNearWhatItHasSeen() {
    UfirFilter free = UfirFilter.builder(RAMP).build();
    UfirFilter limited = UfirFilter.builder(RAMP).limits(0, 0, Double.POSITIVE_INFINITY).build();
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 50; k++) {
      double[] reading =
          k < 20 ? new double[] {20 - k + 0.1 * random.nextGaussian()} : new double[0];
      step(free, reading);
      step(limited, reading);
    }
    assertEquals(-1, free.state(0), 2);
    assertEquals(0, limited.state(0));
    assertEquals(-29, free.state(0), 2 * Math.sqrt(free.covariance(0, 0)));
    assertThrows(IllegalArgumentException.class, () -> UfirFilter.builder(RAMP).limits(0, 1, 1));
  }
}
