package starling.filter;

import org.jetbrains.annotations.ApiStatus;

/**
 * A running mean of squared errors that one outlier cannot spoil, because each sample is capped at
 * a multiple of the mean. A run of samples far from the mean shows that the noise has really
 * changed, and the mean then moves by a factor with each further one.
 */
@ApiStatus.Internal
public final class NoiseScale {
  private static final int RUN_BEFORE_GROWING = 3;
  private static final int RUN_BEFORE_SHRINKING = 8;
  private static final double TINY_SHARE = 0.01;

  private final int memory;
  private final double cap;
  private double mean;
  private int count;
  private int largeInARow;
  private int tinyInARow;

  /** A mean over about {@code memory} samples, each counted as at most {@code cap} times it. */
  public NoiseScale(int memory, double cap) {
    this.memory = memory;
    this.cap = cap;
  }

  /** Starts again from a guess that has the weight of {@code samples} samples. */
  public void start(double guess, int samples) {
    mean = guess;
    count = samples;
    largeInARow = 0;
    tinyInARow = 0;
  }

  /** Takes a sample. The mean ends up no lower than {@code floor}. */
  public void add(double sample, double floor) {
    boolean large = count > 0 && sample > cap * Math.max(mean, floor);
    largeInARow = large ? largeInARow + 1 : 0;
    tinyInARow = sample < TINY_SHARE * mean ? Math.min(tinyInARow + 1, memory) : 0;
    count = Math.min(count + 1, memory);
    mean += ((large ? cap * Math.max(mean, floor) : sample) - mean) / count;
    if (largeInARow > RUN_BEFORE_GROWING) {
      mean = Math.min(sample, Math.max(2 * mean, Math.sqrt(mean) * Math.sqrt(sample) / cap));
    } else if (tinyInARow > RUN_BEFORE_SHRINKING) {
      mean /= 2;
    }
    mean = Math.max(mean, floor);
  }

  /** The mean. */
  public double value() {
    return mean;
  }

  /** How many samples it rests on, up to its memory. */
  public int count() {
    return count;
  }
}
