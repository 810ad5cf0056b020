package starling.node;

import starling.fusion.trust.Condition;

/** Lets tests in other packages see what a node thinks of its own first sensor. */
public final class OwnCondition {
  private OwnCondition() {}

  public static Condition of(Node node, int axis) {
    return node.work.conditions.condition(0, axis);
  }
}
