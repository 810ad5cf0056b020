package starling.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import starling.filter.Model;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.node.SensorPlan;
import starling.settings.Section;
import starling.settings.Values;

/** Checks that the sensors determine the state, and that what they read can reach every node. */
final class Coverage {
  private static final int MOST_NAMED = 12;

  private Coverage() {}

  static void check(Network network, Section root) {
    List<Integer> ids = network.nodes().stream().map(NodeConfig::id).toList();
    List<String> unseen = unseenAxes(network, ids);
    if (!unseen.isEmpty()) {
      root.table("model")
          .problem(
              "axes",
              "the state is not observable: no sensor measures "
                  + String.join(", ", unseen)
                  + "; add one, or remove the axis");
      return;
    }
    List<Set<Integer>> groups = network.topology().groups();
    List<Section> tables = root.tables("node");
    for (int i = 1; i < groups.size(); i++) {
      Set<Integer> group = groups.get(i);
      tables
          .get(network.topology().indexOf(group.iterator().next()))
          .warn(
              "neighbours",
              "the network is not connected: no frame passes between %s and %s"
                  .formatted(name(group), name(groups.get(0))));
    }
    if (network.estimator().rounds() > 0 || !network.estimator().sharesReadings()) {
      groups.forEach(group -> checkReach(network, tables, group.iterator().next(), group));
    } else {
      int hops = network.radio().hops();
      ids.forEach(id -> checkReach(network, tables, id, network.topology().within(id, hops)));
    }
  }

  private static void checkReach(Network network, List<Section> tables, int id, Set<Integer> from) {
    List<String> unseen = unseenAxes(network, from);
    if (!unseen.isEmpty()) {
      tables
          .get(network.topology().indexOf(id))
          .warn(
              "id",
              "this node will have no estimate of %s, as no reading of it gets there; add a sensor or a neighbour, or raise radio.hops"
                  .formatted(String.join(", ", unseen)));
    }
  }

  /** The axes that some nodes' sensors neither measure nor, through the model, determine. */
  private static List<String> unseenAxes(Network network, Collection<Integer> ids) {
    Model model = network.subject().model();
    int n = model.states();
    int measured = 0;
    List<double[]> rows = new ArrayList<>();
    for (int id : ids) {
      for (SensorPlan sensor : network.node(id).sensors()) {
        double[] own = sensor.spec().rows();
        measured |= own.length == 0 ? sensor.spec().axes() : 0;
        // Whether ranges and bearings are enough depends on where they are taken, and is checked
        // apart.
        measured |= sensor.spec().isPartial() ? -1 : 0;
        for (int at = 0; at < own.length; at += n) {
          rows.add(Arrays.copyOfRange(own, at, at + n));
        }
      }
    }
    List<String> unseen = new ArrayList<>();
    for (int axis = 0; axis < model.axes(); axis++) {
      if ((measured >> axis & 1) == 0) {
        unseen.add(Values.quote(network.subject().axes().get(axis)));
      } else {
        rows.add(new double[n]);
        model.row(axis, 0, rows.get(rows.size() - 1));
      }
    }
    return unseen.isEmpty() || observable(model, rows) ? List.of() : unseen;
  }

  private static boolean observable(Model model, List<double[]> rows) {
    int n = model.states();
    double[] f = model.transition();
    double[] gramian = new double[n * n];
    double[] next = new double[n];
    for (double[] row : rows) {
      // n steps decide it in exact arithmetic; a slow model needs more to rise above rounding.
      for (int step = 0; step < 64 * n && Matrices.dot(row, row, n) < 1e100; step++) {
        Matrices.addOuter(gramian, 1, row, n);
        Matrices.multiply(row, f, next, 1, n, n);
        System.arraycopy(next, 0, row, 0, n);
      }
    }
    return new Cholesky(n).factor(gramian, n);
  }

  private static String name(Set<Integer> group) {
    List<String> ids = group.stream().limit(MOST_NAMED).map(String::valueOf).toList();
    return (ids.size() == 1 ? "node " : "nodes ")
        + String.join(", ", ids)
        + (group.size() > MOST_NAMED ? " ..." : "");
  }
}
