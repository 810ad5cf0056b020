package starling.hardware;

import starling.config.Network;
import starling.sensor.emulation.World;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/** Wires emulated chips to the nodes of a network on simulated time. */
final class EmulatedNetwork {
  static final World WORLD = World.plausible(nowNanos -> nowNanos);

  private EmulatedNetwork() {}

  /** The hosts, with none booted yet. */
  static VirtualNetwork of(Network network) {
    VirtualNetwork nodes = new VirtualNetwork(network, 1);
    for (VirtualHost host : nodes.hosts()) {
      host.plan().sensors().forEach(sensor -> sensor.setup().emulate(host.chips(), WORLD));
    }
    return nodes;
  }
}
