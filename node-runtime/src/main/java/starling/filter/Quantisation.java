package starling.filter;

import org.jetbrains.annotations.ApiStatus;

/**
 * Learns the resolution of a stream of values: the size of one count. A value that stays on one
 * count shows no noise, yet is wrong by its rounding however long it is averaged, so the variance
 * must allow for that.
 */
@ApiStatus.Internal
public final class Quantisation {
  private static final int MEMORY_RUNS = 100;

  /** Values that agree to this share of their size differ only by the arithmetic on them. */
  private static final double SAME = 1e-13;

  /**
   * The smallest change is taken as the resolution only after this many changes, because the first
   * may be a jump.
   */
  private static final int CHANGES_TO_JUDGE_BY = 2;

  private double stated;
  private double largestGuess = Double.POSITIVE_INFINITY;
  private double last;
  private double digits;
  private double smallestChange;
  private int changes;
  private int repeats;
  private double usualRepeats;

  /** Creates one that has seen no value. */
  public Quantisation() {
    reset();
  }

  /** Sets the resolution that the sensor states, or 0 if it states none. */
  public void state(double resolution) {
    stated = resolution;
    largestGuess = Double.POSITIVE_INFINITY;
  }

  /**
   * Caps the guessed resolution, given the known variance of the noise, which includes rounding.
   */
  public void bound(double variance) {
    largestGuess = Math.sqrt(12 * variance);
  }

  /** Forgets the values. */
  public void reset() {
    last = Double.NaN;
    digits = 1;
    smallestChange = Double.POSITIVE_INFINITY;
    changes = 0;
    repeats = 0;
    usualRepeats = 1;
  }

  /** Whether two values are the same but for the rounding of doubles. */
  public static boolean same(double a, double b) {
    return Math.abs(a - b) <= SAME * Math.abs(a);
  }

  /** Takes the next value. */
  public void add(double value) {
    if (same(value, last)) {
      repeats = Math.min(repeats + 1, Integer.MAX_VALUE - 1);
    } else if (!Double.isNaN(last)) {
      smallestChange = Math.min(smallestChange, Math.abs(value - last));
      changes = Math.min(changes + 1, MEMORY_RUNS);
      usualRepeats += (Math.min(repeats, longestUsualRun()) - usualRepeats) / (changes + 1);
      repeats = 0;
    }
    last = value;
    if (changes < CHANGES_TO_JUDGE_BY) {
      digits = Math.min(digits, lastPlace(value));
    }
  }

  /** The largest of 1, 1/2 ... 1/64 and 0.1, 0.01 ... of which a value is a multiple. */
  private static double lastPlace(double value) {
    double decimal = 1;
    while (!isMultiple(value, decimal) && decimal > Double.MIN_NORMAL) {
      decimal /= 10;
    }
    double binary = 1;
    while (!isMultiple(value, binary) && binary >= 1.0 / 64) {
      binary /= 2;
    }
    return binary >= 1.0 / 64 ? Math.max(binary, decimal) : decimal;
  }

  private static boolean isMultiple(double value, double unit) {
    return same(value, unit * Math.rint(value / unit));
  }

  /** Whether it has seen no value. */
  public boolean isEmpty() {
    return Double.isNaN(last);
  }

  /**
   * The size of one count. Until the values have changed twice, it is the stated one, or a guess
   * from their last digit.
   */
  public double resolution() {
    boolean seen = changes >= CHANGES_TO_JUDGE_BY;
    return seen
        ? Math.max(stated, smallestChange)
        : stated > 0 ? stated : Math.min(digits, largestGuess);
  }

  /** The size of one count, by the stated resolution or else by the last place of one value. */
  public double resolutionOf(double value) {
    return stated > 0 ? stated : Math.min(lastPlace(value), largestGuess);
  }

  /** The variance of one value's rounding. */
  public double variance() {
    return resolution() * resolution() / 12;
  }

  /**
   * The part of {@link #variance} that averaging does not remove. Noise that flips the value
   * between counts lets rounding average out, so this grows with the number of repeats.
   */
  public double lastingVariance() {
    double still = Math.max(0, usualRepeats - 1.0 / (changes + 1)) + repeats;
    return variance() * still / (1 + still);
  }

  /** How often a value repeats, on average, before it changes. */
  public double usualRepeats() {
    return usualRepeats;
  }

  /**
   * The longest run of repeats that is normal for this stream. A longer one suggests a stuck
   * sensor.
   */
  public double longestUsualRun() {
    return 3 + 10 * usualRepeats;
  }
}
