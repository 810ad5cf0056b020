package starling.replay.log;

/** Rows with their times, before there is a grid of steps. */
interface TimedRows {
  /** Takes one row. The arrays are reused. */
  @FunctionalInterface
  interface Sink {
    void row(long line, long timeNanos, int node, double[] values, CellState[] states);
  }

  void forEach(Sink sink);
}
