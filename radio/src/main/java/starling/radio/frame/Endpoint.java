package starling.radio.frame;

import java.nio.ByteBuffer;
import starling.radio.Link;

/**
 * A node's end of the radio: it tags what goes out, and lets in only frames that are whole, fresh
 * and from a neighbour with the same model. Used by the node's thread alone; it never allocates.
 */
public final class Endpoint {
  /** The shortest limit on frames that leaves a greeting room to do its work. */
  public static final int MIN_FRAME_BYTES = 51;

  private static final int REORDER_PERIODS = 16;
  private static final FrameKind[] KINDS = FrameKind.values();

  private final Identity self;
  private final Tagger tagger;
  private final Link link;
  private final FrameListener listener;
  private final Handshake handshake;
  private final Frame in;
  private final Frame out;
  private final Greeting greeting = new Greeting();
  private final long[] counts = new long[FrameCounter.values().length];
  private final long reorderTicks;
  private final Encryption encryption;

  private int sequence;
  private long sentTicks = Long.MIN_VALUE;
  private boolean greeted;
  private long greetedNanos;
  private boolean listensOnly;
  private boolean hasUtc;
  private long utcMinusMonotonicNanos;
  private long utcSetNanos;
  private long heartbeatNanos = Link.NEVER;
  private long lastSentNanos;
  private long unreadableFrames;
  private long news;
  private boolean overheard;

  /** An endpoint that knows no peer yet, and will first challenge them all. */
  public Endpoint(Identity self, Tagger tagger, Link link, FrameListener listener) {
    if (link.maxFrameBytes() < MIN_FRAME_BYTES) {
      throw new IllegalArgumentException("a link must carry " + MIN_FRAME_BYTES + " bytes");
    }
    this.self = self;
    this.tagger = tagger;
    this.link = link;
    this.listener = listener;
    encryption = tagger.encryption();
    handshake = new Handshake(self);
    in = new Frame(link.maxFrameBytes());
    out = new Frame(link.maxFrameBytes());
    reorderTicks = REORDER_PERIODS * self.periodNanos() / Frame.TICK_NANOS;
  }

  /** Handles one frame that has arrived; false if none was waiting. */
  public boolean receive(long nowNanos) {
    int length = link.receive(nowNanos, in.bytes);
    if (length < 0) {
      return false;
    }
    counts[judge(nowNanos, length).ordinal()]++;
    return true;
  }

  private FrameCounter judge(long nowNanos, int length) {
    if (length < Frame.OVERHEAD_BYTES) {
      return FrameCounter.CUT_SHORT;
    }
    if (in.version() != Frame.VERSION || in.kindCode() >= KINDS.length) {
      return FrameCounter.UNKNOWN_FORMAT;
    }
    if (!tagger.holds(in.key())) {
      return FrameCounter.OTHER_KEY;
    }
    boolean encrypted = Frame.isEncrypted(in.bytes);
    if (encrypted && encryption == Encryption.OFF) {
      unreadableFrames++;
      return FrameCounter.UNKNOWN_FORMAT;
    }
    if (!tagger.verify(in.key(), in.bytes, length)) {
      return FrameCounter.DAMAGED;
    }
    FrameKind kind = KINDS[in.kindCode()];
    ByteBuffer payload = in.payload(length);
    if (in.ticks() < Frame.MIN_NETWORK_NANOS / Frame.TICK_NANOS
        || in.ticks() > Frame.MAX_NETWORK_NANOS / Frame.TICK_NANOS
        || (kind == FrameKind.GREETING && !greeting.read(payload))) {
      return FrameCounter.MALFORMED;
    }
    int sender = in.sender();
    if (sender == self.id() && in.boot() == self.boot() && mayBeOwn(kind)) {
      return FrameCounter.REPLAYED;
    }
    if (!encrypted && encryption == Encryption.REQUIRE) {
      return refuseUnencrypted(nowNanos, sender);
    }
    FrameCounter verdict = judgeSender(nowNanos, sender, kind == FrameKind.GREETING);
    long sentNanos = in.ticks() * Frame.TICK_NANOS;
    long senderNowNanos = sentNanos + link.transitNanos(nowNanos);
    link.heard(nowNanos, sender, senderNowNanos, verdict == FrameCounter.RECEIVED);
    if (verdict == FrameCounter.RECEIVED) {
      listener.onTime(sentNanos, senderNowNanos);
      if (kind != FrameKind.GREETING) {
        listener.onPayload(sender, kind, sentNanos, payload);
      } else if (greeting.hasUtc && !listensOnly) {
        listener.onUtc(senderNowNanos + greeting.utcOffsetNanos, greeting.utcAgeNanos);
      }
    }
    return verdict;
  }

  private FrameCounter refuseUnencrypted(long nowNanos, int sender) {
    Peer peer = self.neighbours().test(sender) ? handshake.find(sender, nowNanos) : null;
    if (peer != null) {
      if (!peer.unencrypted) {
        listener.onPeer(sender, FrameListener.Change.UNENCRYPTED, 0);
      }
      peer.unencrypted = true;
      peer.noteRefused(nowNanos);
    }
    return FrameCounter.UNENCRYPTED;
  }

  /** A clone of this node's card has its id and its boot counter too, but not its nonces. */
  private boolean mayBeOwn(FrameKind kind) {
    return kind == FrameKind.GREETING ? handshake.chose(greeting.nonce) : in.ticks() <= sentTicks;
  }

  private FrameCounter judgeSender(long nowNanos, int sender, boolean isGreeting) {
    boolean welcome = sender == self.id() || self.neighbours().test(sender);
    boolean challenges = isGreeting && greeting.challenges(self.id());
    if (!welcome && !challenges) {
      return FrameCounter.NOT_NEIGHBOUR;
    }
    Peer peer = handshake.find(sender, nowNanos);
    if (peer == null) {
      return FrameCounter.NO_ROOM;
    }
    if (challenges) {
      handshake.owe(peer, greeting.nonce);
    }
    if (!welcome) {
      return FrameCounter.NOT_NEIGHBOUR;
    }
    if (in.boot() == peer.provenBoot) {
      if (!peer.window.admit(in.ticks(), in.sequence(), reorderTicks)) {
        return FrameCounter.REPLAYED;
      }
      if (isGreeting) {
        greetedAgain(peer, nowNanos);
      }
    } else if (isGreeting && handshake.proves(peer, greeting)) {
      welcome(peer, nowNanos);
    } else if (listensOnly
        && (peer.provenBoot == Peer.NO_BOOT || peer.window.isBefore(in.ticks()))) {
      overhear(peer, isGreeting);
    } else {
      if (isGreeting) {
        handshake.suspectRival(peer, greeting, nowNanos);
      }
      handshake.want(peer, in.boot(), challenges, nowNanos);
      peer.noteRefused(nowNanos);
      peer.otherBootSpoke |= peer.window.isBefore(in.ticks() + reorderTicks / REORDER_PERIODS);
      return FrameCounter.UNPROVEN;
    }
    peer.noteFresh(nowNanos, link.rssiDbm(), heartbeatNanos);
    if (isGreeting && greeting.newsKnown) {
      peer.news = greeting.news;
    }
    if (sender == self.id()) {
      return FrameCounter.SAME_ID;
    }
    return peer.mismatched ? FrameCounter.MISMATCHED : FrameCounter.RECEIVED;
  }

  private void welcome(Peer peer, long nowNanos) {
    // A boot that has ended cannot answer, so one that comes back was alive beside its successor.
    boolean twin = peer.id == self.id() || in.boot() == peer.formerBoot;
    peer.formerBoot = peer.provenBoot;
    peer.startBoot(in.boot(), in.ticks(), in.sequence());
    peer.contested = false;
    peer.rivalled = false;
    if (twin) {
      handshake.contest(peer, nowNanos);
    }
    announce(peer, twin);
  }

  /** With no way to challenge, a good tag and a later time than any before have to do. */
  private void overhear(Peer peer, boolean isGreeting) {
    peer.startBoot(in.boot(), in.ticks(), in.sequence());
    overheard = true;
    if (isGreeting) {
      announce(peer, false);
    } else if (!peer.mismatched) {
      listener.onPeer(peer.id, FrameListener.Change.JOINED, 0);
    }
  }

  private void greetedAgain(Peer peer, long nowNanos) {
    if (handshake.spend(peer, greeting) && peer.rivalled) {
      handshake.contest(peer, nowNanos);
      announce(peer, true);
    } else if (peer.mismatched != mismatched()) {
      // A card restored from an image may repeat a boot counter, with another network file.
      announce(peer, false);
    }
  }

  private boolean mismatched() {
    return greeting.periodMillis != self.periodMillis()
        || greeting.fingerprint != self.fingerprint();
  }

  private void announce(Peer peer, boolean twin) {
    boolean otherPeriod = greeting.periodMillis != self.periodMillis();
    peer.mismatched = mismatched();
    peer.twinProven |= twin;
    FrameListener.Change change = FrameListener.Change.JOINED;
    if (twin) {
      change = FrameListener.Change.SAME_ID;
    } else if (peer.mismatched) {
      change = otherPeriod ? FrameListener.Change.OTHER_PERIOD : FrameListener.Change.OTHER_MODEL;
    }
    listener.onPeer(peer.id, change, greeting.periodMillis * 1_000_000L);
  }

  /** Stops all sending, or allows it again, for a node whose boot counter is not safely stored. */
  public void setListensOnly(boolean only) {
    if (listensOnly && !only) {
      // What was taken on trust must be proven now.
      overheard = false;
      for (int i = 0; i < peerCount(); i++) {
        peer(i).provenBoot = Peer.NO_BOOT;
      }
    }
    listensOnly = only;
  }

  /** Whether sending is stopped. */
  public boolean listensOnly() {
    return listensOnly;
  }

  /** Whether it has let in frames that may be replays, because it cannot send a challenge. */
  public boolean tookUnprovenFrames() {
    return overheard;
  }

  /** How many encrypted frames have named one of its keys, while it does not read such frames. */
  public long unreadableFrames() {
    return unreadableFrames;
  }

  /**
   * Has a greeting go out whenever nothing else has for so long, so that neighbours can tell a node
   * with nothing to say from a dead one.
   */
  public void setHeartbeat(long nanos) {
    heartbeatNanos = nanos;
  }

  /** Says what UTC is now, and how long ago it was synchronised, for greetings to pass on. */
  public void setUtc(long nowNanos, long utcNanos, long ageNanos) {
    utcSetNanos = nowNanos - ageNanos;
    hasUtc = true;
    utcMinusMonotonicNanos = utcNanos - nowNanos;
  }

  /** Has greetings carry some bits of the node's own to its peers. 0 takes no room. */
  public void setNews(long bits) {
    news = bits;
  }

  /** Stops greetings from passing on UTC. */
  public void clearUtc() {
    hasUtc = false;
  }

  /** Asks for a greeting to be sent even if no challenge calls for one. */
  public void requestGreeting() {
    handshake.requestGreeting();
  }

  /** Sends a greeting if one is due, and returns how long until this should be called again. */
  public long greet(long nowNanos, long networkNanos) {
    if (greeted && nowNanos - lastSentNanos >= heartbeatNanos) {
      handshake.requestGreeting();
    }
    if (!handshake.due()) {
      return Link.NEVER;
    }
    long waitNanos = greeted ? greetedNanos + self.greetingGapNanos() - nowNanos : 0;
    if (waitNanos > 0) {
      return waitNanos;
    }
    greeting.fingerprint = self.fingerprint();
    greeting.periodMillis = self.periodMillis();
    greeting.news = news;
    greeting.hasUtc = hasUtc;
    greeting.utcOffsetNanos = nowNanos + utcMinusMonotonicNanos - networkNanos;
    greeting.utcAgeNanos = nowNanos - utcSetNanos;
    ByteBuffer payload = payload();
    handshake.compose(greeting, payload.remaining());
    greeting.write(payload);
    waitNanos = send(nowNanos, networkNanos, FrameKind.GREETING, payload);
    if (waitNanos > 0) {
      return waitNanos;
    }
    greeted = true;
    greetedNanos = nowNanos;
    handshake.sent(greeting, nowNanos);
    return handshake.due() ? self.greetingGapNanos() : Link.NEVER;
  }

  /** The empty payload of the next frame, to fill and then {@link #send}. */
  public ByteBuffer payload() {
    return out.payload(out.bytes.length);
  }

  /**
   * Sends what has been written to {@link #payload()}, if the link is clear.
   *
   * @return 0 if it was sent, or else how long until the link would take it
   */
  public long send(long nowNanos, long networkNanos, FrameKind kind, ByteBuffer payload) {
    if (listensOnly) {
      return self.periodNanos();
    }
    int length = payload.position() + Frame.TAG_BYTES;
    long delayNanos = link.sendDelayNanos(nowNanos, networkNanos, length);
    if (delayNanos > 0) {
      return delayNanos;
    }
    out.writeHeader(kind, tagger.sendingKey(), self.id(), self.boot(), sequence++, networkNanos);
    sentTicks = out.ticks();
    lastSentNanos = nowNanos;
    if (encryption.encrypts()) {
      out.markEncrypted();
    }
    tagger.tag(out.bytes, length);
    link.send(nowNanos, out.bytes, length);
    counts[FrameCounter.SENT.ordinal()]++;
    counts[FrameCounter.SENT_BYTES.ordinal()] += length;
    return 0;
  }

  /** A counter's value. */
  public long count(FrameCounter counter) {
    return counts[counter.ordinal()];
  }

  /** How many nodes are in the table of peers. */
  public int peerCount() {
    return handshake.peerCount();
  }

  /** An entry of that table. */
  public Peer peer(int index) {
    return handshake.peer(index);
  }
}
