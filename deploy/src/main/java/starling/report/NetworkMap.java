package starling.report;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import starling.simulation.Outcome;

/** A simulation's nodes and links from above, with the track of what they watch. */
final class NetworkMap {
  private static final int MOST_LINKS = 10_000;
  private static final int MOST_LABELS = 60;

  /** A track that would shrink the network by more than this gets a chart of its own. */
  private static final double MOST_ZOOM_OUT = 3;

  /** Two nodes, by their places in the list, the earlier first. */
  private record Link(int from, int to) {}

  private final Outcome outcome;
  private final Set<Link> links = new LinkedHashSet<>();
  private final boolean placed;
  private final double[] xs;
  private final double[] ys;

  NetworkMap(Outcome outcome) {
    this.outcome = outcome;
    List<Outcome.Site> nodes = outcome.nodes();
    placed = nodes.stream().allMatch(node -> node.position().length >= 2);
    xs = new double[nodes.size()];
    ys = new double[nodes.size()];
    Map<Integer, Integer> places = new HashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      double angle = 2 * Math.PI * i / nodes.size();
      xs[i] = placed ? nodes.get(i).position()[0] : Math.sin(angle);
      ys[i] = placed ? nodes.get(i).position()[1] : Math.cos(angle);
      places.put(nodes.get(i).id(), i);
    }
    for (int i = 0; i < nodes.size(); i++) {
      for (int neighbour : nodes.get(i).neighbours()) {
        int other = places.getOrDefault(neighbour, i);
        links.add(new Link(Math.min(i, other), Math.max(i, other)));
      }
    }
  }

  int links() {
    return links.size();
  }

  void write(Page page) {
    page.heading("Map");
    page.paragraph(
        (placed
                ? "Seen from above."
                : "Not every node has a position, so they are drawn in a ring.")
            + (links.size() > MOST_LINKS
                ? " Only " + Text.count(MOST_LINKS, "link") + " are drawn."
                : ""));
    ChartAxis bare = new ChartAxis("", -1.1, 1.1, false, List.of());
    Chart network = placed ? frame(xs, ys) : new Chart(bare, bare).square();
    Outcome.Result first = outcome.results().get(0);
    if (!String.join(",", outcome.axes()).matches("(?is)x,y(,.*)?")) {
      page.chart(drawNetwork(network));
      return;
    }
    Outcome.Trace x = first.traces().get(0);
    Outcome.Trace y = first.traces().get(1);
    double[] allXs = placed ? joined(xs, x.truth()) : x.truth();
    double[] allYs = placed ? joined(ys, y.truth()) : y.truth();
    Chart track = frame(allXs, allYs);
    if (placed && extent(allXs, allYs) <= MOST_ZOOM_OUT * extent(xs, ys)) {
      drawNetwork(track);
    } else {
      page.chart(drawNetwork(network));
      if (placed) {
        track.dots("nodes", "ink", xs, ys);
      }
    }
    String label = "as " + first.estimator() + " has it at one node";
    track.line(label, "s0 thin", x.estimate(), y.estimate());
    track.line("true track of the first run", "s1", x.truth(), y.truth());
    page.chart(track);
  }

  private Chart drawNetwork(Chart chart) {
    chart.line("links", "reading thin", ends(xs), ends(ys));
    chart.dots("nodes", xs.length > MOST_LABELS ? "ink" : "ink large", xs, ys);
    for (int i = 0; i < xs.length && xs.length <= MOST_LABELS; i++) {
      chart.label(Integer.toString(outcome.nodes().get(i).id()), xs[i], ys[i]);
    }
    return chart;
  }

  private static double[] joined(double[] a, double[] b) {
    return DoubleStream.concat(DoubleStream.of(a), DoubleStream.of(b)).toArray();
  }

  /** The side of the smallest square around some points. */
  private static double extent(double[] xs, double[] ys) {
    return Math.max(
        Extremes.greatest(xs) - Extremes.least(xs), Extremes.greatest(ys) - Extremes.least(ys));
  }

  /** Axes of equal scale around some points. */
  private static Chart frame(double[] xs, double[] ys) {
    double half = 0.55 * extent(xs, ys);
    double x = (Extremes.least(xs) + Extremes.greatest(xs)) / 2;
    double y = (Extremes.least(ys) + Extremes.greatest(ys)) / 2;
    return new Chart(
            ChartAxis.exact("x (m)", x - half, x + half),
            ChartAxis.exact("y (m)", y - half, y + half))
        .square();
  }

  /** One coordinate of both ends of each link, with a NaN to lift the pen. */
  private double[] ends(double[] coordinates) {
    return links.stream()
        .limit(MOST_LINKS)
        .flatMapToDouble(
            link -> DoubleStream.of(coordinates[link.from], coordinates[link.to], Double.NaN))
        .toArray();
  }
}
