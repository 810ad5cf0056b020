package starling.host;

import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;

/** Finds that a node's state cannot be saved. */
record StateCheck(StateStore state, int node) implements Check {
  @Override
  public void run(long nowNanos, ProblemList problems) {
    String fault = state.problem();
    if (!fault.isEmpty()) {
      problems.report(
          state.safeToSend() ? ProblemCode.STATE_UNSAVED : ProblemCode.LISTENING_ONLY, node, fault);
    }
  }
}
