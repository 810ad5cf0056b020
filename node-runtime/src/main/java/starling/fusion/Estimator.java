package starling.fusion;

import java.nio.ByteBuffer;
import starling.fusion.trust.VerdictListener;

/**
 * One node's estimator. The node's thread makes these calls at every step, and none may allocate:
 *
 * <pre>
 * update   (write   read*   endRound) for each round   publish
 * </pre>
 *
 * Rounds are synchronous: a node has written its payload for a round before it reads any other's.
 * The node has already dropped frames that are damaged, repeated, or of another step or round.
 */
public interface Estimator {
  /**
   * Moves on one step and takes the readings that passed the trust layer: the node's own and, if
   * the estimator {@link EstimatorSetup#sharesReadings}, its neighbours'. Oldest come first.
   *
   * @param step the network's number for the step, which can jump ahead with no gap in the data
   */
  void update(long step, Readings readings);

  /**
   * Updates an estimator that {@link EstimatorSetup#judgesReadings}. It reports each value's
   * verdict, and removes those that it does not use.
   */
  default void update(long step, Readings readings, VerdictListener verdicts) {
    update(step, readings);
  }

  /** Whether an estimator that judges its readings keeps out those of a source on an axis. */
  default boolean outvotes(int source, int axis) {
    return false;
  }

  /** Writes this node's payload for a round, from 1. If nothing is written, no frame is sent. */
  default void write(int round, ByteBuffer out) {}

  /**
   * Takes a neighbour's payload for the present round.
   *
   * @return false, having changed nothing, if it is too short or holds impossible numbers
   */
  default boolean read(int round, int sender, ByteBuffer in) {
    return false;
  }

  /**
   * Says what a neighbour's payload claims, so that it can be checked before it is read. It changes
   * nothing else. A payload of which nothing is said is read unchecked.
   */
  default void inspect(int round, int sender, ByteBuffer in, Claim out) {}

  /** Says what this node's own part in the round claims. */
  default void inspectOwn(int round, Claim out) {}

  /** Takes the ruling on this node's own part, before any payload is read. */
  default void ruleOnOwn(int round, Claim ruling) {}

  /** Takes as much of a payload as the ruling on its claim allows. */
  default boolean read(int round, int sender, ByteBuffer in, Claim ruling) {
    return ruling.rejected != 0 || read(round, sender, in);
  }

  /** The round's deadline has passed: merges what was heard. */
  default void endRound(int round) {}

  /** Fills in the step's estimate, which arrives cleared. */
  void publish(Estimate out);

  /**
   * Fills in the estimate that the node's own readings are to be compared with at the next step.
   */
  default void publishOwn(Estimate out) {
    publish(out);
  }

  /**
   * Offers, after the update, a variance for each axis that the readings' weights leave out.
   *
   * @return true if the estimator adds it, to what it sends too; false leaves that to the node
   */
  default boolean widen(double[] variances) {
    return false;
  }

  /**
   * Says, before an update, that the past readings of an axis are of no more use.
   *
   * @param spoiled true if one of the first was bad; false if the quantity has jumped
   */
  default void restart(int axis, boolean spoiled) {
    if (spoiled) {
      reset();
    }
  }

  /** Saves or restores the biases that it estimates. It restores only before its first update. */
  default void keep(LearntStateCodec codec) {}

  /** Forgets everything, as after a reboot. */
  void reset();

  /** How often the estimator had to fall back on a safer update to stay sound. */
  default long fallbacks() {
    return 0;
  }
}
