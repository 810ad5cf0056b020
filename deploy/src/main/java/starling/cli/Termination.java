package starling.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns SIGTERM and Ctrl-C into a clean stop. Open it first and close it last: on a signal the
 * process waits for that, then exits with status 0.
 */
final class Termination implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 8;

  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook = new Thread(this::onSignal, "starling-stop");
  private Runnable stop = () -> {};
  private boolean requested;

  Termination() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Says how to stop the work. If a stop has been requested already, it is run at once. */
  synchronized void stops(Runnable action) {
    stop = action;
    if (requested) {
      action.run();
    }
  }

  synchronized void request() {
    requested = true;
    stop.run();
  }

  private void onSignal() {
    request();
    try {
      Runtime.getRuntime().halt(finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS) ? 0 : 1);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // A signal came, and the hook ends the process.
    }
  }
}
