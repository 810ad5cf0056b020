package starling.problem;

/** Turns a counter of mishaps into a condition: enough of them, with no long pause between. */
public final class Recurrence {
  private final long leastCount;
  private final long leastSpanNanos;
  private final long pauseNanos;
  private long total;
  private long count;
  private long firstNanos;
  private long lastNanos;

  /**
   * A condition that does not hold yet.
   *
   * @param leastSpanNanos how far apart the first and the latest must be
   * @param pauseNanos how long without one ends it
   */
  public Recurrence(long leastCount, long leastSpanNanos, long pauseNanos) {
    this.leastCount = leastCount;
    this.leastSpanNanos = leastSpanNanos;
    this.pauseNanos = pauseNanos;
  }

  /** Whether it holds, given the counter's value now. */
  public boolean holds(long nowNanos, long newTotal) {
    if (nowNanos - lastNanos > pauseNanos) {
      count = 0;
    }
    if (newTotal > total) {
      firstNanos = count == 0 ? nowNanos : firstNanos;
      lastNanos = nowNanos;
      count += newTotal - total;
      total = newTotal;
    }
    return count >= leastCount && lastNanos - firstNanos >= leastSpanNanos;
  }

  /** When the first mishap of the present run was seen. */
  public long sinceNanos() {
    return firstNanos;
  }
}
