package starling.sensor.chip;

import java.util.concurrent.locks.LockSupport;

/** A way to wait, for tools that may block. A node never does. */
@FunctionalInterface
public interface Sleeper {
  /** Returns once the board's clock has moved on by at least this much. */
  void sleep(long nanos);

  /** Waits in real time. */
  static Sleeper real() {
    return nanos -> {
      long end = System.nanoTime() + nanos;
      for (long left = nanos; left > 0; left = end - System.nanoTime()) {
        LockSupport.parkNanos(left);
      }
    };
  }
}
