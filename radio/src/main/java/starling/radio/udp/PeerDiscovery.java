package starling.radio.udp;

import java.util.List;
import java.util.function.IntPredicate;

/**
 * How a node finds peers that have no listed address.
 *
 * @param port the UDP port of the multicast groups, the same at every node
 * @param interfaces the names of the interfaces to use; empty for all that can multicast
 * @param ipv4 whether to use the IPv4 group
 * @param ipv6 whether to use the IPv6 group
 * @param peers how many other nodes this one should find, which sizes the address table
 * @param wanted the ids of the nodes whose greetings deserve an answer
 * @param frameIntervalNanos the longest usual time between two frames of one node
 */
public record PeerDiscovery(
    int port,
    List<String> interfaces,
    boolean ipv4,
    boolean ipv6,
    int peers,
    IntPredicate wanted,
    long frameIntervalNanos) {
  /** The port used unless another is given. */
  public static final int DEFAULT_PORT = 7400;

  /** Checks the settings. */
  public PeerDiscovery {
    if (port < 1 || port > 65_535 || peers < 0 || frameIntervalNanos <= 0 || !(ipv4 || ipv6)) {
      throw new IllegalArgumentException(
          "discovery needs a port from 1 to 65535, a positive frame interval, and IPv4 or IPv6");
    }
    interfaces = List.copyOf(interfaces);
  }
}
