package starling.radio.udp;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import starling.radio.LinkCounter;
import starling.radio.udp.Destination.Outcome;

/** Addresses learned from fresh frames, by node id. When it is full, newcomers are refused. */
final class PeerTable {
  private final int[] ids;
  private final long[] heardNanos;
  private final Destination[] destinations;
  private final long quietNanos;
  private final long expiryNanos;
  private final long[] counts;

  PeerTable(int capacity, long frameIntervalNanos, long[] counts) {
    ids = new int[capacity];
    heardNanos = new long[capacity];
    destinations = new Destination[capacity];
    for (int i = 0; i < capacity; i++) {
      destinations[i] = new Destination(null);
    }
    quietNanos = Math.max(3 * frameIntervalNanos, 1_000_000_000L);
    // At high rates this is well before the kernel's ARP entry goes stale and starts to queue.
    expiryNanos = Math.max(10 * frameIntervalNanos, 10_000_000_000L);
    this.counts = counts;
  }

  /** Notes that a fresh frame of node {@code id} came from {@code source}. */
  void learn(long nowNanos, int id, InetSocketAddress source) {
    int row = rowFor(id);
    if (row < 0) {
      counts[LinkCounter.PEERS_REFUSED.ordinal()]++;
      return;
    }
    InetSocketAddress known = destinations[row].address();
    if (!source.equals(known)) {
      // A peer with both IP versions is heard on either; stay with one for as long as it works.
      if (known != null && !sameVersion(known, source) && !quiet(nowNanos, row)) {
        return;
      }
      ids[row] = id;
      destinations[row].moveTo(source);
      counts[LinkCounter.PEERS_LEARNED.ordinal()]++;
    }
    heardNanos[row] = nowNanos;
  }

  /** Forgets peers that have long been silent, and returns how many were heard lately. */
  int sweep(long nowNanos) {
    int lively = 0;
    for (int row = 0; row < ids.length; row++) {
      if (destinations[row].address() == null) {
        continue;
      }
      if (nowNanos - heardNanos[row] > expiryNanos) {
        destinations[row].moveTo(null);
        counts[LinkCounter.PEERS_EXPIRED.ordinal()]++;
      } else if (!quiet(nowNanos, row)) {
        lively++;
      }
    }
    return lively;
  }

  /** Sends to every learned peer that is not among {@code listed}. */
  void send(long nowNanos, DatagramChannel channel, ByteBuffer datagram, ListedPeer[] listed) {
    for (Destination destination : destinations) {
      InetSocketAddress address = destination.address();
      if (address != null
          && !isListed(address, listed)
          && destination.send(nowNanos, channel, datagram) != Outcome.SENT) {
        counts[LinkCounter.SEND_ERRORS.ordinal()]++;
      }
    }
  }

  private int rowFor(int id) {
    int free = -1;
    for (int row = 0; row < ids.length; row++) {
      if (destinations[row].address() == null) {
        free = row;
      } else if (ids[row] == id) {
        return row;
      }
    }
    return free;
  }

  private boolean quiet(long nowNanos, int row) {
    return nowNanos - heardNanos[row] > quietNanos;
  }

  private static boolean sameVersion(InetSocketAddress a, InetSocketAddress b) {
    return a.getAddress().getClass() == b.getAddress().getClass();
  }

  private static boolean isListed(InetSocketAddress address, ListedPeer[] listed) {
    for (ListedPeer peer : listed) {
      if (peer.isAt(address)) {
        return true;
      }
    }
    return false;
  }
}
