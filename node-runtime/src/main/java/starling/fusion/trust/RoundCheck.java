package starling.fusion.trust;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.EstimatorSetup;
import starling.fusion.NodeSpec;
import starling.fusion.Subject;

/**
 * Keeps one faulty node from dominating a round. It gathers the round's payloads until the deadline
 * and compares the estimates in them. Only then does it pass each to the estimator, with a {@link
 * Claim} that says what to reject and how to weigh the rest.
 */
public final class RoundCheck {
  /** A node's own estimate is the reference for this many steps after its last accepted reading. */
  private static final int MEASURED_STEPS = 8;

  /**
   * What the trust layer has learnt from the readings themselves, which helps to judge the
   * estimates.
   */
  public interface Evidence {
    /**
     * Whether a node's estimate of an axis may rest on a sensor that this node does not believe.
     */
    boolean suspects(int node, int axis);

    /** Steps since this node last accepted a reading of an axis. */
    int readingAge(int axis);

    /** As {@link Trust#started}. */
    boolean started(int axis);
  }

  private final Subject subject;
  private final Estimator estimator;
  private final boolean sharesReadings;
  private final ByteBuffer[] payloads;
  private final Claim[] claims;
  private final int[] senders;
  private final int[] slots;
  private final NodeSlots nodes;
  private final EstimateVote estimateVote;
  private final @Nullable ReadingVote readingVote;
  private final double[] conflicts;
  private final double[] lastConflicts;
  private int count = 1;
  private int unshared;

  /** A check for one node's estimator, whose sensors' readings are judged with {@code settings}. */
  public RoundCheck(
      Subject subject,
      NodeSpec nodeSpec,
      EstimatorSetup setup,
      Estimator estimator,
      Trust.Settings settings,
      boolean varying) {
    this.subject = subject;
    this.estimator = estimator;
    sharesReadings = setup.sharesReadings() && !setup.sendsInformation();
    int axes = subject.axes().size();
    payloads = new ByteBuffer[nodeSpec.maxPeers() + 1];
    Arrays.setAll(payloads, i -> ByteBuffer.allocate(i == 0 ? 0 : setup.payloadBytes()));
    claims = new Claim[payloads.length];
    Arrays.setAll(claims, i -> new Claim(axes));
    senders = new int[payloads.length];
    senders[0] = nodeSpec.node();
    slots = new int[payloads.length];
    nodes = new NodeSlots(payloads.length);
    estimateVote = new EstimateVote(claims, slots, axes);
    conflicts = new double[axes];
    lastConflicts = new double[axes];
    Trust.Settings ofNodes =
        new Trust.Settings(true, false, false, settings.unstatedVariances(), false);
    boolean votes = setup.sendsInformation() && !settings.anyOwnModel();
    readingVote = votes ? new ReadingVote(subject, claims.length, ofNodes, varying) : null;
  }

  /** Rejects every neighbour's estimate of the axes in this bit mask, because they are local. */
  public void leaveOut(int axes) {
    unshared = axes;
  }

  /** Starts a round. */
  public void open(int round) {
    count = 1;
    if (round == 1) {
      System.arraycopy(conflicts, 0, lastConflicts, 0, conflicts.length);
      Arrays.fill(conflicts, 0);
    }
  }

  /** Keeps a payload until the round closes. There is room for one from each neighbour. */
  public void take(int sender, ByteBuffer payload) {
    ByteBuffer copy = payloads[count].clear();
    int length = Math.min(payload.remaining(), copy.capacity());
    copy.put(0, payload, payload.position(), length).limit(length);
    senders[count++] = sender;
  }

  /**
   * Rules on the payloads, and gives them to the estimator.
   *
   * @param last the node's own estimate of the step before
   * @return how many of them it could not read
   */
  public int close(int round, long step, Estimate last, Evidence evidence) {
    numberSenders();
    claims[0].clear();
    estimator.inspectOwn(round, claims[0]);
    for (int i = 1; i < count; i++) {
      claims[i].clear();
      estimator.inspect(round, senders[i], payloads[i], claims[i]);
      claims[i].leaveOut(unshared);
      payloads[i].rewind();
    }
    if (round == 1 && readingVote != null) {
      readingVote.hold(step, claims, slots, count, last);
    }
    for (int axis = 0; axis < conflicts.length; axis++) {
      for (int i = 1; i < count; i++) {
        estimateVote.setSuspect(
            i, evidence.suspects(senders[i], axis) || readsWrong(slots[i], axis));
      }
      boolean measured = evidence.readingAge(axis) <= MEASURED_STEPS;
      boolean started = evidence.started(axis);
      double conflict = estimateVote.hold(count, axis, subject.isAngle(axis), measured, started);
      if (count == 1 && round == 1 && !started) {
        // A lost frame does not show that a node which has just booted was right.
        conflict = Math.max(conflict, lastConflicts[axis]);
      }
      conflicts[axis] = Math.max(conflicts[axis], conflict);
    }
    estimator.ruleOnOwn(round, claims[0]);
    int unreadable = 0;
    for (int i = 1; i < count; i++) {
      unreadable += estimator.read(round, senders[i], payloads[i], claims[i]) ? 0 : 1;
    }
    count = 1;
    return unreadable;
  }

  private void numberSenders() {
    for (int i = 0; i < count; i++) {
      slots[i] = nodes.find(senders[i]);
      if (slots[i] >= 0) {
        nodes.noteHeard(slots[i]);
      }
    }
    for (int i = 0; i < count; i++) {
      if (slots[i] < 0) {
        slots[i] = nodes.add(senders[i]);
        nodes.noteHeard(slots[i]);
        estimateVote.introduce(slots[i]);
        if (readingVote != null) {
          readingVote.introduce(slots[i]);
        }
      }
    }
  }

  private boolean readsWrong(int slot, int axis) {
    return readingVote != null && readingVote.trust.suspects(slot, axis);
  }

  /**
   * A neighbour's condition on an axis, under an estimator that sends no separate readings. Under
   * any other it is always sound, since its sensors are judged directly.
   */
  public Condition condition(int node, int axis) {
    int slot = nodes.find(node);
    if (slot < 0 || sharesReadings) {
      return Condition.SOUND;
    }
    if (readingVote != null) {
      return readingVote.trust.condition(slot, axis);
    }
    return estimateVote.isOut(slot, axis) ? Condition.OUTVOTED : Condition.SOUND;
  }

  /**
   * Whether one of the first readings that the estimator took from a payload has since proved bad.
   */
  public boolean spoiled(int axis) {
    return readingVote != null && readingVote.trust.restart(axis) == Trust.Restart.SPOILED;
  }

  /** The variance of an axis that this step's rounds have left unsettled. */
  public double addedVariance(int axis) {
    return conflicts[axis] + (readingVote == null ? 0 : readingVote.trust.addedVariance(axis));
  }

  /** Forgets every neighbour. */
  public void reset() {
    count = 1;
    Arrays.fill(conflicts, 0);
    for (int slot = 0; slot < slots.length; slot++) {
      estimateVote.introduce(slot);
    }
    if (readingVote != null) {
      readingVote.trust.reset();
    }
  }
}
