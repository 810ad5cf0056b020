package starling.node;

import java.util.List;
import starling.fusion.SensorSpec;

/**
 * Whom a node should hear, by the network file.
 *
 * @param neighbours in rising order of id
 * @param sensors of other nodes, whose readings should reach its estimator
 */
public record ExpectedPeers(List<Neighbour> neighbours, List<SensorSpec> sensors) {
  /** For a node that stands outside the network. */
  public static final ExpectedPeers NOBODY = new ExpectedPeers(List.of(), List.of());

  /**
   * A node of the file that this one listens to.
   *
   * @param inRange false if the file leaves open whether it is heard directly or only by a relay
   * @param talks whether it has readings or rounds to send at each step
   */
  public record Neighbour(int id, boolean inRange, boolean talks) {}
}
