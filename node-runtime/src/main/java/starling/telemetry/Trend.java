package starling.telemetry;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import starling.filter.Angles;
import starling.fusion.Subject;
import starling.node.NodeListener;
import starling.node.StepResult;

/**
 * The mean, least and greatest estimate of each axis over the last hour, day and week, in fixed
 * rings of buckets. The node's thread adds without waiting or allocating. Any thread may read, and
 * may find the newest bucket one step behind on some axes.
 */
public final class Trend implements NodeListener {
  /** How far back a ring goes. */
  public enum Span {
    HOUR(30, 120),
    DAY(600, 144),
    WEEK(3600, 168);

    /** The length of a bucket. */
    public final int bucketSeconds;

    /** How many there are. */
    public final int buckets;

    Span(int bucketSeconds, int buckets) {
      this.bucketSeconds = bucketSeconds;
      this.buckets = buckets;
    }
  }

  /** A bucket that had an estimate. The time is that of its start. */
  public record Bucket(Instant time, Map<String, Range> axes) {}

  /** NaN stands for no number. An angle's range runs upwards from min to max, perhaps past 0. */
  public record Range(double mean, double min, double max) {}

  private static final Span[] SPANS = Span.values();
  private static final long UNUSED = Long.MIN_VALUE;

  // The first cell is the latest time. A bucket is its number since 1970, and these for each axis.
  private static final int COUNT = 0;
  private static final int MEAN = 1;
  private static final int MIN = 2;
  private static final int MAX = 3;
  private static final int AXIS_CELLS = 4;

  private final Subject subject;
  private final int width;
  private final int[] starts = new int[SPANS.length];
  private final AtomicLongArray cells;
  private long aheadSeconds;

  /** Empty rings. */
  public Trend(Subject subject) {
    this.subject = subject;
    width = 1 + AXIS_CELLS * subject.axes().size();
    int size = 1;
    for (Span span : SPANS) {
      starts[span.ordinal()] = size;
      size += span.buckets * width;
    }
    cells = new AtomicLongArray(size);
    cells.set(0, UNUSED);
    for (int at = 1; at < size; at += width) {
      cells.set(at, UNUSED);
    }
  }

  @Override
  public void onStep(StepResult result) {
    long seconds = Math.floorDiv(result.utcNanos, 1_000_000_000L);
    // A Pi wakes up behind. Until it is sure of the time it goes on from where it was, rather than
    // write over the hours that it has already recorded.
    aheadSeconds = result.utcSure || cells.get(0) == UNUSED ? 0 : aheadOfUnsureClock(seconds);
    seconds += aheadSeconds;
    cells.set(0, seconds);
    for (Span span : SPANS) {
      long number = Math.floorDiv(seconds, span.bucketSeconds);
      int at = at(span, number);
      if (cells.get(at) != number) {
        for (int axis = 0; axis < result.values.length; axis++) {
          cells.set(at + 1 + AXIS_CELLS * axis + COUNT, 0);
        }
        cells.set(at, number);
      }
      for (int axis = 0; axis < result.values.length; axis++) {
        add(at + 1 + AXIS_CELLS * axis, result.values[axis], subject.isAngle(axis));
      }
    }
  }

  private long aheadOfUnsureClock(long seconds) {
    return seconds > cells.get(0) ? 0 : Math.max(aheadSeconds, cells.get(0) - seconds);
  }

  private int at(Span span, long number) {
    return starts[span.ordinal()] + Math.floorMod(number, span.buckets) * width;
  }

  private void add(int at, double value, boolean angle) {
    if (!Double.isFinite(value)) {
      return;
    }
    long count = cells.get(at + COUNT) + 1;
    double mean = count == 1 ? value : number(at + MEAN);
    double near = angle ? mean + Math.IEEEremainder(value - mean, 360) : value;
    set(at + MEAN, mean + (near - mean) / count);
    set(at + MIN, count == 1 ? near : Math.min(near, number(at + MIN)));
    set(at + MAX, count == 1 ? near : Math.max(near, number(at + MAX)));
    cells.set(at + COUNT, count);
  }

  private double number(int at) {
    return longBitsToDouble(cells.get(at));
  }

  private void set(int at, double value) {
    cells.set(at, doubleToRawLongBits(value));
  }

  /** The buckets of a span up to the latest step, oldest first. */
  public List<Bucket> read(Span span) {
    List<Bucket> buckets = new ArrayList<>();
    long last = Math.floorDiv(cells.get(0), span.bucketSeconds);
    for (long number = last - span.buckets + 1; number <= last; number++) {
      int at = at(span, number);
      Map<String, Range> axes = new LinkedHashMap<>();
      for (String name : subject.axes()) {
        axes.put(name, range(at + 1 + AXIS_CELLS * axes.size(), subject.isAngle(axes.size())));
      }
      if (cells.get(at) == number) {
        buckets.add(new Bucket(Instant.ofEpochSecond(number * span.bucketSeconds), axes));
      }
    }
    return buckets;
  }

  private Range range(int at, boolean angle) {
    if (cells.get(at + COUNT) == 0) {
      return new Range(Double.NaN, Double.NaN, Double.NaN);
    }
    return new Range(shown(at + MEAN, angle), shown(at + MIN, angle), shown(at + MAX, angle));
  }

  private double shown(int at, boolean angle) {
    return angle ? Angles.wrap(number(at)) : number(at);
  }

  /** The names of the axes. */
  public List<String> axes() {
    return subject.axes();
  }

  /** All that it holds, for saving. */
  public long[] save() {
    long[] numbers = new long[cells.length()];
    Arrays.setAll(numbers, cells::get);
    return numbers;
  }

  /** Takes back what a trend of the same axes saved. Call it before the node runs. */
  public void restore(long[] numbers) {
    for (int i = 0; i < Math.min(numbers.length, cells.length()); i++) {
      cells.set(i, numbers[i]);
    }
  }
}
