package starling.radio.udp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.jspecify.annotations.Nullable;

/** An address to send to, which rests after a failure because each one costs an exception. */
final class Destination {
  private static final long REST_NANOS = 250_000_000;

  /** What became of a datagram. */
  enum Outcome {
    SENT,
    BUFFER_FULL,
    FAILED
  }

  private volatile @Nullable InetSocketAddress address;
  private boolean resting;
  private long failedNanos;

  Destination(@Nullable InetSocketAddress address) {
    this.address = address;
  }

  @Nullable InetSocketAddress address() {
    return address;
  }

  /** Any thread may call this. */
  void moveTo(@Nullable InetSocketAddress address) {
    this.address = address;
  }

  boolean ready(long nowNanos) {
    resting = resting && nowNanos - failedNanos < REST_NANOS;
    return !resting;
  }

  void failed(long nowNanos) {
    resting = true;
    failedNanos = nowNanos;
  }

  Outcome send(long nowNanos, DatagramChannel channel, ByteBuffer datagram) {
    InetSocketAddress target = address;
    if (target == null || !ready(nowNanos)) {
      return Outcome.FAILED;
    }
    try {
      return channel.send(datagram.rewind(), target) > 0 ? Outcome.SENT : Outcome.BUFFER_FULL;
    } catch (IOException | IllegalArgumentException e) {
      // The second is how the JDK refuses an IPv6 peer on a host without IPv6.
      failed(nowNanos);
      return Outcome.FAILED;
    }
  }
}
