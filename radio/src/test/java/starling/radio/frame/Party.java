package starling.radio.frame;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import starling.radio.Link;

/** One boot of an endpoint, whose frames a test carries by hand. */
final class Party implements Link, FrameListener {
  private static final long SECOND = 1_000_000_000L;

  final Endpoint endpoint;
  final List<Change> changes = new ArrayList<>();
  int payloads;
  private long nowNanos;
  private byte[] incoming;
  private byte[] outgoing;

  Party(int id, int boot, int nonceSeed) {
    this(id, boot, nonceSeed, 0);
  }

  Party(int id, int boot, int nonceSeed, int fingerprint) {
    this(id, boot, nonceSeed, fingerprint, tagger());
  }

  Party(int id, Encryption encryption) {
    this(id, 1, 1000 * id, 0, SivTagger.of(List.of(new byte[32]), encryption));
  }

  private Party(int id, int boot, int nonceSeed, int fingerprint, Tagger tagger) {
    Identity self = new Identity(id, boot, nonceSeed, fingerprint, SECOND, other -> true, 2, 1);
    endpoint = new Endpoint(self, tagger, this, this);
  }

  static HmacTagger tagger() {
    return new HmacTagger(List.of(new byte[32]));
  }

  /** Trades greetings until neither has more to say, and returns all that {@code a} sent. */
  static List<byte[]> meet(Party a, Party b) {
    List<byte[]> sent = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      byte[] frame = a.greeting();
      if (frame != null) {
        sent.add(frame);
        b.take(frame);
      }
      frame = b.greeting();
      if (frame != null) {
        a.take(frame);
      }
    }
    return sent;
  }

  void waitSeconds(int seconds) {
    nowNanos += seconds * SECOND;
  }

  /** The greeting that is due, or null. */
  byte[] greeting() {
    outgoing = null;
    waitSeconds(1);
    endpoint.greet(nowNanos, nowNanos);
    return outgoing;
  }

  byte[] data() {
    waitSeconds(1);
    endpoint.send(nowNanos, nowNanos, FrameKind.READINGS, endpoint.payload().putLong(nowNanos));
    return outgoing;
  }

  /** Receives a frame, and returns the one counter that it raised. */
  FrameCounter take(byte[] frame) {
    FrameCounter[] counters = FrameCounter.values();
    long[] before = new long[counters.length];
    for (FrameCounter counter : counters) {
      before[counter.ordinal()] = endpoint.count(counter);
    }
    incoming = frame;
    endpoint.receive(nowNanos);
    List<FrameCounter> raised = new ArrayList<>(List.of(counters));
    raised.removeIf(counter -> endpoint.count(counter) == before[counter.ordinal()]);
    if (raised.size() != 1) {
      throw new AssertionError("a frame raised " + raised);
    }
    return raised.get(0);
  }

  @Override
  public int maxFrameBytes() {
    return 255;
  }

  @Override
  public int receive(long now, byte[] frame) {
    System.arraycopy(incoming, 0, frame, 0, incoming.length);
    return incoming.length;
  }

  @Override
  public void send(long now, byte[] frame, int length) {
    outgoing = Arrays.copyOf(frame, length);
  }

  @Override
  public void onTime(long sentNanos, long senderNowNanos) {}

  @Override
  public void onPayload(int sender, FrameKind kind, long sentNanos, ByteBuffer payload) {
    payloads++;
  }

  @Override
  public void onUtc(long utcNanos, long ageNanos) {}

  @Override
  public void onPeer(int id, Change change, long detail) {
    changes.add(change);
  }
}
