package starling.report;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Readings and estimates over a run of steps, gathered into a fixed number of columns. Each column
 * keeps its extremes, so that one spike in a million rows still shows.
 */
final class Trace {
  /** Up to this many columns, readings are far enough apart to be drawn as full dots. */
  private static final int FEW_COLUMNS = 250;

  final Columns columns;
  private final boolean angle;
  private final Extremes used;
  private final Extremes rejected;
  private final Extremes band;
  private final ColumnMeans estimates;
  private final long[] stepsRead;
  private final boolean[] stale;
  private long lastStepRead = -1;

  Trace(Columns columns, boolean angle) {
    this.columns = columns;
    this.angle = angle;
    used = new Extremes(columns.count());
    rejected = new Extremes(columns.count());
    band = new Extremes(columns.count());
    estimates = new ColumnMeans(columns.count(), angle);
    stepsRead = new long[columns.count()];
    stale = new boolean[columns.count()];
  }

  /** A reading came in this step, whatever became of it. */
  void heard(long step) {
    if (columns.covers(step) && step > lastStepRead) {
      stepsRead[columns.of(step)]++;
      lastStepRead = step;
    }
  }

  void judged(long step, double value, boolean isRejected) {
    if (columns.covers(step)) {
      // A NaN has no place on the axis, so it is marked on the top edge.
      (isRejected ? rejected : used)
          .add(columns.of(step), Double.isFinite(value) ? value : Double.MAX_VALUE);
    }
  }

  void estimate(long step, double value, double deviation) {
    if (columns.covers(step)) {
      int column = columns.of(step);
      estimates.add(column, value);
      band.add(column, value - 2 * deviation);
      band.add(column, value + 2 * deviation);
      stale[column] |= Double.isNaN(value) && lastStepRead >= 0 && step > lastStepRead;
    }
  }

  Chart chart(String title) {
    double[] times = columns.times();
    double[] means = estimates.values;
    ChartAxis values =
        ChartAxis.around(
            title, Extremes.least(used.lows, means), Extremes.greatest(used.highs, means));
    Chart chart = new Chart(columns.axis(), values);
    chart.spans("gap", "warn faint", gaps());
    String style = columns.count() > FEW_COLUMNS ? "reading fine" : "reading";
    chart.strokes("readings", style, times, used.lows, used.highs);
    chart.band("± 2 standard deviations", "s0 faint", times, band.lows, band.highs);
    chart.line("estimate", "s0", times, means, angle ? 180 : Double.POSITIVE_INFINITY);
    chart.dots("rejected", "bad", times, rejected.lows);
    double[] others = new double[times.length];
    Arrays.setAll(
        others, c -> rejected.highs[c] > rejected.lows[c] ? rejected.highs[c] : Double.NaN);
    chart.dots("rejected", "bad", times, others);
    return chart;
  }

  /**
   * The start and end of each run of columns in which most steps have no reading, or a silence
   * outlasted the estimate.
   */
  private double[] gaps() {
    DoubleStream.Builder edges = DoubleStream.builder();
    boolean inGap = false;
    for (int c = 0; c <= columns.count(); c++) {
      boolean gap =
          c < columns.count()
              && (stale[c] || 2 * stepsRead[c] < columns.start(c + 1) - columns.start(c));
      if (gap != inGap) {
        edges.add(columns.edge(c));
      }
      inGap = gap;
    }
    return edges.build().toArray();
  }
}
