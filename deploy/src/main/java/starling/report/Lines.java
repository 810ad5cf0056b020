package starling.report;

import java.util.ArrayList;
import java.util.List;

/** Lines that are gathered before the axes are chosen to fit them. */
final class Lines {
  private record Line(String label, String style, double[] xs, double[] ys) {}

  private final List<Line> lines = new ArrayList<>();

  void add(String label, String style, double[] xs, double[] ys) {
    lines.add(new Line(label, style, xs, ys));
  }

  int size() {
    return lines.size();
  }

  double least() {
    return Extremes.least(values());
  }

  double greatest() {
    return Extremes.greatest(values());
  }

  double[][] values() {
    return lines.stream().map(Line::ys).toArray(double[][]::new);
  }

  Chart draw(ChartAxis x, ChartAxis y) {
    Chart chart = new Chart(x, y);
    lines.forEach(line -> chart.line(line.label, line.style, line.xs, line.ys));
    return chart;
  }

  /** The same with a dot on each point, for lines that have few. */
  Chart drawWithDots(ChartAxis x, ChartAxis y) {
    Chart chart = draw(x, y);
    lines.forEach(line -> chart.dots("", line.style, line.xs, line.ys));
    return chart;
  }
}
