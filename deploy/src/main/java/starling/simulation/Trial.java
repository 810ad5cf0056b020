package starling.simulation;

import starling.config.Network;

/**
 * One estimator in one world.
 *
 * @param network as the nodes believe it to be
 * @param centralized whether the first node alone estimates, from every reading
 */
record Trial(
    String label, String caseName, SimulatedWorld world, Network network, boolean centralized) {
  long runsThatFit() {
    return network.copiesThatFit(centralized ? network.nodes().subList(0, 1) : network.nodes());
  }
}
