package starling.sensor.sysfs;

import static starling.sensor.SensorCounter.BUS_ERRORS;
import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.SensorCounter.TIMEOUTS;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import starling.sensor.Channel;
import starling.sensor.Sensor;
import starling.sensor.bus.SharedParts;
import starling.sensor.chip.Mean;
import starling.sensor.source.Feed;

/**
 * Reads a kernel device once a step, timed to end just before the step does. A read cannot be
 * interrupted, so it is made by a second thread, which is left behind if it hangs.
 */
final class DeviceReader {
  /** A 1-Wire thermometer takes 0.75 s, and may have to wait for the others on its wire. */
  private static final long HUNG_NANOS = 10 * SECOND;

  private static final int MAX_HUNG_THREADS = 4;
  private static final long MAX_MARGIN_NANOS = 100 * MILLISECOND;

  private final DeviceLocator locator;
  private final List<Channel> channels;
  private final long periodNanos;
  private final Feed feed;
  private final Thread pacer = new Thread(this::run, "starling-sysfs");
  private final ExecutorService readers =
      new ThreadPoolExecutor(
          0, MAX_HUNG_THREADS, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), DeviceReader::daemon);
  private volatile long stepNanos = System.nanoTime();

  private DeviceReader(DeviceLocator locator, List<Channel> channels, long periodNanos) {
    this.locator = locator;
    this.channels = channels;
    this.periodNanos = periodNanos;
    feed =
        new Feed(
            channels.stream().map(channel -> Mean.latest()).toList(),
            channels.stream().map(channel -> locator + " gives no " + channel.name()).toList(),
            4 * periodNanos + 2 * HUNG_NANOS);
  }

  /** Starts reading, until the board closes. */
  static Sensor start(
      DeviceLocator locator, List<Channel> channels, long periodNanos, SharedParts board) {
    DeviceReader reader = new DeviceReader(locator, channels, periodNanos);
    reader.feed.onStep(reader::stepped);
    board.closeWithBoard(reader.pacer::interrupt);
    reader.pacer.setDaemon(true);
    reader.pacer.start();
    return reader.feed;
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "starling-sysfs-read");
    thread.setDaemon(true);
    return thread;
  }

  private void stepped() {
    stepNanos = System.nanoTime();
    LockSupport.unpark(pacer);
  }

  private void run() {
    try {
      long tookNanos = 0;
      while (true) {
        long servedNanos = stepNanos;
        long startNanos = System.nanoTime();
        readWithDeadline();
        // One quick failure must not make the next slow read late.
        tookNanos = Math.max(System.nanoTime() - startNanos, tookNanos - tookNanos / 8);
        awaitTurn(servedNanos, tookNanos + Math.min(MAX_MARGIN_NANOS, periodNanos / 3));
      }
    } catch (InterruptedException closing) {
      readers.shutdownNow();
    }
  }

  /** Waits for a step after the one last served, and then until so long before its end. */
  private void awaitTurn(long servedNanos, long leadNanos) throws InterruptedException {
    while (!Thread.interrupted()) {
      long step = stepNanos;
      long waitNanos =
          step == servedNanos ? periodNanos : step + periodNanos - leadNanos - System.nanoTime();
      if (waitNanos <= 0) {
        return;
      }
      LockSupport.parkNanos(waitNanos);
    }
    throw new InterruptedException();
  }

  private void readWithDeadline() throws InterruptedException {
    long deadlineNanos = System.nanoTime() + HUNG_NANOS;
    try {
      readers.submit(() -> read(deadlineNanos)).get(HUNG_NANOS, TimeUnit.NANOSECONDS);
    } catch (TimeoutException | RejectedExecutionException e) {
      feed.fail(
          TIMEOUTS,
          "a read of " + locator + " does not return: check the sensor's wiring, and `dmesg`");
    } catch (ExecutionException e) {
      feed.fail(BUS_ERRORS, locator + " cannot be read: " + e.getCause());
    }
  }

  private void read(long deadlineNanos) {
    try {
      KernelDevice device = locator.get();
      for (int i = 0; i < channels.size() && System.nanoTime() - deadlineNanos < 0; i++) {
        read(device, i, deadlineNanos);
      }
    } catch (BadReading e) {
      feed.fail(e.counter, String.valueOf(e.getMessage()));
    }
  }

  private void read(KernelDevice device, int index, long deadlineNanos) {
    Channel channel = channels.get(index);
    Attribute attribute = device.attribute(channel.name()).orElse(null);
    if (attribute == null) {
      String known =
          device.channels().isEmpty() ? "none that is known" : String.join(", ", device.channels());
      feed.fail(
          index, BUS_ERRORS, locator + " has no channel " + channel.name() + "; it has " + known);
      locator.forget();
      return;
    }
    try {
      double value = attribute.read();
      // Noise may take another quantity just past its bound, but not a temperature.
      if (channel.unit().equals("C") && value < channel.min()) {
        feed.miss(
            index,
            INVALID_SAMPLES,
            locator + " gives a temperature below absolute zero, which stands for none");
      } else if (System.nanoTime() - deadlineNanos < 0) {
        feed.report(index, value);
      }
    } catch (BadReading e) {
      feed.miss(index, e.counter, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      String why =
          e instanceof AccessDeniedException
              ? "this user may not read it"
              : "check the sensor's wiring and supply";
      feed.miss(
          index,
          BUS_ERRORS,
          "the kernel cannot read " + channel.name() + " from " + locator + ": " + why);
      locator.forget();
    }
  }
}
