package starling.fusion;

import java.nio.ByteBuffer;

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
   * Moves on one step and takes the readings that passed the gate: the node's own and, if the
   * estimator {@link EstimatorSetup#sharesReadings}, its neighbours'. Oldest come first.
   *
   * @param step the network's number for the step, which can jump ahead with no gap in the data
   */
  void update(long step, Readings readings);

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

  /** The round's deadline has passed: merges what was heard. */
  default void endRound(int round) {}

  /** Fills in the step's estimate, which arrives cleared. */
  void publish(Estimate out);

  /** Forgets everything, as after a reboot. */
  void reset();

  /** How often the estimator had to fall back on a safer update to stay sound. */
  default long fallbacks() {
    return 0;
  }
}
