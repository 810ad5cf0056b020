package starling.node.local;

/**
 * The time constants of a local axis, in steps. They are fixed in real time, whatever the period.
 *
 * @param day the steps in a day
 * @param lag the steps in ten minutes, the shortest time over which places drift apart noticeably
 */
public record TimeConstants(double day, int lag) {
  private static final int MEMORY_DAYS = 7;

  /** At very long periods a week has too few steps to learn from. */
  private static final int LEAST_MEMORY_STEPS = 100;

  /** The time constants at a period. */
  public static TimeConstants of(long periodNanos) {
    return new TimeConstants(
        86_400e9 / periodNanos, (int) Math.max(1, Math.min(600e9 / periodNanos, 1e8)));
  }

  /** Whether steps are so short that noise, and not the weather, is what changes between them. */
  public boolean fast() {
    return lag > 1;
  }

  double memory() {
    return Math.max(MEMORY_DAYS * day, LEAST_MEMORY_STEPS);
  }

  /** The weight of the latest of so many samples, in a mean that forgets after a week. */
  double gain(double count) {
    return 1 / Math.max(1, Math.min(count, memory()));
  }
}
