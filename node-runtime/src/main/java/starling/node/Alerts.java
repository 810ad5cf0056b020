package starling.node;

import java.util.Arrays;
import java.util.List;
import starling.filter.Status;
import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;

/**
 * The state of each of a node's alerts. Any number can raise one, but only a value that a reading
 * of this step went into can clear it: neither silence nor a prediction is an all-clear.
 */
public final class Alerts implements Check {
  /** Where an alert stands. */
  public enum State {
    /** It is not firing, and its axis has no value. */
    UNKNOWN,
    CLEAR,
    /** The value has passed the limit, but not yet for long enough. */
    PENDING,
    FIRING
  }

  private final int node;
  private final List<AlertRule> rules;
  private final State[] states;
  private final long[] stepsBeyond;

  Alerts(NodePlan plan) {
    node = plan.id();
    rules = plan.alerts();
    states = new State[rules.size()];
    stepsBeyond = new long[rules.size()];
    Arrays.fill(states, State.UNKNOWN);
  }

  void update(StepResult result) {
    for (int i = 0; i < states.length; i++) {
      AlertRule rule = rules.get(i);
      // A Kalman filter keeps a number for an axis that is stale.
      Status status = result.statuses[rule.axis()];
      double value = status.hasNumber() ? result.values[rule.axis()] : Double.NaN;
      double excess = rule.above() ? value - rule.limit() : rule.limit() - value;
      boolean measured = status == Status.OK;
      if (excess > 0) {
        stepsBeyond[i]++;
      } else if (measured && excess <= -rule.hysteresis()) {
        stepsBeyond[i] = 0;
      }
      if (stepsBeyond[i] > rule.steps()) {
        states[i] = State.FIRING;
      } else if (Double.isNaN(value) || (states[i] == State.UNKNOWN && !measured)) {
        states[i] = State.UNKNOWN;
      } else {
        states[i] = stepsBeyond[i] > 0 ? State.PENDING : State.CLEAR;
      }
    }
  }

  @Override
  public void run(long nowNanos, ProblemList problems) {
    for (int i = 0; i < states.length; i++) {
      if (states[i] == State.FIRING) {
        AlertRule rule = rules.get(i);
        problems.report(ProblemCode.ALERT, node, rule.index(), rule.axis(), rule.text(), nowNanos);
      }
    }
  }

  /** The state of one of {@link NodePlan#alerts}. */
  public State state(int index) {
    return states[index];
  }
}
