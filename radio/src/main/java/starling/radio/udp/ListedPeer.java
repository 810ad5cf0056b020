package starling.radio.udp;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import starling.radio.udp.Destination.Outcome;

/** A peer whose address or host name was given. */
final class ListedPeer {
  private final InetSocketAddress listed;
  private final Destination destination;
  private final String unknownHost;
  private volatile boolean lookupFailed;

  /**
   * Linux charges datagrams that wait for a dead host's ARP reply to the sending socket, so one
   * dead peer can fill the shared socket's buffer. Each peer then falls back on its own.
   */
  private final DatagramChannel spare;

  ListedPeer(InetSocketAddress listed, DatagramChannel spare) {
    this.listed = listed;
    this.spare = spare;
    destination = new Destination(listed.isUnresolved() ? null : listed);
    unknownHost =
        "cannot resolve the peer name \""
            + listed.getHostString()
            + "\"; still trying. Check its spelling, or list an IP address";
  }

  boolean needsResolving() {
    return listed.isUnresolved();
  }

  /** Blocks, so it runs on the resolver's thread. A failure keeps the last good address. */
  void resolve() {
    try {
      InetAddress host = InetAddress.getByName(listed.getHostString());
      destination.moveTo(new InetSocketAddress(host, listed.getPort()));
      lookupFailed = false;
    } catch (UnknownHostException e) {
      lookupFailed = destination.address() == null;
    }
  }

  String problem() {
    return lookupFailed ? unknownHost : "";
  }

  boolean isAt(InetSocketAddress address) {
    return address.equals(destination.address());
  }

  boolean send(long nowNanos, DatagramChannel shared, ByteBuffer datagram) {
    Outcome outcome = destination.send(nowNanos, shared, datagram);
    if (outcome == Outcome.BUFFER_FULL) {
      outcome = destination.send(nowNanos, spare, datagram);
    }
    return outcome == Outcome.SENT;
  }

  void close() throws IOException {
    spare.close();
  }
}
