package starling.source;

import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.concurrent.TimeUnit;

/** The wait before a source that has failed is tried again. */
final class Retry {
  private static final long FIRST_NANOS = 250 * MILLISECOND;
  private static final long LONGEST_NANOS = 8 * SECOND;

  /** A source that fails again sooner than this has not recovered, and its wait goes on growing. */
  private static final long RECOVERED_NANOS = 30 * SECOND;

  private long waitNanos = FIRST_NANOS;
  private long triedNanos = System.nanoTime();

  void await() throws InterruptedException {
    waitNanos = System.nanoTime() - triedNanos > RECOVERED_NANOS ? FIRST_NANOS : waitNanos;
    TimeUnit.NANOSECONDS.sleep(waitNanos);
    waitNanos = Math.min(2 * waitNanos, LONGEST_NANOS);
    triedNanos = System.nanoTime();
  }
}
