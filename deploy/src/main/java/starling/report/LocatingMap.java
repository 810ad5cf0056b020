package starling.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import starling.fusion.ranging.Geometry;
import starling.sensor.Viewpoint;
import starling.simulation.Outcome;

/** A map of where a network's ranges and bearings can locate a target, and how well. */
final class LocatingMap {
  private static final int CELLS = 80;
  private static final int MOST_LABELS = 60;

  /** From the smallest error to the largest. */
  private static final List<String> STYLES =
      List.of("good", "good faint", "warn faint", "bad faint");

  private final List<Outcome.Site> sites;
  private final List<Viewpoint> viewpoints;

  LocatingMap(Outcome outcome) {
    sites = outcome.nodes().stream().filter(site -> !site.viewpoints().isEmpty()).toList();
    viewpoints = sites.stream().flatMap(site -> site.viewpoints().stream()).toList();
  }

  /** Writes nothing for a network that has no such sensors. */
  void write(Page page) {
    if (viewpoints.isEmpty()) {
      return;
    }
    double[] xs = viewpoints.stream().mapToDouble(Viewpoint::x).toArray();
    double[] ys = viewpoints.stream().mapToDouble(Viewpoint::y).toArray();
    double extent =
        Math.max(
            Extremes.greatest(xs) - Extremes.least(xs), Extremes.greatest(ys) - Extremes.least(ys));
    DoubleSummaryStatistics across = span(extent, Viewpoint::x, Math::cos);
    DoubleSummaryStatistics up = span(extent, Viewpoint::y, Math::sin);
    double side = 1.1 * Math.max(across.getMax() - across.getMin(), up.getMax() - up.getMin());
    double left = (across.getMin() + across.getMax() - side) / 2;
    double bottom = (up.getMin() + up.getMax() - side) / 2;
    double cell = side / CELLS;
    Geometry geometry = new Geometry(viewpoints);
    double[] errors = new double[CELLS * CELLS];
    Arrays.setAll(
        errors,
        i -> geometry.error(left + (column(i) + 0.5) * cell, bottom + (row(i) + 0.5) * cell));
    double[] located =
        Arrays.stream(errors)
            .filter(error -> error > 0 && Double.isFinite(error))
            .sorted()
            .toArray();

    page.heading("Where the target can be located");
    page.paragraph(
        (located.length == 0
                ? "Nowhere on this map do the sensors that see the target determine its position."
                : "The sensors determine the position on %s of this map. Colours show the RMS error of a fix from one reading of each sensor that sees the place; a track that averages several steps does better."
                    .formatted(Text.percent(located.length, errors.length)))
            + " Reach and cones count; walls and reflections do not.");
    Chart chart =
        new Chart(
                ChartAxis.exact("x (m)", left, left + side),
                ChartAxis.exact("y (m)", bottom, bottom + side))
            .square();
    List<Double> limits = located.length == 0 ? List.of() : limits(located[located.length / 10]);
    for (int band = 0; band < STYLES.size() && located.length > 0; band++) {
      double low = band == 0 ? 0 : limits.get(band - 1);
      double high = band < limits.size() ? limits.get(band) : Double.POSITIVE_INFINITY;
      int[] cells =
          IntStream.range(0, errors.length)
              .filter(i -> errors[i] >= low && errors[i] < high)
              .toArray();
      chart.squares(
          Double.isFinite(high) ? "under " + metres(high) : metres(low) + " or more",
          STYLES.get(band),
          Arrays.stream(cells).mapToDouble(i -> left + column(i) * cell).toArray(),
          Arrays.stream(cells).mapToDouble(i -> bottom + row(i) * cell).toArray(),
          cell);
    }
    viewpoints.stream()
        .limit(MOST_LABELS)
        .filter(Viewpoint::isLimited)
        .forEach(from -> drawView(chart, from, left, bottom, side));
    chart.dots("sensors", sites.size() > MOST_LABELS ? "ink" : "ink large", xs, ys);
    for (int i = 0; i < sites.size() && sites.size() <= MOST_LABELS; i++) {
      Viewpoint first = sites.get(i).viewpoints().get(0);
      chart.label(Integer.toString(sites.get(i).id()), first.x(), first.y());
    }
    page.chart(chart);
  }

  /** One coordinate of the sensors, and of the ends of their views if those are not far out. */
  private DoubleSummaryStatistics span(
      double extent, ToDoubleFunction<Viewpoint> coordinate, DoubleUnaryOperator component) {
    DoubleSummaryStatistics span = new DoubleSummaryStatistics();
    for (Viewpoint from : viewpoints) {
      double radius =
          Double.isFinite(from.reach())
              ? Math.min(from.reach(), Math.max(extent, 4))
              : Math.max(extent / 2, 1);
      span.accept(coordinate.applyAsDouble(from));
      for (int i = 0; i <= 8; i++) {
        double angle = from.facing() + (i / 8.0 - 0.5) * from.cone();
        span.accept(coordinate.applyAsDouble(from) + radius * component.applyAsDouble(angle));
      }
    }
    return span;
  }

  private static int column(int cell) {
    return cell % CELLS;
  }

  private static int row(int cell) {
    return cell / CELLS;
  }

  /** The edge of what a sensor sees, as far as it is on the map. */
  private static void drawView(
      Chart chart, Viewpoint from, double left, double bottom, double side) {
    int points = 48;
    double radius =
        Math.min(
            2 * side,
            Math.sqrt(Math.max(0, from.reach() * from.reach() - from.height() * from.height())));
    boolean sector = from.cone() < 2 * Math.PI;
    double[] xs = new double[3 * points + 1];
    double[] ys = new double[xs.length];
    for (int i = 0; i < xs.length; i++) {
      // Out along one side of the cone, round the arc, and back along the other.
      double out = Math.min(points, Math.min(i, 3 * points - i)) / (double) points;
      double round = Math.max(0, Math.min(points, i - points)) / (double) points;
      double angle = from.facing() + (round - 0.5) * from.cone();
      double x = from.x() + out * radius * Math.cos(angle);
      double y = from.y() + out * radius * Math.sin(angle);
      boolean shown =
          (sector || out == 1)
              && x >= left
              && x <= left + side
              && y >= bottom
              && y <= bottom + side;
      xs[i] = shown ? x : Double.NaN;
      ys[i] = shown ? y : Double.NaN;
    }
    chart.line("what each sensor sees", "reading thin", xs, ys);
  }

  /** The round numbers that end each band, the first of them above a good error. */
  private static List<Double> limits(double good) {
    List<Double> limits = new ArrayList<>();
    for (int exponent = (int) Math.floor(Math.log10(good));
        limits.size() < STYLES.size() - 1;
        exponent++) {
      for (int digit : new int[] {1, 2, 5}) {
        double limit = Double.parseDouble(digit + "e" + exponent);
        if (limit > good && limits.size() < STYLES.size() - 1) {
          limits.add(limit);
        }
      }
    }
    return limits;
  }

  private static String metres(double length) {
    return BigDecimal.valueOf(length).stripTrailingZeros().toPlainString() + " m";
  }
}
