package starling.radio.frame;

import starling.radio.Link;

/** What is known of one node that has been heard. Owned by the node's thread. */
public final class Peer {
  static final int NO_BOOT = -1;

  /** A reboot can look like one or two, if the old boot's last frames come late. */
  private static final int ALTERNATIONS_OF_TWINS = 5;

  final DuplicateWindow window = new DuplicateWindow();
  int id;
  long heardNanos;
  long frames;
  double rssiDbm;

  /** When a frame in its name last had a good tag but was refused, and whether as unencrypted. */
  long refusedNanos;

  long news;
  boolean refused;
  boolean unencrypted;

  /** Whether another boot has just sent a frame of the present time. */
  boolean otherBootSpoke;

  /** Whether challenges have ever shown two boots to be alive at once. */
  boolean twinProven;

  private int alternations;
  private long alternatedNanos;

  private long spacingNanos;
  private long framesSent;

  /** The boot that last answered a challenge, the one before, and that challenge's number. */
  int provenBoot;

  int formerBoot;
  int provenChallenge;
  boolean mismatched;

  /** The unproven boot being challenged, how often it has been, and when it may be again. */
  int candidateBoot;

  int tries;
  long nextTryNanos;
  boolean contested;
  boolean rivalled;
  boolean wanted;

  /** This peer's latest challenge, and whether it still awaits an answer. */
  int theirNonce;

  boolean owed;

  Peer() {}

  void reset(int newId, long nowNanos) {
    id = newId;
    heardNanos = nowNanos;
    frames = 0;
    rssiDbm = Double.NaN;
    provenBoot = NO_BOOT;
    formerBoot = NO_BOOT;
    provenChallenge = 0;
    mismatched = false;
    candidateBoot = NO_BOOT;
    contested = false;
    rivalled = false;
    wanted = false;
    owed = false;
    refused = false;
    unencrypted = false;
    twinProven = false;
    news = 0;
    alternations = 0;
  }

  /** Its boot is accepted from now on. Until more is known, it may send as seldom as any. */
  void startBoot(int boot, long ticks, int sequence) {
    provenBoot = boot;
    window.startAt(ticks, sequence);
    spacingNanos = Link.NEVER;
    otherBootSpoke = false;
    unencrypted = false;
  }

  void noteFresh(long nowNanos, double strengthDbm, long heartbeatNanos) {
    frames++;
    long sent = frames + window.missing();
    long gapNanos = (nowNanos - heardNanos) / Math.max(1, sent - framesSent);
    spacingNanos = Math.min(Math.max(gapNanos, spacingNanos / 5 * 4), heartbeatNanos);
    framesSent = sent;
    heardNanos = nowNanos;
    rssiDbm = strengthDbm;
    if (otherBootSpoke) {
      otherBootSpoke = false;
      boolean inARow = (nowNanos - alternatedNanos) / ALTERNATIONS_OF_TWINS < heartbeatNanos;
      alternations = Math.min(inARow ? alternations + 1 : 1, ALTERNATIONS_OF_TWINS);
      alternatedNanos = nowNanos;
    }
  }

  void noteRefused(long nowNanos) {
    refused = true;
    refusedNanos = nowNanos;
  }

  /** About the longest time between two of its recent frames, the lost ones included. */
  public long spacingNanos() {
    return spacingNanos;
  }

  /** Whether, since that time, a frame in its name was refused as unproven or unencrypted. */
  public boolean refusedSince(long nanos) {
    return refused && refusedNanos - nanos >= 0;
  }

  /** Whether it has sent clear frames, which are refused, since a boot of it was last accepted. */
  public boolean unencrypted() {
    return unencrypted;
  }

  /** Whether two boots with its id have been sending by turns, since that time too. */
  public boolean twinnedSince(long nanos) {
    return twinProven && alternations == ALTERNATIONS_OF_TWINS && alternatedNanos - nanos >= 0;
  }

  /** The node's id. */
  public int id() {
    return id;
  }

  /** Whether its frames are being accepted. */
  public boolean accepted() {
    return provenBoot != NO_BOOT && !mismatched;
  }

  /** When a frame of it was last proven fresh, on the monotonic clock. */
  public long heardNanos() {
    return heardNanos;
  }

  /** The strength of its last fresh frame; NaN if the link cannot tell. */
  public double rssiDbm() {
    return rssiDbm;
  }

  /** What its last greeting said of it; see {@link Endpoint#setNews}. */
  public long news() {
    return news;
  }

  /** How many of its frames were fresh. */
  public long frames() {
    return frames;
  }

  /** How many of its frames never arrived, judging by their sequence numbers. */
  public long lostFrames() {
    return window.missing();
  }
}
