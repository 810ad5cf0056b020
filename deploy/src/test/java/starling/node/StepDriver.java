package starling.node;

/**
 * Runs a node's own steps with no clock and no radio: its sensor's reading goes through the trust
 * layer and the estimator, the rounds close with nobody heard, and the result is published.
 */
public final class StepDriver {
  private final Node node;
  private final int rounds;
  private long step;

  public StepDriver(Node node) {
    this.node = node;
    rounds = node.plan().estimator().rounds();
  }

  /** Runs one step, and returns its result. */
  public StepResult step() {
    node.journal.startStep(step);
    node.outbox.clear();
    node.work.sample(step, 0);
    node.work.update(step, node.result.estimate);
    for (int round = 1; round <= rounds; round++) {
      node.work.openRound(round);
      node.work.closeRound(round);
    }
    node.result.step = step++;
    node.work.publish(node.result);
    return node.result;
  }
}
