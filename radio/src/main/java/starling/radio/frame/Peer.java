package starling.radio.frame;

/** What is known of one node that has been heard. Owned by the node's thread. */
public final class Peer {
  static final int NO_BOOT = -1;

  final DuplicateWindow window = new DuplicateWindow();
  int id;
  long heardNanos;
  long frames;
  double rssiDbm;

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

  /** How many of its frames were fresh. */
  public long frames() {
    return frames;
  }

  /** How many of its frames never arrived, judging by their sequence numbers. */
  public long lostFrames() {
    return window.missing();
  }
}
