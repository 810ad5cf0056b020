package starling.filter;

import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Elimination;
import starling.filter.kernel.Matrices;

/**
 * Which horizons suit a model, found by fitting it with every axis read at every step. Too short a
 * horizon does not determine the state. Too long a one overflows if the model is damped, or lets
 * its oldest readings swamp the rest.
 */
final class Horizons {
  private static final int USUAL_LONGEST = 1024;

  /**
   * No horizon lies between this and twice this, because one would cost much memory and gain
   * nothing.
   */
  private static final int SPARSE_FROM = USUAL_LONGEST / 2;

  /**
   * A fit over the shortest usable horizon is all noise, so the bank reaches at least this many
   * times as far.
   */
  private static final int REACH_PAST_SHORTEST = 8;

  /**
   * The largest trace of a window's information. It leaves room for weights, and for readings of up
   * to 1e15, without overflow.
   */
  private static final double LARGEST_SUM = 1e200;

  private Horizons() {}

  /** Horizons from {@code shortest} to {@code longest} are usable. */
  private record Range(int shortest, int longest) {}

  /** The inverse of the model's F, along which readings are carried forward. */
  static double[] inverse(Model model) {
    int n = model.states();
    double[] inverse = new double[n * n];
    if (!new Elimination(n).invert(model.transition(), inverse, n)) {
      throw new IllegalArgumentException("a UFIR filter needs an F that has an inverse");
    }
    return inverse;
  }

  /** The bank 1, 2, 3, 4, 6, 8, 12 ... 512, 1024, cut or extended to suit the model. */
  static int[] ladder(Model model, double[] inverse) {
    Range range = usable(model, inverse, USUAL_LONGEST, REACH_PAST_SHORTEST);
    int shortest = Orders.of(model).length > 1 ? 1 : range.shortest;
    int[] ladder =
        IntStream.iterate(1, n -> n <= range.longest, n -> 2 * n)
            .flatMap(n -> n > 1 && n != SPARSE_FROM ? IntStream.of(n, n + n / 2) : IntStream.of(n))
            .filter(n -> n >= shortest && n <= range.longest)
            .toArray();
    boolean determined = ladder.length > 0 && ladder[ladder.length - 1] >= range.shortest;
    return determined
        ? ladder
        : IntStream.concat(Arrays.stream(ladder), IntStream.of(range.longest)).toArray();
  }

  /** Throws unless the model can be fitted over each of these rising horizons. */
  static void check(Model model, double[] inverse, int[] horizons) {
    int longest = horizons[horizons.length - 1];
    Range range = usable(model, inverse, longest, 1);
    if (longest < range.shortest) {
      throw new IllegalArgumentException(
          "a horizon of %d cannot determine this model's state; the shortest usable horizon is %d"
              .formatted(longest, range.shortest));
    }
    if (longest > range.longest) {
      throw new IllegalArgumentException(
          "over %d steps this model's oldest readings swamp the fit; the largest usable horizon is %d"
              .formatted(longest, range.longest));
    }
  }

  private static Range usable(Model model, double[] inverse, int wanted, int reach) {
    int n = model.states();
    double[] power = Matrices.identity(n);
    double[] lambda = new double[n * n];
    double[] row = new double[n];
    double[] scratch = new double[n * n];
    Cholesky cholesky = new Cholesky(n);
    int shortest = 0;
    int longest = 0;
    for (int horizon = 1; horizon <= UfirFilter.MAX_HORIZON; horizon++) {
      for (int axis = 0; axis < model.axes(); axis++) {
        model.row(axis, -horizon, row);
        Matrices.multiply(row, power, scratch, 1, n, n);
        Matrices.addOuter(lambda, 1, scratch, n);
      }
      if (!(Matrices.trace(lambda, n) < LARGEST_SUM)) {
        break;
      }
      if (cholesky.factor(lambda, n)) {
        shortest = shortest == 0 ? horizon : shortest;
        longest = horizon;
      }
      if (shortest > 0 && horizon >= Math.max(wanted, reach * shortest)) {
        break;
      }
      Matrices.multiply(power, inverse, scratch, n, n, n);
      power = Arrays.copyOf(scratch, n * n);
    }
    if (shortest == 0) {
      throw new IllegalArgumentException(
          "the model is not observable: no run of up to %d readings determines its state"
              .formatted(UfirFilter.MAX_HORIZON));
    }
    return new Range(shortest, longest);
  }
}
