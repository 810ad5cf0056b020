package starling.replay.log;

/** Takes the rows of a log in step order. Several rows may share a node and a step. */
@FunctionalInterface
public interface RowSink {
  /**
   * One row. Both arrays have an entry for each column, and are reused after the call.
   *
   * @param node an index into {@link ReadingLog#nodes}
   * @param values may be NaN, infinite or absurd where present: judging them is the node's job
   * @param present false for an empty cell, NA, or a value declared missing
   */
  void row(long step, int node, double[] values, boolean[] present);
}
