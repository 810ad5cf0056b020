package starling.report;

import java.util.Arrays;
import starling.replay.log.ReadingLog;

/** A run of a log's steps, shared evenly among the columns of a chart. */
record Columns(ReadingLog log, long firstStep, long steps, int count) {
  /** The whole log, in no more than {@code most} columns. */
  static Columns whole(ReadingLog log, int most) {
    return new Columns(log, 0, log.steps(), (int) Math.min(log.steps(), most));
  }

  /** The log's last steps, a column for each. */
  static Columns last(ReadingLog log, int most) {
    int count = (int) Math.min(log.steps(), most);
    return new Columns(log, log.steps() - count, count, count);
  }

  boolean covers(long step) {
    return step >= firstStep && step < firstStep + steps;
  }

  int of(long step) {
    return (int) ((step - firstStep) * count / steps);
  }

  /** The first step of a column. */
  long start(int column) {
    return firstStep + (column * steps + count - 1) / count;
  }

  boolean isCondensed() {
    return steps > count;
  }

  /** The time of each column's middle, in seconds. */
  double[] times() {
    double[] times = new double[count];
    Arrays.setAll(times, c -> seconds((start(c) + start(c + 1) - 1) / 2.0));
    return times;
  }

  /** The time at which a column begins. */
  double edge(int column) {
    return seconds(start(column) - 0.5);
  }

  ChartAxis axis() {
    return TimeAxis.of(
        log.timeStyle(), seconds((double) firstStep), seconds(firstStep + steps - 1.0));
  }

  private double seconds(double step) {
    return log.timeNanos(0) / 1e9 + step * log.periodNanos() / 1e9;
  }
}
