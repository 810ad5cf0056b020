package starling.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What is wrong with a node now. At each review its checks report the conditions that hold. One
 * becomes a problem when it has held for its code's delay longer than it has not, so a fault that
 * comes and goes counts too, and it ends when it has been absent for as long. Used by the node's
 * thread; it never allocates.
 */
public final class ProblemList {
  /** For a condition that is not about one axis. */
  public static final int NO_AXIS = -1;

  /** A smaller change of a problem's UTC is the jitter of reading two clocks. */
  private static final long CLOCK_STEP_NANOS = 2_000_000_000L;

  /** Is told when a problem starts or ends. */
  public interface Listener {
    /**
     * The list has already changed.
     *
     * @param key a packed {@link ProblemKey}
     * @param agoNanos how long ago the condition began, or ceased
     */
    void onChange(boolean started, int key, long agoNanos, String text);
  }

  /** A condition that has been seen lately. */
  public static final class Entry {
    private int key;
    private int index;
    private Delay delay = Delay.NONE;
    private String text = "";
    private boolean started;
    private long seenInReview;
    private long seenNanos;
    private long heldNanos;
    private long sinceNanos;
    private long sinceUtcNanos;

    private Entry() {}

    /** Whether it has lasted, and so is a problem. */
    public boolean started() {
      return started;
    }

    /** Its packed {@link ProblemKey}. */
    public int key() {
      return key;
    }

    /** The name of its axis, or the words of the part that has failed. */
    public String text() {
      return text;
    }

    /** When the condition began. */
    public long sinceUtcNanos() {
      return sinceUtcNanos;
    }
  }

  private final Entry[] entries;
  private final List<Check> checks = new ArrayList<>();
  private final long sendNanos;
  private final Listener listener;
  private int size;
  private long reviews;
  private long nowNanos;
  private long elapsedNanos;

  /**
   * An empty list.
   *
   * @param capacity how many conditions it follows at once; further ones wait for room
   * @param sendNanos the time between a node's frames of readings
   */
  public ProblemList(int capacity, long sendNanos, Listener listener) {
    entries = new Entry[capacity];
    Arrays.setAll(entries, i -> new Entry());
    this.sendNanos = sendNanos;
    this.listener = listener;
  }

  /** Adds a check. Call it before the node runs. */
  public void add(Check check) {
    checks.add(check);
  }

  /** Runs every check, and starts and ends problems. */
  public void review(long monotonicNanos, long utcNanos) {
    // The time for which the process was held up shows nothing about what has lasted.
    elapsedNanos = Math.min(monotonicNanos - nowNanos, sendNanos);
    nowNanos = monotonicNanos;
    reviews++;
    for (int i = 0; i < checks.size(); i++) {
      checks.get(i).run(nowNanos, this);
    }
    for (int i = 0; i < size; i++) {
      if (!settle(entries[i], utcNanos)) {
        remove(i--);
      }
    }
  }

  /** False if the entry is of no more use. */
  private boolean settle(Entry entry, long utcNanos) {
    long sinceUtcNanos = utcNanos - (nowNanos - entry.sinceNanos);
    if (!entry.started || Math.abs(sinceUtcNanos - entry.sinceUtcNanos) > CLOCK_STEP_NANOS) {
      entry.sinceUtcNanos = sinceUtcNanos;
    }
    if (entry.seenInReview == reviews) {
      if (!entry.started && entry.heldNanos >= entry.delay.startNanos(sendNanos)) {
        entry.started = true;
        listener.onChange(true, entry.key, nowNanos - entry.sinceNanos, entry.text);
      }
      return true;
    }
    if (!entry.started) {
      entry.heldNanos -= elapsedNanos;
      return entry.heldNanos > 0;
    }
    if (nowNanos - entry.seenNanos < entry.delay.endNanos(sendNanos)) {
      return true;
    }
    entry.started = false;
    listener.onChange(false, entry.key, nowNanos - entry.seenNanos, entry.text);
    return false;
  }

  private void remove(int at) {
    Entry spare = entries[at];
    System.arraycopy(entries, at + 1, entries, at, --size - at);
    entries[size] = spare;
  }

  /** Reports a condition of a whole node. */
  public void report(ProblemCode code, int node, String text) {
    report(code, node, ProblemKey.NO_SENSOR, NO_AXIS, text, nowNanos);
  }

  /**
   * Reports a condition that holds now. Reporting it twice in one review changes nothing.
   *
   * @param index tells apart conditions that share the rest: an axis, or {@link #NO_AXIS}
   * @param text a string that already exists
   * @param sinceNanos when it began, on the monotonic clock, if the check knows better than "now"
   */
  public void report(
      ProblemCode code, int node, int sensor, int index, String text, long sinceNanos) {
    int key = ProblemKey.pack(code, node, sensor);
    for (int i = 0; i < size; i++) {
      Entry entry = entries[i];
      if (entry.key == key && entry.index == index) {
        entry.heldNanos += entry.seenInReview == reviews ? 0 : elapsedNanos;
        see(entry, text);
        return;
      }
    }
    if (size < entries.length) {
      Entry entry = entries[size++];
      entry.key = key;
      entry.index = index;
      entry.delay = code.delay;
      entry.heldNanos = 0;
      entry.sinceNanos = sinceNanos;
      see(entry, text);
    }
  }

  private void see(Entry entry, String text) {
    entry.text = text;
    entry.seenInReview = reviews;
    entry.seenNanos = nowNanos;
  }

  /** The most entries that there can be. */
  public int capacity() {
    return entries.length;
  }

  /** How many entries there are, those that have not yet {@link Entry#started} included. */
  public int size() {
    return size;
  }

  /** An entry, in the order in which they were first seen. It is reused. */
  public Entry get(int at) {
    return entries[at];
  }
}
