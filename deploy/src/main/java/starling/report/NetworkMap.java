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
    Outcome.Result first = outcome.results().get(0);
    List<Outcome.Trace> track =
        first.traces().stream()
            .limit(Math.min(2, outcome.axes().size()))
            .filter(trace -> placed && trace.name().matches("(?i)[xy]"))
            .toList();
    Chart chart =
        track.size() == 2 ? frame(track.get(0).truth(), track.get(1).truth()) : frame(xs, ys);
    chart.line("links", "reading thin", ends(xs), ends(ys));
    if (track.size() == 2) {
      String label = "track, as " + first.estimator() + " has it";
      chart.line(label, "s0 thin", track.get(0).estimate(), track.get(1).estimate());
      chart.line("true track", "s1", track.get(0).truth(), track.get(1).truth());
    }
    chart.dots("nodes", xs.length > MOST_LABELS ? "ink" : "ink large", xs, ys);
    for (int i = 0; i < xs.length && xs.length <= MOST_LABELS; i++) {
      chart.label(Integer.toString(outcome.nodes().get(i).id()), xs[i], ys[i]);
    }
    page.heading("Map");
    page.paragraph(
        (placed
                ? "Seen from above."
                : "Not every node has a position, so they are drawn in a ring.")
            + (track.size() == 2 ? " The track is that of the first run, at one node." : "")
            + (links.size() > MOST_LINKS
                ? " Only " + Text.count(MOST_LINKS, "link") + " are drawn."
                : ""));
    page.chart(chart);
  }

  /** Axes of equal scale around the nodes and these points. */
  private Chart frame(double[] moreXs, double[] moreYs) {
    if (!placed) {
      Axis bare = new Axis("", -1.1, 1.1, false, List.of());
      return new Chart(bare, bare).square();
    }
    double left = Extremes.least(xs, moreXs);
    double right = Extremes.greatest(xs, moreXs);
    double bottom = Extremes.least(ys, moreYs);
    double top = Extremes.greatest(ys, moreYs);
    double half = 0.55 * Math.max(right - left, top - bottom);
    return new Chart(
            Axis.exact("x (m)", (left + right) / 2 - half, (left + right) / 2 + half),
            Axis.exact("y (m)", (bottom + top) / 2 - half, (bottom + top) / 2 + half))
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
