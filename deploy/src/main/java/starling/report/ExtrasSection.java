package starling.report;

import java.util.List;
import starling.replay.log.ReadingLog;

/** The part of a replay report for an estimator's further columns, such as biases and inputs. */
final class ExtrasSection {
  private static final int COLUMNS = 300;
  private static final int MOST_CHARTS = 16;

  private final List<String> names;
  private final Columns columns;

  /** By extra column, then by node; null until that node gives that column a number. */
  private final ColumnMeans[][] means;

  ExtrasSection(ReadingLog log, List<String> names) {
    this.names = names;
    columns = Columns.whole(log, COLUMNS);
    means = new ColumnMeans[Math.min(names.size(), MOST_CHARTS)][log.nodes().size()];
  }

  void add(long step, int node, double[] extras) {
    for (int extra = 0; extra < means.length; extra++) {
      if (Double.isFinite(extras[extra])) {
        if (means[extra][node] == null) {
          means[extra][node] = new ColumnMeans(columns.count(), false);
        }
        means[extra][node].add(columns.of(step), extras[extra]);
      }
    }
  }

  void write(Page page) {
    if (names.isEmpty()) {
      return;
    }
    page.heading("Further estimates");
    page.paragraph(
        "The estimator's own output columns, with a line for each of up to %d nodes.%s"
            .formatted(
                Chart.COLOURS,
                names.size() > means.length
                    ? " These are the first %d of %d.".formatted(means.length, names.size())
                    : ""));
    for (int extra = 0; extra < means.length; extra++) {
      Lines lines = new Lines();
      for (int node = 0; node < means[extra].length && lines.size() < Chart.COLOURS; node++) {
        if (means[extra][node] != null) {
          String label = "node " + columns.log().nodes().get(node);
          lines.add(label, Chart.colour(lines.size()), columns.times(), means[extra][node].values);
        }
      }
      if (lines.size() == 0) {
        page.paragraph(names.get(extra) + " never had a number.");
      } else {
        String title = names.get(extra) + " (in the model's units)";
        page.chart(
            lines.draw(columns.axis(), ChartAxis.around(title, lines.least(), lines.greatest())));
      }
    }
  }
}
