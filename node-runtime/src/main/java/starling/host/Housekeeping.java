package starling.host;

import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.tinylog.Logger;

/** The slow chores that the node's thread must not wait for. */
final class Housekeeping implements AutoCloseable {
  private static final int CLOCK_CHECK_SECONDS = 15;
  private static final int SAVE_SECONDS = 60;

  private final ScheduledExecutorService thread;
  private final StateStore state;
  private boolean saveFailed;

  Housekeeping(SystemClock clock, StateStore state) {
    this.state = state;
    thread =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread daemon = new Thread(task, "starling-housekeeping");
              daemon.setDaemon(true);
              return daemon;
            });
    every(CLOCK_CHECK_SECONDS, clock::refresh);
    every(SAVE_SECONDS, this::save);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The chores handle their own failures.
  void every(int seconds, Runnable chore) {
    thread.scheduleWithFixedDelay(chore, seconds, seconds, TimeUnit.SECONDS);
  }

  private void save() {
    try {
      state.save();
      saveFailed = false;
    } catch (IOException e) {
      if (!saveFailed) {
        Logger.warn("the node's state cannot be saved ({}); it will be tried again", e.toString());
      }
      saveFailed = true;
    }
  }

  /** Stops without interrupting, which would close the file under a save that is in progress. */
  @Override
  public void close() {
    thread.shutdown();
  }
}
