package starling.filter;

import java.util.Arrays;

/**
 * {@link Windows} unrolled for a level and its rate, the default model of an axis. A sum has Lambda
 * = [a, b; b, c] and eta = [u, v], and is referred to a later step in closed form. With t the time
 * from the later step to its own, which is negative:
 *
 * <pre>
 * b' = b + t a;   c' = c + t (b + b');   v' = v + t u
 * </pre>
 *
 * Like {@link PairKernels}, it reads only the lower of the two entries b.
 */
final class TrendWindows extends Windows {
  /** The numbers that {@link #totals} writes for each window. */
  static final int TOTAL_SIZE = 5;

  /**
   * Horizons up to this are summed afresh in each step, in one pass back through the history, which
   * is cheaper than a sliding window for each.
   */
  static final int LONGEST_SUMMED_AFRESH = 16;

  private static final int A = 0;
  private static final int B = 2;
  private static final int C = 3;
  private static final int U = 4;
  private static final int V = 5;
  private static final int SIZE = 6;

  /** The period, negated. */
  private final double back;

  /** The horizons up to {@link #LONGEST_SUMMED_AFRESH}, which need no {@link Window}. */
  private final int[] shortHorizons;

  TrendWindows(int[] horizons, double[] map, double[] powers) {
    super(2, Arrays.stream(horizons).filter(h -> h > LONGEST_SUMMED_AFRESH).toArray(), map, powers);
    shortHorizons = Arrays.copyOf(horizons, horizons.length - windows.length);
    back = map[1];
  }

  @Override
  void advanceWindows() {
    double[] s = store;
    double[] steps = history.sums;
    double t = back;
    for (Window window : windows) {
      if (window.filled == window.block) {
        window.startBlock();
      }
      int filled = ++window.filled;
      int at = window.current;
      double b = s[at + B];
      double shifted = b + t * s[at + A];
      s[at + B] = shifted;
      s[at + C] += t * (b + shifted);
      s[at + V] += t * s[at + U];

      int step = history.sumAt(2 * filled - 1);
      double toEnd = t * (filled - 1);
      double a = steps[step + A];
      double u = steps[step + U];
      b = steps[step + B];
      shifted = b + toEnd * a;
      at = window.lastSuffixes + filled * SIZE;
      s[at + A] = s[at - SIZE + A] + a;
      s[at + B] = s[at - SIZE + B] + shifted;
      s[at + C] = s[at - SIZE + C] + (steps[step + C] + toEnd * (b + shifted));
      s[at + U] = s[at - SIZE + U] + u;
      s[at + V] = s[at - SIZE + V] + (steps[step + V] + toEnd * u);
    }
  }

  @Override
  void addToPresent(double[] sum) {
    double[] s = store;
    double a = sum[A];
    double b = sum[B];
    double c = sum[C];
    double u = sum[U];
    double v = sum[V];
    // Readings of the level alone, which most are, say nothing of the rate.
    boolean ofRate = b != 0 || c != 0 || v != 0;
    for (Window window : windows) {
      int at = window.current;
      s[at + A] += a;
      s[at + U] += u;
      if (ofRate) {
        s[at + B] += b;
        s[at + C] += c;
        s[at + V] += v;
      }
    }
  }

  /** Writes a, b, c, u and v of each whole window, referred to the present step. */
  void totals(double[] out) {
    flush();
    shortTotals(out);
    longTotals(out);
  }

  private void shortTotals(double[] out) {
    double[] steps = history.sums;
    double a = 0;
    double b = 0;
    double c = 0;
    double u = 0;
    double v = 0;
    int step = history.sumAt(0);
    int age = 0;
    int to = 0;
    for (int horizon : shortHorizons) {
      for (; age < horizon; age++) {
        double t = back * age;
        double stepA = steps[step + A];
        double stepB = steps[step + B];
        double stepU = steps[step + U];
        double shifted = stepB + t * stepA;
        a += stepA;
        b += shifted;
        c += steps[step + C] + t * (stepB + shifted);
        u += stepU;
        v += steps[step + V] + t * stepU;
        step = (step == 0 ? steps.length : step) - SIZE;
      }
      out[to] = a;
      out[to + 1] = b;
      out[to + 2] = c;
      out[to + 3] = u;
      out[to + 4] = v;
      to += TOTAL_SIZE;
    }
  }

  private void longTotals(double[] out) {
    double[] s = store;
    int to = shortHorizons.length * TOTAL_SIZE;
    for (Window window : windows) {
      int older = window.oldestPart();
      int last = window.last;
      double t = back * window.block;
      double a = s[older + A];
      double u = s[older + U];
      double b = s[older + B];
      double shifted = b + t * a;
      double c = s[older + C] + t * (b + shifted) + s[last + C];
      double v = s[older + V] + t * u + s[last + V];
      a += s[last + A];
      u += s[last + U];
      b = shifted + s[last + B];

      int current = window.current;
      t = back * window.filled;
      shifted = b + t * a;
      out[to] = a + s[current + A];
      out[to + 1] = shifted + s[current + B];
      out[to + 2] = c + t * (b + shifted) + s[current + C];
      out[to + 3] = u + s[current + U];
      out[to + 4] = v + t * u + s[current + V];
      to += TOTAL_SIZE;
    }
  }
}
