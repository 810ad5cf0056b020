package starling.radio.udp;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the discovery groups joined on whatever interfaces there are. {@link #scan} runs on a
 * thread of its own and publishes what it found as one immutable {@link Membership}.
 */
final class MulticastGroups {
  /** 239.255.83.76, in the range for local use. */
  private static final byte[] IPV4 = {(byte) 239, (byte) 255, 83, 76};

  /** ff12::5354:4c47, link-local and not permanently assigned. */
  private static final byte[] IPV6 = {
    (byte) 0xff, 0x12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x53, 0x54, 0x4c, 0x47
  };

  /**
   * A group on one interface.
   *
   * @param via the interface to choose before sending; null for IPv6, whose address names it
   */
  record Route(Destination group, @Nullable NetworkInterface via) {}

  /** The socket that hears the groups, and the ways to send to them. */
  record Membership(@Nullable DatagramChannel listener, Route[] routes, String problem) {}

  private final PeerDiscovery settings;
  private final Selector selector;
  private volatile Membership membership = new Membership(null, new Route[0], "");
  private String joined = "";
  private boolean incomplete = true;
  private int scansSinceJoin;
  private boolean closed;

  MulticastGroups(PeerDiscovery settings, Selector selector) {
    this.settings = settings;
    this.selector = selector;
  }

  Membership membership() {
    return membership;
  }

  /** Joins afresh if the interfaces have changed, and now and then after a join that failed. */
  synchronized void scan() {
    if (closed) {
      return;
    }
    List<NetworkInterface> usable = usableInterfaces();
    String found = describe(usable);
    boolean retry = incomplete && scansSinceJoin++ % 30 == 0;
    if (found.equals(joined) && !retry) {
      return;
    }
    joined = found;
    scansSinceJoin = 1;
    incomplete = false;
    // A new socket each time: the JDK cannot leave a group on an interface that has gone.
    publish(join(usable));
  }

  synchronized void close() {
    closed = true;
    publish(new Membership(null, new Route[0], ""));
  }

  private void publish(Membership next) {
    DatagramChannel old = membership.listener();
    membership = next;
    UdpLink.closeQuietly(old);
    selector.wakeup();
  }

  private Membership join(List<NetworkInterface> usable) {
    DatagramChannel listener = null;
    try {
      listener = DatagramChannel.open();
      listener.setOption(StandardSocketOptions.SO_REUSEADDR, true);
      listener.bind(new InetSocketAddress(settings.port())).configureBlocking(false);
      listener.register(selector, SelectionKey.OP_READ);
    } catch (IOException e) {
      UdpLink.closeQuietly(listener);
      incomplete = true;
      String problem =
          "cannot listen for peers on UDP port %d (%s); free it or set radio.discovery_port"
              .formatted(settings.port(), e.getMessage());
      return new Membership(null, new Route[0], problem.intern());
    }
    List<Route> routes = new ArrayList<>();
    for (NetworkInterface each : usable) {
      if (settings.ipv4() && has(each, Inet4Address.class)) {
        join(listener, each, IPV4, routes);
      }
      if (settings.ipv6() && has(each, Inet6Address.class) && !isLoopback(each)) {
        join(listener, each, IPV6, routes);
      }
    }
    boolean networked = !routes.isEmpty() && !isLoopback(usable.get(0));
    return new Membership(listener, routes.toArray(Route[]::new), networked ? "" : noNetwork());
  }

  private void join(DatagramChannel listener, NetworkInterface via, byte[] group, List<Route> out) {
    try {
      listener.join(InetAddress.getByAddress(group), via);
      boolean ipv4 = group.length == IPV4.length;
      InetAddress target =
          ipv4
              ? InetAddress.getByAddress(group)
              : Inet6Address.getByAddress(null, group, via.getIndex());
      Destination destination = new Destination(new InetSocketAddress(target, settings.port()));
      out.add(new Route(destination, ipv4 ? via : null));
    } catch (IOException | IllegalArgumentException e) {
      incomplete = true;
    }
  }

  private String noNetwork() {
    String which =
        settings.interfaces().isEmpty()
            ? "no network interface"
            : "none of radio.interfaces " + settings.interfaces();
    return (which + " is up with an address; running alone until one is").intern();
  }

  /** Loopback serves only when nothing else does, so that nodes on one host still meet. */
  private List<NetworkInterface> usableInterfaces() {
    List<NetworkInterface> all;
    try {
      all =
          NetworkInterface.networkInterfaces()
              .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
              .toList();
    } catch (SocketException e) {
      // This is how the JDK says that no interface has an address.
      return List.of();
    }
    List<NetworkInterface> usable = all.stream().filter(this::canMulticast).toList();
    return usable.isEmpty() ? all.stream().filter(MulticastGroups::isLoopback).toList() : usable;
  }

  private boolean canMulticast(NetworkInterface candidate) {
    List<String> wanted = settings.interfaces();
    try {
      return (wanted.isEmpty() || wanted.contains(candidate.getName()))
          && candidate.isUp()
          && candidate.supportsMulticast()
          && !candidate.isLoopback();
    } catch (SocketException e) {
      // It went away since it was listed.
      return false;
    }
  }

  private static boolean isLoopback(NetworkInterface candidate) {
    return candidate.inetAddresses().anyMatch(InetAddress::isLoopbackAddress);
  }

  private static boolean has(NetworkInterface candidate, Class<? extends InetAddress> version) {
    return candidate.inetAddresses().anyMatch(version::isInstance);
  }

  private static String describe(List<NetworkInterface> interfaces) {
    StringBuilder text = new StringBuilder();
    for (NetworkInterface each : interfaces) {
      text.append(each.getIndex());
      text.append(each.inetAddresses().map(InetAddress::getHostAddress).sorted().toList());
    }
    return text.toString();
  }
}
