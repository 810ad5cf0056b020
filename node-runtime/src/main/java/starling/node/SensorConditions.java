package starling.node;

import org.jspecify.annotations.Nullable;
import starling.fusion.Estimator;
import starling.fusion.trust.Condition;
import starling.fusion.trust.RoundCheck;
import starling.fusion.trust.Trust;

/**
 * The trust layer's judgement of each sensor whose readings the node has had, its own first. It is
 * for the node's thread, and allocates nothing.
 */
final class SensorConditions {
  private final ReadingInbox inbox;
  private final Trust trust;
  private final Estimator estimator;
  private final @Nullable RoundCheck rounds;

  SensorConditions(
      ReadingInbox inbox, Trust trust, @Nullable RoundCheck rounds, Estimator estimator) {
    this.estimator = estimator;
    this.inbox = inbox;
    this.trust = trust;
    this.rounds = rounds;
  }

  /** How many sensors it knows. */
  int size() {
    return inbox.sourceCount();
  }

  /** The id of a sensor's node. */
  int node(int index) {
    return inbox.node(index);
  }

  /** Its place among that node's sensors, from 0. */
  int sensor(int index) {
    return inbox.sensor(index);
  }

  /** Its condition on an axis; sound if it does not measure that one. */
  Condition condition(int index, int axis) {
    if (estimator.outvotes(index, axis)) {
      return Condition.OUTVOTED;
    }
    Condition own = trust.condition(index, axis);
    boolean judgedInRounds = own == Condition.SOUND && trust.hasRead(index, axis);
    return rounds != null && judgedInRounds ? rounds.condition(node(index), axis) : own;
  }
}
