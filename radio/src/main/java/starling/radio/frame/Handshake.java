package starling.radio.frame;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The table of peers, and the challenges that prove them live. A tag shows that a frame was once
 * made by a member of the network, not that it is new. So a sender's boot is trusted only after it
 * has echoed a nonce that this boot of this node chose, and only from that frame on. The one rule
 * covers a reboot of either side and a reflashed card, with no clock and no stored state.
 */
final class Handshake {
  /** How many of the latest challenges may be answered. */
  private static final int OPEN_CHALLENGES = 256;

  private static final int PROMPT_TRIES = 4;
  private static final int MAX_BACKOFF_DOUBLINGS = 6;
  private static final int SILENT_PERIODS_BEFORE_EVICTION = 64;

  private final Identity self;
  private final Peer[] peers;
  private final int[] ids;
  private int count;

  /** The number of the latest challenge sent, whose nonce is the seed plus it. */
  private int challenge;

  private int oldestOpenChallenge = 1;
  private boolean challengeAll = true;
  private boolean due = true;

  Handshake(Identity self) {
    this.self = self;
    peers = new Peer[self.maxPeers()];
    Arrays.setAll(peers, i -> new Peer());
    ids = new int[peers.length];
  }

  int peerCount() {
    return count;
  }

  Peer peer(int index) {
    return peers[index];
  }

  /** The entry of a node, made if need be; null if the table is full of live nodes. */
  @Nullable Peer find(int id, long nowNanos) {
    for (int i = 0; i < count; i++) {
      if (ids[i] == id) {
        return peers[i];
      }
    }
    int slot = count < peers.length ? count++ : evict(nowNanos);
    if (slot < 0) {
      return null;
    }
    ids[slot] = id;
    peers[slot].reset(id, nowNanos);
    return peers[slot];
  }

  private int evict(long nowNanos) {
    int quietest = 0;
    for (int i = 1; i < count; i++) {
      if (peers[i].heardNanos - peers[quietest].heardNanos < 0) {
        quietest = i;
      }
    }
    if (nowNanos - peers[quietest].heardNanos
        < SILENT_PERIODS_BEFORE_EVICTION * self.periodNanos()) {
      return -1;
    }
    // The evicted node's old answers must not let it back in with its old frames.
    oldestOpenChallenge = challenge + 1;
    return quietest;
  }

  /** Whether a greeting answers a challenge that is newer than the peer's last proof. */
  boolean proves(Peer peer, Greeting greeting) {
    if (!spend(peer, greeting)) {
      return false;
    }
    peer.wanted = false;
    peer.candidateBoot = Peer.NO_BOOT;
    return true;
  }

  /** Whether this boot has sent a nonce. */
  boolean chose(int nonce) {
    int number = nonce - self.nonceSeed();
    return number >= 1 && number <= challenge;
  }

  /** Uses up a greeting's answer, so that it cannot bring its boot back later; false if none. */
  boolean spend(Peer peer, Greeting greeting) {
    int oldest = Math.max(oldestOpenChallenge, challenge - OPEN_CHALLENGES + 1);
    for (int i = 0; i < greeting.answerCount; i++) {
      int number = greeting.answers[i] - self.nonceSeed();
      if (number >= oldest && number <= challenge && number > peer.provenChallenge) {
        peer.provenChallenge = number;
        return true;
      }
    }
    return false;
  }

  /** Notes a challenge to this node. Answering one that was replayed does no harm. */
  void owe(Peer peer, int nonce) {
    peer.theirNonce = nonce;
    peer.owed = true;
    due = true;
  }

  /** Asks for an unproven boot to be challenged, less and less often if it never answers. */
  void want(Peer peer, int boot, boolean itChallenges, long nowNanos) {
    if (inContest(peer, nowNanos)) {
      return;
    }
    if (boot != peer.candidateBoot) {
      peer.candidateBoot = boot;
      peer.tries = 0;
      peer.nextTryNanos = nowNanos;
    }
    // A challenge rides for free on the answer that is owed anyway.
    if (itChallenges || nowNanos - peer.nextTryNanos >= 0) {
      peer.wanted = true;
      due = true;
    }
  }

  /** Keeps to one of two nodes with the same id for a while, rather than flip at every frame. */
  void contest(Peer peer, long nowNanos) {
    peer.contested = true;
    peer.rivalled = false;
    peer.nextTryNanos = nowNanos + (self.periodNanos() << MAX_BACKOFF_DOUBLINGS);
  }

  /**
   * Notes an unproven boot that answers the very challenge that the proven one did. Either both are
   * alive, or the node rebooted and the challenge was replayed; the next challenge tells which.
   */
  void suspectRival(Peer peer, Greeting greeting, long nowNanos) {
    if (peer.provenBoot != Peer.NO_BOOT && !inContest(peer, nowNanos)) {
      for (int i = 0; i < greeting.answerCount; i++) {
        peer.rivalled |= greeting.answers[i] - self.nonceSeed() == peer.provenChallenge;
      }
    }
  }

  private static boolean inContest(Peer peer, long nowNanos) {
    return peer.contested && nowNanos - peer.nextTryNanos < 0;
  }

  void requestGreeting() {
    due = true;
  }

  boolean due() {
    return due;
  }

  /** Lists the challenges and answers that are waiting, as far as the room allows. */
  void compose(Greeting greeting, int roomBytes) {
    greeting.nonce = self.nonceSeed() + challenge + 1;
    greeting.challengesAll = challengeAll;
    greeting.challengedCount = 0;
    greeting.answerCount = 0;
    for (int i = 0; i < count; i++) {
      if (greeting.bytes() + Greeting.ANSWER_BYTES + Greeting.ID_BYTES > roomBytes
          || Math.max(greeting.answerCount, greeting.challengedCount) == Greeting.MAX_ENTRIES) {
        return;
      }
      if (peers[i].owed) {
        greeting.answers[greeting.answerCount++] = peers[i].theirNonce;
      }
      if (peers[i].wanted) {
        greeting.challenged[greeting.challengedCount++] = peers[i].id;
      }
    }
  }

  /** Ticks off what the greeting last composed has carried. */
  void sent(Greeting greeting, long nowNanos) {
    challenge++;
    challengeAll = false;
    due = false;
    int answers = greeting.answerCount;
    int challenges = greeting.challengedCount;
    for (int i = 0; i < count; i++) {
      Peer peer = peers[i];
      if (peer.owed && answers-- > 0) {
        peer.owed = false;
      }
      if (peer.wanted && challenges-- > 0) {
        peer.wanted = false;
        peer.tries = Math.min(peer.tries + 1, PROMPT_TRIES + MAX_BACKOFF_DOUBLINGS);
        peer.nextTryNanos =
            nowNanos
                + (peer.tries < PROMPT_TRIES
                    ? 3 * self.greetingGapNanos()
                    : self.periodNanos() << (peer.tries - PROMPT_TRIES));
      }
      due |= peer.owed || peer.wanted;
    }
  }
}
