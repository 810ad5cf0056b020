package starling.host;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The slow chores that the node's thread must not wait for. */
final class Housekeeping implements AutoCloseable {
  private static final int CLOCK_CHECK_SECONDS = 15;
  private static final int SAVE_SECONDS = 60;

  private final ScheduledExecutorService thread;

  Housekeeping(SystemClock clock, StateStore state) {
    thread =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread daemon = new Thread(task, "starling-housekeeping");
              daemon.setDaemon(true);
              return daemon;
            });
    every(CLOCK_CHECK_SECONDS, clock::refresh);
    every(SAVE_SECONDS, state::save);
    every(SAVE_SECONDS, () -> state.saveSnapshots(false));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The chores handle their own failures.
  void every(int seconds, Runnable chore) {
    thread.scheduleWithFixedDelay(chore, seconds, seconds, TimeUnit.SECONDS);
  }

  /** Stops without interrupting, which would close the file under a save that is in progress. */
  @Override
  public void close() {
    thread.shutdown();
  }
}
