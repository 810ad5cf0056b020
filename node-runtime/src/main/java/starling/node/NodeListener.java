package starling.node;

import starling.fusion.trust.Verdict;

/** Takes a node's output on the node's thread. In the field it must neither block nor allocate. */
public interface NodeListener {
  /** A step has ended. The result is reused after the call. */
  void onStep(StepResult result);

  /** What became of one calibrated value of one of the node's own sensors. */
  default void onReading(long step, int sensor, int axis, double value, Verdict verdict) {}

  /** What became of one value that another node's sensor read. */
  default void onHeard(long step, int node, int sensor, int axis, double value, Verdict verdict) {}

  /** Something for the log. {@link NodeEvent#describe} puts it into words. */
  default void onEvent(NodeEvent event, int subject, long detail, String text) {}
}
