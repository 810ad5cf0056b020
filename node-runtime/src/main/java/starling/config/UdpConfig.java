package starling.config;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.radio.Link;
import starling.radio.udp.PeerDiscovery;
import starling.radio.udp.UdpLink;
import starling.settings.Section;

/**
 * The nodes' addresses, and how those without one are found.
 *
 * @param addresses by node id, unresolved
 * @param interfaces the interfaces on which to look for peers; empty for all
 */
public record UdpConfig(
    Map<Integer, InetSocketAddress> addresses,
    int discoveryPort,
    List<String> interfaces,
    boolean ipv4,
    boolean ipv6) {
  static final List<String> KEYS = List.of("discovery_port", "interfaces", "ip");

  /** Leaves room above it for the loopback ports of an emulated network. */
  private static final int MAX_DISCOVERY_PORT = 65_535 - NodeReader.MAX_NODES;

  private static final Pattern ADDRESS =
      Pattern.compile("(?:\\[([0-9A-Za-z:.%]+)]|([A-Za-z0-9._-]+)):(\\d{1,5})");

  static UdpConfig read(Section table, List<Section> nodeTables, List<NodeConfig> nodes) {
    int discoveryPort =
        table.integer("discovery_port", PeerDiscovery.DEFAULT_PORT, 1, MAX_DISCOVERY_PORT);
    boolean discovers = !nodeTables.stream().allMatch(node -> node.has("address"));
    Map<Integer, InetSocketAddress> addresses = new HashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      Section node = nodeTables.get(i);
      Matcher parts = ADDRESS.matcher(node.text("address", ""));
      int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
      if (port >= 1 && port <= 65_535) {
        String host = parts.group(parts.group(1) != null ? 1 : 2);
        InetSocketAddress address = InetSocketAddress.createUnresolved(host, port);
        if (addresses.containsValue(address)) {
          node.problem("address", "is used twice; each node needs its own host or port");
        } else if (discovers && port == discoveryPort) {
          node.problem("address", "has the port of radio.discovery_port; change one of them");
        }
        addresses.put(nodes.get(i).id(), address);
      } else if (node.hasText("address")) {
        node.problem("address", "must be host:port, such as \"pi-3.local:7401\" or \"[::1]:7401\"");
      }
    }
    String ip = table.choice("ip", "both", List.of("both", "ipv4", "ipv6"));
    return new UdpConfig(
        Map.copyOf(addresses),
        discoveryPort,
        table.texts("interfaces"),
        !ip.equals("ipv6"),
        !ip.equals("ipv4"));
  }

  Link open(Network network, int id) throws IOException {
    List<Integer> linked = network.topology().linked(id);
    InetSocketAddress own = addresses.get(id);
    List<InetSocketAddress> peers =
        linked.stream().filter(addresses::containsKey).map(addresses::get).toList();
    if (own != null && peers.size() == linked.size()) {
      return UdpLink.listed(own, peers);
    }
    NodeConfig node = network.node(id);
    Set<Integer> known = Set.copyOf(linked);
    PeerDiscovery discovery =
        new PeerDiscovery(
            discoveryPort,
            interfaces,
            ipv4,
            ipv6,
            linked.size(),
            other -> node.listensTo(other) || known.contains(other),
            network.periodNanos() * network.radio().batch());
    return UdpLink.discovering(own == null ? 0 : own.getPort(), discovery, peers);
  }

  Link openLoopback(Network network, int id) throws IOException {
    boolean ownPorts =
        addresses.values().stream().map(InetSocketAddress::getPort).distinct().count()
            == network.nodes().size();
    return UdpLink.listed(
        loopback(network, id, ownPorts),
        network.topology().linked(id).stream()
            .map(peer -> loopback(network, peer, ownPorts))
            .toList());
  }

  /** The node's own port if every node has a different one; else one by its place in the file. */
  private InetSocketAddress loopback(Network network, int id, boolean ownPorts) {
    InetSocketAddress own = addresses.get(id);
    int port =
        own != null && ownPorts
            ? own.getPort()
            : discoveryPort + 1 + network.topology().indexOf(id);
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
