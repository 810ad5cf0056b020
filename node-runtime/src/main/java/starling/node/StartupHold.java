package starling.node;

import java.nio.ByteBuffer;

/**
 * Holds back a booting node's first estimates while it is still greeting its neighbours. Until
 * their readings come, its own sensor would pass for the truth even if it were broken.
 */
final class StartupHold {
  private static final int MOST_STEPS = 10;

  /** A node that has heard nobody for so many steps has started alone, and is publishing. */
  private static final int STEPS_TO_BE_ALONE = 3;

  private static final int STEPS_AFTER_HANDSHAKE = 3;

  /** An empty payload. */
  final ByteBuffer nothing = ByteBuffer.allocate(0);

  private int steps;
  private int waitingSteps;

  /**
   * Whether a handshake may begin or prolong the wait. A neighbour that boots later must not make a
   * node withdraw the estimate that it has been publishing.
   */
  boolean isOpen() {
    // Nodes that boot together have greeted each other before their first step.
    return steps > 0 && steps < (waitingSteps > 0 ? MOST_STEPS : STEPS_TO_BE_ALONE);
  }

  /** A neighbour is there, but cannot be believed until it has answered a challenge. */
  void noteHandshake() {
    waitingSteps = STEPS_AFTER_HANDSHAKE;
  }

  void noteHeard() {
    steps = MOST_STEPS;
  }

  /** Ends a step; true if it must publish no estimate. */
  boolean waitsThisStep() {
    boolean waits = waitingSteps > 0 && steps < MOST_STEPS;
    steps = Math.min(steps + 1, MOST_STEPS);
    waitingSteps = Math.max(0, waitingSteps - 1);
    return waits;
  }
}
