package starling.source;

import static starling.sensor.SensorCounter.BUS_ERRORS;
import static starling.sensor.SensorCounter.RESTARTS;
import static starling.sensor.SensorCounter.TIMEOUTS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import starling.input.Durations;
import starling.sensor.Sensor;
import starling.sensor.SensorCounter;
import starling.sensor.bus.SharedParts;

/**
 * Keeps a program running. One that gives a value and ends well is run once a step. One that fails,
 * or goes silent, is started again with back-off.
 */
final class Supervisor {
  private static final long STOP_MILLIS = 4000;

  private final List<String> command;
  private final Path folder;
  private final TextSource source;
  private final long periodNanos;
  private final TextFeed text;
  private final Thread thread = new Thread(this::run, "starling-command");
  private volatile long stepNanos = System.nanoTime();

  private Supervisor(List<String> command, Path folder, TextSource source, long periodNanos) {
    this.command = command;
    this.folder = folder;
    this.source = source;
    this.periodNanos = periodNanos;
    text = new TextFeed(source);
  }

  /** Starts the program, which stops when the board closes. */
  static Sensor start(
      List<String> command, Path folder, TextSource source, long periodNanos, SharedParts board) {
    Supervisor supervisor = new Supervisor(command, folder, source, periodNanos);
    supervisor.text.feed.onStep(supervisor::stepped);
    board.closeWithBoard(supervisor::stop);
    supervisor.thread.setDaemon(true);
    supervisor.thread.start();
    return supervisor.text.feed;
  }

  private void stepped() {
    stepNanos = System.nanoTime();
  }

  private void stop() {
    thread.interrupt();
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    Retry retry = new Retry();
    try {
      while (true) {
        long startNanos = System.nanoTime();
        if (runOnce()) {
          awaitNextStep(startNanos);
        } else {
          retry.await();
          text.feed.note(RESTARTS);
        }
      }
    } catch (InterruptedException closing) {
      // The node is stopping.
    }
  }

  /** Aims the next value at the middle of a step, which is the age that its channel states. */
  private void awaitNextStep(long lastStartNanos) throws InterruptedException {
    long nowNanos = System.nanoTime();
    long earliestNanos = lastStartNanos + periodNanos / 2;
    long aimNanos = stepNanos + periodNanos / 2 - (nowNanos - lastStartNanos);
    TimeUnit.NANOSECONDS.sleep(
        earliestNanos + Math.floorMod(aimNanos - earliestNanos, periodNanos) - nowNanos);
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  /** Tells whether the program gave a value and ended well. */
  private boolean runOnce() throws InterruptedException {
    ProgramRun run;
    try {
      run = new ProgramRun(command, folder, text);
    } catch (IOException e) {
      String why =
          String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage())
              .replaceFirst("^error=\\d+, ", "");
      fail(
          BUS_ERRORS,
          "cannot be started ("
              + why
              + "): it must be on the PATH, or be an executable file such as ./read.sh, saved with Unix line ends");
      return false;
    }
    boolean sound = false;
    try {
      if (!run.await(source.timeoutNanos())) {
        fail(
            TIMEOUTS,
            "has given no value for "
                + Durations.format(source.timeoutNanos())
                + ", and is started again: it must flush each line"
                + run.lastWords());
      } else if (run.succeeded() && run.gaveValue()) {
        sound = true;
      } else {
        fail(BUS_ERRORS, run.failure());
      }
    } finally {
      run.stop();
    }
    // Each further run would leave another process and two threads behind.
    while (run.isHeldOpen()) {
      fail(
          BUS_ERRORS,
          "has left a process behind that holds its output: it must stay in the foreground");
      TimeUnit.SECONDS.sleep(1);
    }
    return sound;
  }

  private void fail(SensorCounter counter, String what) {
    text.feed.fail(counter, source.subject() + " " + what);
  }
}
