package starling.replay.log;

import java.util.Arrays;
import starling.input.BadInputException;
import starling.input.FileLimits;

/** A log held in memory, to be sorted or to have its clock mended. Indices are in file order. */
final class HeldRows implements TimedRows {
  /** NaNs that no parser gives. */
  private static final long MISSING = -1L;

  private static final long EMPTY = -2L;

  /** Line, time, node, place in the order and scratch for sorting. */
  private static final int ROW_BYTES = 4 + 8 + 2 + 4 + 8;

  final int[] lines;
  final long[] times;
  final short[] nodes;
  private final int width;
  private final long[] cells;
  private final int[] order;
  private int filled;

  /** {@code why} says what makes it necessary, should the log be too large. */
  HeldRows(TimedRows source, long rows, int width, String why) {
    long fitting = Runtime.getRuntime().maxMemory() / 2 / (ROW_BYTES + 8L * width);
    long most = Math.min(FileLimits.SORTED_CELLS / (width + 2), fitting);
    if (rows > most) {
      throw new BadInputException(
          ("%s, and its %d rows are more than the limit of %d that can be put in order in memory."
                  + " Sort the file by time or split it; a file in time order has no such limit.")
              .formatted(why, rows, most));
    }
    this.width = width;
    lines = new int[(int) rows];
    times = new long[lines.length];
    nodes = new short[lines.length];
    order = new int[lines.length];
    cells = new long[lines.length * width];
    source.forEach(this::hold);
    sort();
  }

  private void hold(long line, long time, int node, double[] values, CellState[] states) {
    if (filled == lines.length) {
      throw new BadInputException("the log changed while it was read. Read a copy of it.");
    }
    lines[filled] = (int) line;
    times[filled] = time;
    nodes[filled] = (short) node;
    for (int i = 0; i < width; i++) {
      cells[filled * width + i] =
          switch (states[i]) {
            case READING -> Double.doubleToLongBits(values[i]);
            case EMPTY -> EMPTY;
            case MISSING -> MISSING;
          };
    }
    filled++;
  }

  /** Orders by time, then by place in the file, through keys that pack both into a long. */
  void sort() {
    long[] keys = times.clone();
    Arrays.sort(keys);
    Arrays.setAll(order, row -> Arrays.binarySearch(keys, times[row]));
    Arrays.setAll(keys, row -> ((long) order[row] << Integer.SIZE) | row);
    Arrays.sort(keys);
    Arrays.setAll(order, place -> (int) keys[place]);
  }

  /** The row at this place in time order. */
  int inTimeOrder(int place) {
    return order[place];
  }

  @Override
  public void forEach(Sink sink) {
    double[] values = new double[width];
    CellState[] states = new CellState[width];
    for (int row : order) {
      for (int i = 0; i < width; i++) {
        long bits = cells[row * width + i];
        states[i] =
            bits == EMPTY
                ? CellState.EMPTY
                : bits == MISSING ? CellState.MISSING : CellState.READING;
        values[i] = states[i] == CellState.READING ? Double.longBitsToDouble(bits) : Double.NaN;
      }
      sink.row(lines[row], times[row], nodes[row], values, states);
    }
  }
}
