package starling.replay.log;

import static starling.replay.log.TimeStyle.DAY_NANOS;
import static starling.replay.log.TimeStyle.HOUR_NANOS;
import static starling.replay.log.TimeStyle.SECOND_NANOS;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Finds a log's period from the intervals between its rows, despite gaps and jitter. */
final class Intervals {
  private static final int KEPT = 1 << 16;
  private static final long[] UNITS = {DAY_NANOS, HOUR_NANOS, 60 * SECOND_NANOS, SECOND_NANOS, 1};

  /** Rows this many times closer than the next group belong to one burst. */
  private static final int BURST_RATIO = 30;

  /** How far a jittered period may be moved to reach a round one. */
  private static final double MOST_ROUNDING = 0.035;

  private final long[] kept = new long[KEPT];
  private final SplittableRandom random = new SplittableRandom(1);
  private long count;

  /** Keeps a uniform sample of the intervals, each of which is above zero. */
  void add(long nanos) {
    long slot = count < KEPT ? count : random.nextLong(count + 1);
    if (slot < KEPT) {
      kept[(int) slot] = nanos;
    }
    count++;
  }

  long count() {
    return count;
  }

  /** The period, or 0 if there was no interval. */
  long periodNanos() {
    if (count == 0) {
      return 0;
    }
    long[] sorted =
        withoutBursts(Arrays.stream(kept, 0, (int) Math.min(count, KEPT)).sorted().toArray());
    long rough = roughPeriod(sorted);
    long[] single =
        Arrays.stream(sorted).filter(t -> t > rough / 2 && t / 1.5 < (double) rough).toArray();
    double mean = Arrays.stream(single).asDoubleStream().average().orElseThrow();
    long middle = single[single.length / 2];
    if (Arrays.stream(single).filter(t -> t == middle).count() >= 0.9 * single.length) {
      return middle;
    }
    double jitter =
        Math.sqrt(
            Arrays.stream(single).mapToDouble(t -> (t - mean) * (t - mean)).average().orElse(0));
    double doubt = 2 * jitter / Math.sqrt(single.length);
    return roundest(mean, Math.max(doubt, Math.min(jitter, MOST_ROUNDING * mean)));
  }

  /** Where rows come in short bursts, the period is that of the bursts. */
  private static long[] withoutBursts(long[] sorted) {
    for (int i = sorted.length / 10 + 1;
        i <= sorted.length * 4L / 5 && sorted.length - i >= 5;
        i++) {
      if (sorted[i] / BURST_RATIO > sorted[i - 1]) {
        long burst = sorted[i / 2] * Math.round((double) i / (sorted.length - i));
        return Arrays.stream(sorted, i, sorted.length).map(pause -> pause + burst).toArray();
      }
    }
    return sorted;
  }

  /**
   * The median, unless so many rows are lost that most intervals are multiples of a shorter one.
   */
  private static long roughPeriod(long[] sorted) {
    long median = sorted[(sorted.length - 1) / 2];
    long shorter = sorted[sorted.length / 10];
    long multiples =
        Arrays.stream(sorted)
            .mapToDouble(t -> (double) t / shorter)
            .filter(ratio -> Math.abs(ratio - Math.rint(ratio)) <= Math.min(0.25, 0.06 * ratio))
            .count();
    boolean lossy = median >= 1.7 * shorter && median <= 8.0 * shorter;
    return lossy && multiples >= 0.9 * sorted.length ? shorter : median;
  }

  /** The period within {@code tolerance} that has the fewest digits, as a time or as a rate. */
  private static long roundest(double nanos, double tolerance) {
    for (int digits = 1; digits <= 9; digits++) {
      for (long unit : UNITS) {
        double candidate = rounded(nanos / unit, digits) * unit;
        if (nanos + tolerance >= unit && Math.abs(candidate - nanos) <= tolerance) {
          return Math.max(1, Math.round(candidate));
        }
      }
      double hertz = rounded(SECOND_NANOS / nanos, digits);
      if (hertz > 1
          && hertz == Math.rint(hertz)
          && Math.abs(SECOND_NANOS / hertz - nanos) <= tolerance) {
        return Math.max(1, Math.round(SECOND_NANOS / hertz));
      }
    }
    return Math.max(1, Math.round(nanos));
  }

  private static double rounded(double value, int digits) {
    return BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue();
  }
}
