package starling.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import starling.config.Network;
import starling.settings.Section;

/**
 * One way to score a run: the root of the mean squared length of an error.
 *
 * @param nodes by place in the file, whether they count
 * @param perStep whether the root is taken at each step, and these are then averaged
 */
record Figure(
    String name, Quantity of, List<Span> steps, boolean[] nodes, Sight sight, boolean perStep) {
  /** Whose error it is. */
  enum Quantity {
    AXES,
    RATES,
    STATE,
    BIAS,
    INPUT
  }

  /** Which nodes count, by whether the truth is within their sensing range. */
  enum Sight {
    ANY,
    SENSING,
    BLIND
  }

  /** The scenario's figures; if it states none, the axes' error once the filters have settled. */
  static List<Figure> readAll(Section simulation, Network network, int steps, boolean hasState) {
    int from =
        simulation.integer("score_from", Math.min(30, steps / 4), 0, SimulatedWorld.MAX_STEPS);
    // A run cut short on the command line is still scored, over its last half.
    Span settled = new Span(from < steps ? from : steps / 2, steps, 0);
    List<Section> tables = simulation.tables("figure");
    return (tables.isEmpty() ? Stream.of(simulation.detached("figure")) : tables.stream())
        .map(table -> read(table, network, settled, hasState))
        .toList();
  }

  private static Figure read(Section table, Network network, Span settled, boolean hasState) {
    Quantity of = table.choice("of", Quantity.values());
    if (of == Quantity.STATE && !hasState) {
      table.problem("of", "needs a truth of type \"model\"");
    }
    double[][] pairs = table.matrix("steps");
    if (Arrays.stream(pairs).anyMatch(pair -> pair.length != 2 || pair[0] > pair[1])) {
      table.problem("steps", "must list first and last steps, such as [[100, 199], [300, 399]]");
      pairs = new double[0][];
    }
    List<Span> spans =
        Arrays.stream(pairs).map(p -> new Span((long) p[0], (long) p[1], 0)).toList();
    return new Figure(
        table.text("name", "rmse"),
        of,
        spans.isEmpty() ? List.of(settled) : spans,
        NodeLists.read(table, network),
        table.choice("sight", Sight.values()),
        table.flag("per_step", false));
  }

  boolean covers(long step) {
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i).covers(step)) {
        return true;
      }
    }
    return false;
  }
}
