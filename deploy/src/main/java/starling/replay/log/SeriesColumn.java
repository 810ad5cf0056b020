package starling.replay.log;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import starling.input.FileLimits;

/**
 * What the rows show about a column that may name each row's series. A column that only describes
 * its row, such as a status, changes while time and the readings carry on as they were.
 */
final class SeriesColumn {
  /** Levels are far apart beyond this share of the largest, and this many standard deviations. */
  private static final double FAR_SHARE = 0.3;

  private static final double FAR_DEVIATIONS = 3;

  /** Rows alternate if readings change this many times more between series than within one. */
  private static final double ALTERNATION_RATIO = 4;

  /** The rows that have one label. */
  static final class Series {
    final String label;
    long rows;
    private long filled;
    private long numbers;
    private double mean;
    private double squares;
    private double lastValue = Double.NaN;
    private long lastTime = Stamp.NONE;
    private int lastNode;
    private long earliest = Long.MAX_VALUE;
    private long latest = Long.MIN_VALUE;

    private Series(String label) {
      this.label = label;
    }

    boolean hasNumbers() {
      return numbers > 0;
    }
  }

  final int column;
  private final Map<String, Series> series = new LinkedHashMap<>();
  private final @Nullable Series[] previous;
  private final long[] previousTime;
  private final double[] previousValue;

  /** Pairs of a node's successive rows in which time goes back, stays, or goes forward. */
  private final long[] withinLabel = new long[3];

  private final long[] acrossLabels = new long[3];
  private final DoubleSummaryStatistics changeWithin = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics changeAcross = new DoubleSummaryStatistics();
  private long rows;
  private long repeatedTimes;
  private long increments;
  private boolean overflowed;

  SeriesColumn(int column, int nodes) {
    this.column = column;
    previous = new Series[nodes];
    previousTime = new long[nodes];
    previousValue = new double[nodes];
  }

  /** Takes a row. {@code value} is NaN if its cell, {@code filled} or not, has no number. */
  void add(String label, int node, long time, boolean filled, double value) {
    if (!series.containsKey(label)
        && (series.size() == FileLimits.LOG_NODES || label.length() > FileLimits.LABEL_CHARS)) {
      overflowed = true;
      return;
    }
    Series own = series.computeIfAbsent(label, Series::new);
    Series before = previous[node];
    if (before != null) {
      boolean same = before.label.equals(label);
      (same ? withinLabel : acrossLabels)[1 + Long.signum(time - previousTime[node])]++;
      increments += !same && follows(label, before.label) ? 1 : 0;
      accept(changeAcross, same ? Double.NaN : value - previousValue[node]);
    }
    accept(changeWithin, value - own.lastValue);
    repeatedTimes += own.lastTime == time && own.lastNode == node ? 1 : 0;
    rows++;
    record(own, node, time, filled, value);
    previous[node] = own;
    previousTime[node] = time;
    previousValue[node] = value;
  }

  private static void record(Series own, int node, long time, boolean filled, double value) {
    own.rows++;
    own.filled += filled ? 1 : 0;
    own.lastTime = time;
    own.lastNode = node;
    own.earliest = Math.min(own.earliest, time);
    own.latest = Math.max(own.latest, time);
    if (Double.isFinite(value)) {
      double change = value - own.mean;
      own.mean += change / ++own.numbers;
      own.squares += change * (value - own.mean);
      own.lastValue = value;
    }
  }

  private static void accept(DoubleSummaryStatistics changes, double change) {
    if (Double.isFinite(change)) {
      changes.accept(Math.abs(change));
    }
  }

  private static boolean follows(String label, String before) {
    return isCount(label) && isCount(before) && Long.parseLong(label) == Long.parseLong(before) + 1;
  }

  private static boolean isCount(String label) {
    return !label.isEmpty()
        && label.length() < 18
        && label.chars().allMatch(c -> c >= '0' && c <= '9');
  }

  Collection<Series> series() {
    return series.values();
  }

  List<String> labels() {
    return List.copyOf(series.keySet());
  }

  /** The label with the most numbers; of equals, the first. */
  String fullest() {
    return series().stream()
        .max(Comparator.comparingLong(each -> each.numbers))
        .orElseThrow()
        .label;
  }

  /** How often the label changes between a node's rows. */
  long switches() {
    return Arrays.stream(acrossLabels).sum();
  }

  /** Whether some node has readings under more than one label. */
  boolean varies() {
    return switches() > 0 && series().stream().filter(each -> each.filled > 0).count() > 1;
  }

  /** False for a column that numbers the rows or holds remarks, whose labels hardly recur. */
  boolean hasLastingLabels() {
    boolean counter =
        series.size() > 16 && 10 * increments > 9 * rows && acrossLabels[1] * 2 < rows;
    return !overflowed && !counter && rows >= 2L * series.size();
  }

  /** Whether the labels have about as many rows each, as the values of a reading would not. */
  boolean isBalanced() {
    LongSummaryStatistics counts =
        series().stream().mapToLong(each -> each.rows).summaryStatistics();
    return 2 * counts.getMin() >= counts.getMax();
  }

  /** Whether a label comes back after another. */
  boolean interleaves() {
    return switches() >= series.size();
  }

  /** Whether time starts again where the label changes, and covers the same stretch. */
  boolean followOneAnother() {
    int along = withinLabel[2] >= withinLabel[0] ? 2 : 0;
    long restarts = acrossLabels[2 - along];
    return restarts > 0
        && 2 * restarts >= switches()
        && withinLabel[along] > 4 * withinLabel[2 - along]
        && overlap();
  }

  private boolean overlap() {
    Series longest =
        series().stream().max(Comparator.comparingLong(each -> each.rows)).orElseThrow();
    return series().stream()
        .filter(other -> !other.label.equals(longest.label))
        .anyMatch(
            other ->
                Math.min(other.latest, longest.latest) - Math.max(other.earliest, longest.earliest)
                    >= Math.min(other.latest - other.earliest, longest.latest - longest.earliest)
                        / 2);
  }

  /** Whether rows share their times, and the label tells those rows apart. */
  boolean shareTimes() {
    return 4 * acrossLabels[1] >= rows && 50 * repeatedTimes <= acrossLabels[1];
  }

  /** Whether the label changes on most rows, and the readings jump with it. */
  boolean alternate() {
    return 5 * changeAcross.getCount() >= 2 * rows
        && changeWithin.getSum() > 0
        && changeAcross.getAverage() > ALTERNATION_RATIO * changeWithin.getAverage();
  }

  /** Whether the labels' readings differ by more than those of one quantity's sensors would. */
  boolean levelsDiffer() {
    List<Series> read = series().stream().filter(Series::hasNumbers).toList();
    DoubleSummaryStatistics means =
        read.stream().mapToDouble(each -> each.mean).summaryStatistics();
    double deviation =
        read.stream().mapToDouble(each -> Math.sqrt(each.squares / each.numbers)).min().orElse(0);
    double gap = means.getMax() - means.getMin();
    return read.size() > 1
        && gap > FAR_SHARE * Math.max(means.getMax(), -means.getMin())
        && gap > FAR_DEVIATIONS * deviation;
  }
}
