package starling.node;

import java.nio.ByteBuffer;

/**
 * Holds back a booting node's first estimates while it is still greeting its neighbours. Until
 * their readings come, its own sensor would pass for the truth even if it were broken.
 */
final class StartupHold {
  private static final int MOST_STEPS = 10;
  private static final int STEPS_AFTER_HANDSHAKE = 3;

  /** An empty payload. */
  final ByteBuffer nothing = ByteBuffer.allocate(0);

  private int steps;
  private int waitingSteps;

  /** Whether no neighbour's reading has come yet, and the node is young enough to wait for one. */
  boolean isOpen() {
    // Nodes that boot together have greeted each other before their first step.
    return steps > 0 && steps < MOST_STEPS;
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
