package starling.sensor.chip;

import java.util.concurrent.locks.LockSupport;

/**
 * A way to wait, for tools that may block. A node never does.
 *
 * @since 0.1.0
 */
@FunctionalInterface
public interface Sleeper {
  /**
   * Returns once the board's clock has moved on.
   *
   * @param nanos by at least how much
   */
  void sleep(long nanos);

  /** {@return a sleeper that waits in real time} */
  static Sleeper real() {
    return nanos -> {
      long end = System.nanoTime() + nanos;
      for (long left = nanos; left > 0; left = end - System.nanoTime()) {
        LockSupport.parkNanos(left);
      }
    };
  }
}
