package starling.telemetry;

import java.util.concurrent.locks.LockSupport;

/** Stops the threads that take a node's output. */
public final class Threads {
  private Threads() {}

  /** Wakes a thread that has been told to finish, and waits for it for at most so long. */
  public static void awaitEnd(Thread thread, long timeoutMillis) {
    LockSupport.unpark(thread);
    try {
      thread.join(timeoutMillis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
