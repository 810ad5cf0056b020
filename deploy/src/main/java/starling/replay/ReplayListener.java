package starling.replay;

import starling.fusion.trust.Verdict;
import starling.node.StepResult;

/** Takes the outcome of a replay. Nodes are numbered by their place among the log's nodes. */
public interface ReplayListener {
  /** A node's estimate. Steps come in order, and within a step the nodes do. */
  void onStep(int node, StepResult result);

  /** What became of a node's reading. One that is held is reported again when it is settled. */
  default void onReading(
      int node, long step, int sensor, int axis, double value, Verdict verdict) {}
}
