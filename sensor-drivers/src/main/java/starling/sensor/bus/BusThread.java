package starling.sensor.bus;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * The thread on which the chips of one bus take turns. The kernel needs about a second to fail each
 * transfer on a bus that is held low, which only this thread then waits for.
 */
@ApiStatus.Internal
public final class BusThread {
  /** Longer than the few failed transfers that one turn can hold. */
  private static final long STUCK_NANOS = 4_000_000_000L;

  private static final long LONGEST_SLEEP_NANOS = 60_000_000_000L;

  private final Thread thread;
  private volatile LongSupplier[] tasks = {};
  private volatile boolean stopping;
  private volatile boolean inTurn;
  private volatile long turnStartNanos;
  private volatile @Nullable Throwable failure;

  BusThread(int bus) {
    thread = new Thread(this::run, "i2c-" + bus);
    thread.setDaemon(true);
  }

  /** Adds a task, which does the work that is due and returns how long it can wait. */
  public synchronized void add(LongSupplier task) {
    LongSupplier[] more = Arrays.copyOf(tasks, tasks.length + 1);
    more[tasks.length] = task;
    tasks = more;
    if (more.length == 1) {
      thread.start();
    }
    wake();
  }

  /** Has every task called soon. */
  public void wake() {
    LockSupport.unpark(thread);
  }

  /** Whether a transfer has outlasted even the kernel's timeout. */
  public boolean isStuck() {
    return inTurn && System.nanoTime() - turnStartNanos > STUCK_NANOS;
  }

  /** Throws what a task threw, so that a driver's bug stops the node and is not lost. */
  public void rethrow() {
    Throwable thrown = failure;
    if (thrown != null) {
      throw new IllegalStateException("a driver failed on " + thread.getName(), thrown);
    }
  }

  void stop() {
    stopping = true;
    wake();
  }

  /** Waits for the turn under way, and tells whether it ended in time. */
  boolean join(long millis) throws InterruptedException {
    thread.join(millis);
    return !thread.isAlive();
  }

  private void run() {
    try {
      while (!stopping) {
        LockSupport.parkNanos(takeTurns() - System.nanoTime());
      }
    } catch (RuntimeException | Error e) {
      failure = e;
    }
  }

  /** Gives each task a turn, and returns when the next is due. */
  private long takeTurns() {
    long dueNanos = System.nanoTime() + LONGEST_SLEEP_NANOS;
    for (LongSupplier task : tasks) {
      if (stopping) {
        return System.nanoTime();
      }
      turnStartNanos = System.nanoTime();
      inTurn = true;
      long waitNanos = Math.min(task.getAsLong(), LONGEST_SLEEP_NANOS);
      inTurn = false;
      long wantedNanos = System.nanoTime() + waitNanos;
      dueNanos = wantedNanos - dueNanos < 0 ? wantedNanos : dueNanos;
    }
    return dueNanos;
  }
}
