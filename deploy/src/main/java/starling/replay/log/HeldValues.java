package starling.replay.log;

import java.util.Arrays;

/** For {@code --hold}: repeats each node's last value in the steps where it has no new one. */
final class HeldValues {
  private final RowSink sink;
  private final double[][] held;
  private final boolean[][] holding;
  private final boolean[][] written;
  private final double[] values;
  private final boolean[] present;
  private long step;

  HeldValues(int nodes, int columns, RowSink sink) {
    this.sink = sink;
    held = new double[nodes][columns];
    holding = new boolean[nodes][columns];
    written = new boolean[nodes][columns];
    values = new double[columns];
    present = new boolean[columns];
  }

  /** Takes note of a row, after filling the steps before it. A missing value ends the hold. */
  void row(long rowStep, int node, double[] rowValues, CellState[] states) {
    fillUpTo(rowStep);
    for (int i = 0; i < states.length; i++) {
      if (states[i] != CellState.EMPTY) {
        held[node][i] = rowValues[i];
        holding[node][i] = states[i] == CellState.READING && Double.isFinite(rowValues[i]);
        written[node][i] = true;
      }
    }
  }

  /** Fills every step before this one. */
  void fillUpTo(long end) {
    for (; step < end; step++) {
      for (int node = 0; node < held.length; node++) {
        boolean any = false;
        for (int i = 0; i < values.length; i++) {
          present[i] = holding[node][i] && !written[node][i];
          values[i] = present[i] ? held[node][i] : Double.NaN;
          any |= present[i];
        }
        Arrays.fill(written[node], false);
        if (any) {
          sink.row(step, node, values, present);
        }
      }
    }
  }
}
