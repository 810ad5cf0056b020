package starling.radio.udp;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import starling.radio.Link;
import starling.radio.LinkCounter;

/**
 * One frame per datagram, over IPv4 or IPv6. It opens and runs without a network. Name lookups and
 * interface scans block, so they run on daemon threads that {@link #close} stops.
 *
 * <p>This class allocates nothing once open, but the JDK makes an address object whenever a
 * datagram's sender differs from the one before, and an exception when a send fails.
 */
public final class UdpLink implements Link {
  /** Fits the smallest IPv6 MTU, so that no frame is ever fragmented. */
  public static final int MAX_FRAME_BYTES = 1200;

  private static final long MILLISECOND = 1_000_000;
  private static final int COPIES_SKIPPED_AT_ONCE = 64;
  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;

  private final long[] counts = new long[LinkCounter.values().length];
  private final ByteBuffer incoming = ByteBuffer.allocateDirect(MAX_FRAME_BYTES);
  private final ByteBuffer outgoing = ByteBuffer.allocateDirect(MAX_FRAME_BYTES);
  private final ScheduledExecutorService background =
      Executors.newScheduledThreadPool(2, UdpLink::daemon);
  private final DatagramChannel channel;
  private final Selector selector;
  private final ListedPeer[] listed;
  private final @Nullable DiscoverySender discoverySender;
  private @Nullable InetSocketAddress source;
  private boolean groupsFirst;

  private UdpLink(
      InetSocketAddress local, List<InetSocketAddress> peers, @Nullable PeerDiscovery discovery)
      throws IOException {
    channel = bind(local);
    selector = Selector.open();
    channel.register(selector, SelectionKey.OP_READ);
    listed = new ListedPeer[peers.size()];
    for (int i = 0; i < listed.length; i++) {
      listed[i] = new ListedPeer(peers.get(i), bind(new InetSocketAddress(local.getAddress(), 0)));
      if (listed[i].needsResolving()) {
        repeat(listed[i]::resolve, 0, 5000);
      }
    }
    if (discovery == null) {
      discoverySender = null;
    } else {
      MulticastGroups groups = new MulticastGroups(discovery, selector);
      groups.scan();
      repeat(groups::scan, 1000, 1000);
      discoverySender = new DiscoverySender(discovery, groups, counts);
    }
  }

  /**
   * A link to fixed peers.
   *
   * @param own the port to listen on. A loopback address or "localhost" listens on loopback only;
   *     anything else listens on every interface, so that the address may come late or change.
   * @param peers addresses, or unresolved names, which are looked up again every few seconds
   * @throws IOException if the port is taken
   */
  public static UdpLink listed(InetSocketAddress own, List<InetSocketAddress> peers)
      throws IOException {
    return new UdpLink(localAddress(own), peers, null);
  }

  /**
   * A link that finds its peers by multicast and then sends to each directly.
   *
   * @param ownPort the port to listen on; 0 for any, which lets several nodes share a host
   * @param peers listed peers, which are sent to whether or not they are found
   * @throws IOException if the port is taken
   */
  public static UdpLink discovering(
      int ownPort, PeerDiscovery discovery, List<InetSocketAddress> peers) throws IOException {
    return new UdpLink(new InetSocketAddress(ownPort), peers, discovery);
  }

  /** The port that this link listens on. */
  public int port() {
    return channel.socket().getLocalPort();
  }

  @Override
  public int maxFrameBytes() {
    return MAX_FRAME_BYTES;
  }

  @Override
  public int receive(long nowNanos, byte[] frame) {
    if (discoverySender == null) {
      return read(channel, frame);
    }
    for (int skipped = 0; skipped < COPIES_SKIPPED_AT_ONCE; skipped++) {
      // The sockets take turns, so that a flood on one does not shut out the other.
      groupsFirst = !groupsFirst;
      int length = read(groupsFirst ? discoverySender.listener() : channel, frame);
      if (length < 0) {
        length = read(groupsFirst ? channel : discoverySender.listener(), frame);
      }
      if (length < 0 || !discoverySender.isCopy(frame, length)) {
        return length;
      }
      counts[LinkCounter.COPIES.ordinal()]++;
    }
    return -1;
  }

  @Override
  public void heard(long nowNanos, int sender, long senderNetworkNanos, boolean fresh) {
    if (discoverySender != null && source != null) {
      discoverySender.heard(nowNanos, sender, source, fresh);
    }
  }

  @Override
  public void send(long nowNanos, byte[] frame, int length) {
    outgoing.clear().put(frame, 0, length).flip();
    for (ListedPeer peer : listed) {
      if (!peer.send(nowNanos, channel, outgoing)) {
        counts[LinkCounter.SEND_ERRORS.ordinal()]++;
      }
    }
    if (discoverySender != null) {
      discoverySender.remember(frame, length);
      discoverySender.send(nowNanos, channel, outgoing, listed);
    }
  }

  /** A selector counts in milliseconds, so this returns early and the next call parks the rest. */
  @Override
  public void await(long nanos) {
    try {
      if (nanos >= MILLISECOND) {
        selector.select(key -> {}, nanos / MILLISECOND);
      } else if (selector.selectNow(key -> {}) == 0) {
        LockSupport.parkNanos(nanos);
      }
    } catch (IOException | ClosedSelectorException e) {
      LockSupport.parkNanos(Math.min(nanos, MILLISECOND));
    }
  }

  @Override
  public String problem() {
    String problem = discoverySender == null ? "" : discoverySender.problem();
    for (int i = 0; i < listed.length && problem.isEmpty(); i++) {
      problem = listed[i].problem();
    }
    return problem;
  }

  @Override
  public long count(LinkCounter counter) {
    return counts[counter.ordinal()];
  }

  @Override
  public void close() {
    background.shutdownNow();
    if (discoverySender != null) {
      discoverySender.close();
    }
    closeQuietly(selector);
    closeQuietly(channel);
    for (ListedPeer peer : listed) {
      closeQuietly(peer::close);
    }
  }

  private int read(@Nullable DatagramChannel from, byte[] frame) {
    try {
      if (from != null && from.receive(incoming.clear()) instanceof InetSocketAddress sender) {
        source = sender;
        int length = Math.min(incoming.position(), frame.length);
        incoming.get(0, frame, 0, length);
        return length;
      }
    } catch (IOException e) {
      counts[LinkCounter.RECEIVE_ERRORS.ordinal()]++;
    }
    return -1;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The tasks report through problem().
  private void repeat(Runnable task, long firstMillis, long everyMillis) {
    background.scheduleWithFixedDelay(task, firstMillis, everyMillis, TimeUnit.MILLISECONDS);
  }

  /** Debian resolves a host's own name to 127.0.1.1, so only a literal counts as loopback. */
  private static InetSocketAddress localAddress(InetSocketAddress own) {
    String host = own.getHostString();
    if (host.equalsIgnoreCase("localhost")) {
      return new InetSocketAddress(InetAddress.getLoopbackAddress(), own.getPort());
    }
    if (host.contains(":") || host.matches("127(\\.[0-9]{1,3}){3}")) {
      InetSocketAddress literal = new InetSocketAddress(host, own.getPort());
      if (!literal.isUnresolved() && literal.getAddress().isLoopbackAddress()) {
        return literal;
      }
    }
    return new InetSocketAddress(own.getPort());
  }

  private static DatagramChannel bind(InetSocketAddress local) throws IOException {
    DatagramChannel opened = DatagramChannel.open();
    try {
      opened.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
      opened.bind(local).configureBlocking(false);
      return opened;
    } catch (IOException e) {
      closeQuietly(opened);
      throw new IOException(
          "cannot listen on UDP port %d (%s); stop the program that has it, which may be this node"
                  .formatted(local.getPort(), e.getMessage())
              + " already running, or give the node another port",
          e);
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "starling-udp");
    thread.setDaemon(true);
    return thread;
  }

  static void closeQuietly(@Nullable Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException e) {
      // A datagram socket holds nothing that a failed close could lose.
    }
  }
}
