package starling.telemetry;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.StepResult;

/**
 * Passes a node's steps and events to a slow listener on a thread of its own, through a bounded
 * ring. The node's side neither blocks nor allocates: when the ring is full, the new entry is
 * dropped and counted.
 */
public final class BackgroundListener implements NodeListener, AutoCloseable {
  private static final int CAPACITY = 1024;
  private static final long CLOSE_MILLIS = 3000;

  /** A step, or else an event. */
  private static final class Entry {
    final StepResult result;
    @Nullable NodeEvent event;
    int subject;
    long detail;
    String text = "";

    Entry(NodePlan plan) {
      result = new StepResult(plan);
    }
  }

  private final Entry[] ring = new Entry[CAPACITY];
  private final AtomicLong written = new AtomicLong();
  private final AtomicLong read = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private final NodeListener target;
  private final Thread thread;
  private volatile boolean closing;

  /**
   * Starts the thread.
   *
   * @param name what the listener feeds, for the thread's name and the log
   */
  public BackgroundListener(String name, NodePlan plan, NodeListener target) {
    this.target = target;
    Arrays.setAll(ring, i -> new Entry(plan));
    thread = new Thread(() -> pump(name), "starling-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void onStep(StepResult result) {
    Entry entry = claim();
    if (entry != null) {
      entry.event = null;
      entry.result.set(result);
      publish();
    }
  }

  @Override
  public void onEvent(NodeEvent event, int subject, long detail, String text) {
    Entry entry = claim();
    if (entry != null) {
      entry.event = event;
      entry.subject = subject;
      entry.detail = detail;
      entry.text = text;
      publish();
    }
  }

  private @Nullable Entry claim() {
    if (written.get() - read.get() == CAPACITY) {
      dropped.incrementAndGet();
      return null;
    }
    return ring[(int) (written.get() % CAPACITY)];
  }

  private void publish() {
    written.incrementAndGet();
    LockSupport.unpark(thread);
  }

  private void pump(String name) {
    long reported = 0;
    while (!closing || read.get() < written.get()) {
      if (read.get() < written.get()) {
        deliver(ring[(int) (read.get() % CAPACITY)]);
        read.incrementAndGet();
      } else if (dropped.get() > reported) {
        Logger.warn("the {} fell behind, and lost {} entries", name, dropped.get() - reported);
        reported = dropped.get();
      } else {
        LockSupport.park();
      }
    }
  }

  private void deliver(Entry entry) {
    if (entry.event == null) {
      target.onStep(entry.result);
    } else {
      target.onEvent(entry.event, entry.subject, entry.detail, entry.text);
    }
  }

  /** Delivers what is waiting, giving a stalled listener up after a few seconds. */
  @Override
  public void close() {
    closing = true;
    Threads.awaitEnd(thread, CLOSE_MILLIS);
  }
}
