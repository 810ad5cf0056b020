package starling.node;

import static starling.problem.ProblemKey.NO_SENSOR;
import static starling.problem.ProblemList.NO_AXIS;

import java.util.Arrays;
import java.util.List;
import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;
import starling.radio.frame.Endpoint;
import starling.radio.frame.Peer;

/** Finds neighbours that are silent, refused, never heard, or that share an id. */
final class NeighbourCheck implements Check {
  /**
   * A neighbour is silent after this many missed frames. At 30 % loss, chance does that once in 3 *
   * 10^10 tries.
   */
  static final int PATIENCE_SENDS = 20;

  static final long LEAST_PATIENCE_NANOS = 5_000_000_000L;

  /**
   * How long a neighbour may take to be first heard, since some Pis boot more slowly than others.
   */
  private static final long LEAST_BOOT_PATIENCE_NANOS = 30_000_000_000L;

  /**
   * How long a handshake may take before the neighbour is reported. Challenges are repeated ever
   * more slowly, and on a lossy link both a challenge and its answer must get through.
   */
  private static final int JOIN_PERIODS = 600;

  private static final String MISMATCHED =
      "its period, model or estimator differs from ours; give both the same network file";
  private static final String UNENCRYPTED =
      "it does not encrypt its frames, and radio.encrypt = true here requires that; set it there too";
  private static final String UNANSWERING =
      "it answers no challenge, so it does not hear this node; check its radio, its neighbours and its radio.encrypt";

  private final NodePlan plan;
  private final Endpoint endpoint;
  private final List<ExpectedPeers.Neighbour> expected;
  private final int[] ids;
  private final long heartbeatNanos;
  private final long bootNanos;

  // For each expected neighbour. These outlast its entry in the table of peers.
  private final boolean[] everHeard;
  private final long[] heardNanos;
  private final long[] patienceNanos;
  private final boolean[] refused;
  private long nowNanos;

  NeighbourCheck(NodePlan plan, Endpoint endpoint, long bootNanos) {
    this.plan = plan;
    this.endpoint = endpoint;
    this.bootNanos = bootNanos;
    heartbeatNanos = Schedule.heartbeatNanos(plan.sendNanos());
    expected = plan.expected().neighbours();
    ids = expected.stream().mapToInt(ExpectedPeers.Neighbour::id).toArray();
    everHeard = new boolean[ids.length];
    heardNanos = new long[ids.length];
    patienceNanos = new long[ids.length];
    refused = new boolean[ids.length];
    Arrays.fill(heardNanos, bootNanos);
    Arrays.setAll(
        patienceNanos,
        i ->
            Math.max(
                LEAST_BOOT_PATIENCE_NANOS, patience(expected.get(i).talks() ? 0 : heartbeatNanos)));
  }

  private long patience(long spacingNanos) {
    long sendNanos = Math.max(plan.sendNanos(), Math.min(spacingNanos, heartbeatNanos));
    return Math.max(LEAST_PATIENCE_NANOS, PATIENCE_SENDS * sendNanos);
  }

  @Override
  public void run(long now, ProblemList problems) {
    nowNanos = now;
    Arrays.fill(refused, false);
    for (int i = 0; i < endpoint.peerCount(); i++) {
      Peer peer = endpoint.peer(i);
      int at = Arrays.binarySearch(ids, peer.id());
      boolean isRefused = checkPeer(peer, problems);
      if (at >= 0) {
        refused[at] = isRefused;
        if (peer.frames() > 0) {
          everHeard[at] = true;
          heardNanos[at] = peer.heardNanos();
          patienceNanos[at] = patience(peer.spacingNanos());
        }
      }
    }
    for (int at = 0; at < ids.length; at++) {
      if (refused[at] || nowNanos - heardNanos[at] <= patienceNanos[at]) {
        continue;
      }
      if (everHeard[at]) {
        problems.report(
            ProblemCode.NEIGHBOUR_SILENT, ids[at], NO_SENSOR, NO_AXIS, "", heardNanos[at]);
      } else if (expected.get(at).inRange()) {
        problems.report(ProblemCode.NEIGHBOUR_UNHEARD, ids[at], NO_SENSOR, NO_AXIS, "", bootNanos);
      }
    }
  }

  /** Whether the peer's frames arrive and are refused, which is not silence. */
  private boolean checkPeer(Peer peer, ProblemList problems) {
    long quietNanos = nowNanos - peer.heardNanos();
    long patience = patience(peer.frames() > 0 ? peer.spacingNanos() : 0);
    boolean fresh = peer.frames() > 0 && quietNanos <= patience;
    boolean turnedAway = peer.refusedSince(nowNanos - patience);
    if (peer.id() == plan.id() ? fresh : peer.twinnedSince(nowNanos - patience)) {
      problems.report(ProblemCode.SAME_ID, peer.id(), "");
    }
    if (peer.id() == plan.id()) {
      return false;
    }
    if (fresh) {
      if (!peer.accepted()) {
        problems.report(ProblemCode.NEIGHBOUR_REFUSED, peer.id(), MISMATCHED);
      }
      return !peer.accepted();
    }
    if (turnedAway && peer.unencrypted()) {
      problems.report(ProblemCode.NEIGHBOUR_REFUSED, peer.id(), UNENCRYPTED);
    } else if (turnedAway
        && quietNanos > Math.max(patience, JOIN_PERIODS * plan.schedule().periodNanos())) {
      problems.report(ProblemCode.NEIGHBOUR_REFUSED, peer.id(), UNANSWERING);
    }
    return turnedAway;
  }

  /** Whether a node, of the file or not, has been heard lately. */
  boolean hears(int node) {
    for (int i = 0; i < endpoint.peerCount(); i++) {
      Peer peer = endpoint.peer(i);
      if (peer.id() == node) {
        return peer.accepted() && nowNanos - peer.heardNanos() <= patience(peer.spacingNanos());
      }
    }
    return false;
  }

  /** Whether the link to a node is down or looks so, which would explain its sensors' silence. */
  boolean explainsSilenceOf(int node) {
    int at = Arrays.binarySearch(ids, node);
    return at >= 0
        && (everHeard[at] || expected.get(at).inRange())
        && (refused[at] || !everHeard[at] || nowNanos - heardNanos[at] > patienceNanos[at] / 2);
  }
}
