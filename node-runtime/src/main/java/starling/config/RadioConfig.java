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
import starling.node.ReadingCodec;
import starling.node.Schedule;
import starling.node.SensorPlan;
import starling.radio.Link;
import starling.radio.frame.Frame;
import starling.radio.udp.Discovery;
import starling.radio.udp.UdpLink;
import starling.settings.Section;

/**
 * The [radio] table, and each node's address.
 *
 * @param hops how many links a reading may cross
 * @param batch how many steps' readings go into one frame
 * @param addresses by node id, unresolved
 */
public record RadioConfig(int hops, int batch, Map<Integer, InetSocketAddress> addresses) {
  private static final int MAX_HOPS = 32;
  private static final int MAX_BATCH = 120;
  private static final Pattern ADDRESS =
      Pattern.compile("(?:\\[([0-9A-Za-z:.%]+)]|([A-Za-z0-9._-]+)):(\\d{1,5})");

  static RadioConfig read(Section table, List<Section> nodeTables, List<NodeConfig> nodes) {
    table.choice("type", "udp", List.of("udp"));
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
        }
        addresses.put(nodes.get(i).id(), address);
      } else if (node.hasText("address")) {
        node.problem("address", "must be host:port, such as \"pi-3.local:7401\" or \"[::1]:7401\"");
      }
    }
    return new RadioConfig(
        table.integer("hops", 1, 1, MAX_HOPS),
        table.integer("batch", 1, 1, MAX_BATCH),
        Map.copyOf(addresses));
  }

  /** Whether frames are dear, so that optional rounds default to none. */
  public boolean slow() {
    return false;
  }

  /** The longest frame that the radio carries. */
  public int maxFrameBytes() {
    return UdpLink.MAX_FRAME_BYTES;
  }

  /** The timing of a step of so many phases. */
  public Schedule schedule(long periodNanos, int phases) {
    return Schedule.prompt(periodNanos, phases, hops);
  }

  /** Records a problem for whatever the radio cannot carry. */
  void check(Network network, Section root) {
    int room = maxFrameBytes() - Frame.OVERHEAD_BYTES;
    int roundBytes = Byte.BYTES + network.estimator().payloadBytes();
    if (roundBytes > room) {
      root.table("estimator")
          .problem(
              "type",
              "a round of %s takes %d bytes, and a frame has room for %d; use fewer states, or ufir with rounds = 0"
                  .formatted(network.estimatorName(), roundBytes, room));
    }
    ReadingCodec codec = new ReadingCodec(network.subject().axes().size(), hops);
    for (NodeConfig node : network.nodes()) {
      for (SensorPlan sensor : node.sensors()) {
        int bytes = codec.bytes(sensor.axes().length, sensor.spec().varying(), hops > 1, true);
        if (bytes > room) {
          root.table("radio")
              .problem(
                  "type",
                  "a reading of node %d takes %d bytes, and a frame has room for %d"
                      .formatted(node.id(), bytes, room));
        }
      }
    }
  }

  /**
   * Opens a node's link.
   *
   * @param emulate whether to keep all traffic on loopback, whatever the addresses
   */
  public Link open(Network network, int id, boolean emulate) throws IOException {
    List<Integer> linked = network.topology().linked(id);
    if (emulate) {
      return UdpLink.listed(
          loopback(network, id), linked.stream().map(peer -> loopback(network, peer)).toList());
    }
    InetSocketAddress own = addresses.get(id);
    List<InetSocketAddress> peers =
        linked.stream().filter(addresses::containsKey).map(addresses::get).toList();
    if (own != null && peers.size() == linked.size()) {
      return UdpLink.listed(own, peers);
    }
    Discovery discovery = Discovery.everywhere(linked.size(), network.periodNanos() * batch);
    return UdpLink.discovering(own == null ? 0 : own.getPort(), discovery, peers);
  }

  /** The node's own port if every node has a different one; else one by its place in the file. */
  private InetSocketAddress loopback(Network network, int id) {
    Set<Integer> ports =
        Set.copyOf(addresses.values().stream().map(InetSocketAddress::getPort).toList());
    InetSocketAddress own = addresses.get(id);
    int port =
        own != null && ports.size() == network.nodes().size()
            ? own.getPort()
            : Discovery.DEFAULT_PORT + 1 + network.topology().indexOf(id);
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
