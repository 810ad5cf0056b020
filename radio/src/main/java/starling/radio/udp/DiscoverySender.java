package starling.radio.udp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import starling.radio.LinkCounter;
import starling.radio.udp.Destination.Outcome;
import starling.radio.udp.MulticastGroups.Membership;
import starling.radio.udp.MulticastGroups.Route;

/**
 * The discovering half of a link. It has no messages of its own: it decides which of the node's
 * frames also go to the multicast groups, and learns addresses from the frames that come back.
 */
final class DiscoverySender {
  /** How long every frame is multicast after a stranger is heard or an interface changes. */
  private static final long SEARCH_NANOS = 3_000_000_000L;

  private static final long BEACON_NANOS = 30_000_000_000L;

  private final MulticastGroups groups;
  private final PeerTable table;
  private final int expectedPeers;
  private final IntPredicate wanted;
  private final long searchNanos;
  private final long[] counts;

  // Apart, and filled with tagged frames only, so that junk cannot push anything out.
  private final RecentFrames sent = new RecentFrames(256);
  private final RecentFrames accepted = new RecentFrames(256);

  private @Nullable Membership membership;
  private @Nullable NetworkInterface chosen;
  private long searchStartNanos;
  private long multicastNanos;
  private long lastFingerprint;

  DiscoverySender(PeerDiscovery settings, MulticastGroups groups, long[] counts) {
    this.groups = groups;
    this.counts = counts;
    expectedPeers = settings.peers();
    wanted = settings.wanted();
    searchNanos = Math.max(SEARCH_NANOS, 2 * settings.frameIntervalNanos());
    // The spare rows are for nodes added to the file since this one read it.
    table = new PeerTable(expectedPeers + 8, settings.frameIntervalNanos(), counts);
  }

  @Nullable DatagramChannel listener() {
    return groups.membership().listener();
  }

  String problem() {
    return groups.membership().problem();
  }

  /** Whether a frame that has just arrived is this node's own, or was accepted a moment ago. */
  boolean isCopy(byte[] frame, int length) {
    lastFingerprint = RecentFrames.fingerprint(frame, length);
    return sent.contains(lastFingerprint) || accepted.contains(lastFingerprint);
  }

  void heard(long nowNanos, int sender, InetSocketAddress source, boolean fresh) {
    accepted.add(lastFingerprint);
    if (fresh) {
      table.learn(nowNanos, sender, source);
    } else if (wanted.test(sender)) {
      // Perhaps a replay, so its address is not believed; the answer goes by multicast instead.
      searchStartNanos = nowNanos;
    }
  }

  void remember(byte[] frame, int length) {
    sent.add(RecentFrames.fingerprint(frame, length));
  }

  @SuppressWarnings("ReferenceEquality") // A new object is the sign of a change.
  void send(long nowNanos, DatagramChannel channel, ByteBuffer datagram, ListedPeer[] listed) {
    Membership current = groups.membership();
    if (current != membership) {
      counts[LinkCounter.INTERFACE_CHANGES.ordinal()] += membership == null ? 0 : 1;
      membership = current;
      searchStartNanos = nowNanos;
    }
    int lively = table.sweep(nowNanos);
    table.send(nowNanos, channel, datagram, listed);
    // A peer that is not heard may still be listening: one with no working sensor has nothing to
    // say.
    if (lively < expectedPeers
        || nowNanos - searchStartNanos < searchNanos
        || nowNanos - multicastNanos >= BEACON_NANOS) {
      multicastNanos = nowNanos;
      counts[LinkCounter.MULTICAST_FRAMES.ordinal()]++;
      for (Route route : current.routes()) {
        if (!choose(nowNanos, channel, route)
            || route.group().send(nowNanos, channel, datagram) != Outcome.SENT) {
          counts[LinkCounter.SEND_ERRORS.ordinal()]++;
        }
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // Each scan makes new objects, which must be set anew.
  private boolean choose(long nowNanos, DatagramChannel channel, Route route) {
    NetworkInterface via = route.via();
    if (via == null || via == chosen) {
      return true;
    }
    if (!route.group().ready(nowNanos)) {
      return false;
    }
    try {
      chosen = null;
      channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, via);
      chosen = via;
      return true;
    } catch (IOException e) {
      route.group().failed(nowNanos);
      return false;
    }
  }

  void close() {
    groups.close();
  }
}
