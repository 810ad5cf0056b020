package starling.testkit;

import java.util.concurrent.locks.LockSupport;

/**
 * Measures how long the machine holds up a thread that only sleeps. A node can keep its deadlines
 * only while the machine runs it, so tests of deadlines are judged against this.
 */
public final class Stalls implements AutoCloseable {
  private static final long TICK_NANOS = 5_000_000;

  private volatile long wokeNanos = System.nanoTime();
  private volatile long longestNanos;
  private volatile boolean closed;

  /** Starts to measure. */
  public Stalls() {
    Thread thread = new Thread(this::measure, "stalls");
    thread.setDaemon(true);
    thread.start();
  }

  private void measure() {
    while (!closed) {
      LockSupport.parkNanos(TICK_NANOS);
      long nowNanos = System.nanoTime();
      longestNanos = Math.max(longestNanos, nowNanos - wokeNanos);
      wokeNanos = nowNanos;
    }
  }

  /** Makes assertions about deadlines, unless the machine has stalled for half of a period. */
  public void judge(long periodNanos, Runnable assertions) {
    long nanos = Math.max(System.nanoTime() - wokeNanos, longestNanos);
    if (nanos < periodNanos / 2) {
      assertions.run();
    } else {
      System.err.println("Deadlines not judged: the machine stalled for " + nanos / 1e9 + " s");
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
