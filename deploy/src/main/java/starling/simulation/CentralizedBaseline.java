package starling.simulation;

import java.util.List;
import starling.config.Network;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.node.ExpectedPeers;
import starling.node.LocalPlan;
import starling.node.NodePlan;
import starling.settings.Section;

/** The centralized baseline: the first node hears every reading, over perfect links. */
final class CentralizedBaseline {
  private CentralizedBaseline() {}

  /** Rewrites a network file's links and radio. */
  static void gather(Section root) {
    List<Section> nodes = root.tables("node");
    if (nodes.size() > FileLimits.NEIGHBOURS) {
      throw new BadInputException(
          "a centralized baseline takes up to "
              + FileLimits.NEIGHBOURS
              + " nodes, and there are "
              + nodes.size());
    }
    root.remove("radio");
    for (Section node : nodes) {
      node.put("neighbours", List.of());
      node.remove("radio");
    }
    if (!nodes.isEmpty()) {
      nodes.get(0).put("neighbours", nodes.stream().map(NodeLayout::idOf).toList());
    }
  }

  static void check(Network network) {
    if (!network.estimator().sharesReadings() || network.estimator().rounds() > 0) {
      throw new BadInputException(
          "a centralized baseline needs an estimator that only shares readings, such as micro-kf;"
              + " %s does not".formatted(network.estimatorName()));
    }
  }

  /** The plan of any other node. */
  static NodePlan withoutEstimator(NodePlan plan) {
    return new NodePlan(
        plan.nodeSpec(),
        plan.subject(),
        new NullEstimator(),
        false,
        plan.fingerprint(),
        plan.schedule(),
        plan.neighbours(),
        plan.hops(),
        plan.batch(),
        plan.roster(),
        plan.sensors(),
        ExpectedPeers.NOBODY,
        List.of(),
        LocalPlan.NONE);
  }
}
