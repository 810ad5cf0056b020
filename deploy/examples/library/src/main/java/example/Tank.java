package example;

import java.util.Locale;
import java.util.Random;
import starling.filter.Model;
import starling.filter.UfirFilter;

/** Estimates a tank's level, and how fast it drains, from a noisy gauge that skips readings. */
public final class Tank {
  private Tank() {}

  public static void main(String[] args) {
    double periodSeconds = 0.5;
    UfirFilter filter = UfirFilter.builder(Model.polynomial(1, periodSeconds)).build();

    Random gauge = new Random(1);
    for (int step = 0; step <= 400; step++) {
      double trueLevel = 100 - 0.2 * step * periodSeconds;
      filter.advance();
      if (step % 7 != 3) {
        filter.add(0, trueLevel + 0.5 * gauge.nextGaussian());
      }
      if (filter.update().hasNumber() && step % 100 == 0) {
        System.out.printf(
            Locale.ROOT,
            "true %.2f  level %.2f  sd %.2f  rate %.3f%n",
            trueLevel,
            filter.state(0),
            Math.sqrt(filter.covariance(0, 0)),
            filter.state(1));
      }
    }
  }
}
