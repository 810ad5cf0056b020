package starling.sensor.chip;

import static starling.sensor.chip.Nanos.MINUTE;

/**
 * Tells a frozen chip from a steady quantity. A live chip's lowest bits are noise, so its whole
 * answer seldom repeats. One that has shown noise is stuck after a few repeats; one that never has
 * gets a minute.
 *
 * @since 0.1.0
 */
public final class StuckDetector {
  /** The problem to report. */
  public static final String PROBLEM =
      "the chip repeats one value bit for bit: power it off and on, or replace it";

  private static final int CHANGES_THAT_SHOW_NOISE = 8;

  private final int limit;
  private long last = Long.MIN_VALUE;
  private long changedAtNanos;
  private int repeats;
  private int changesInARow;
  private boolean noisy;

  /**
   * A detector that has seen no answer.
   *
   * @param limit the number of repeats in a row that is one too many
   */
  public StuckDetector(int limit) {
    this.limit = limit;
  }

  /**
   * Takes the chip's next answer.
   *
   * @param answer its raw bytes
   * @param length how many of them to compare
   * @param nowNanos the time on the board's clock
   * @return whether the chip has frozen
   */
  public boolean isStuck(byte[] answer, int length, long nowNanos) {
    long digest = 0;
    for (int i = 0; i < length; i++) {
      digest = digest * 257 + (answer[i] & 0xFF);
    }
    if (digest != last) {
      last = digest;
      changedAtNanos = nowNanos;
      repeats = 0;
      noisy = noisy || ++changesInARow >= CHANGES_THAT_SHOW_NOISE;
      return false;
    }
    changesInARow = 0;
    repeats = Math.min(limit, repeats + 1);
    return repeats == limit && (noisy || nowNanos - changedAtNanos >= MINUTE);
  }
}
