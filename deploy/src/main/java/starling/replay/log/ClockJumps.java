package starling.replay.log;

import static starling.replay.log.TimeStyle.DAY_NANOS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import starling.input.FileLimits;

/**
 * Tells a clock that was set from a gap, and from rows that are merely out of order. Late rows fill
 * holes. After a clock is set back, rows run on over times that are already taken, or from before
 * the log began.
 */
final class ClockJumps {
  /** What the user may ask for. Without a choice, a jump is refused. */
  enum Policy {
    JOIN,
    KEEP
  }

  /** The clock of a row's node moved by {@code nanos} since that node's row before. */
  record Jump(int row, long nanos) {}

  private static final long LONGEST_GAP_NANOS = 300 * DAY_NANOS;
  private static final int SHORTEST_JUMP_STEPS = 50;

  private final HeldRows rows;
  private final int nodes;
  private final long interval;

  /** For each row, its node's next row in the file, or -1. */
  private final int[] next;

  private final BitSet overlapping = new BitSet();

  /** {@code interval} is the usual time between a node's rows. */
  ClockJumps(HeldRows rows, int nodes, long interval) {
    this.rows = rows;
    this.nodes = nodes;
    this.interval = interval;
    next = new int[rows.times.length];
    int[] later = noRows();
    for (int row = next.length - 1; row >= 0; row--) {
      next[row] = later[rows.nodes[row]];
      later[rows.nodes[row]] = row;
    }
    markOverlaps();
  }

  /** Whether a silence is too long to be a gap in the readings. */
  static boolean isJump(long gapNanos, long periodNanos) {
    long steps = gapNanos / periodNanos;
    return steps > FileLimits.EMPTY_STEPS
        || (gapNanos > LONGEST_GAP_NANOS && steps > SHORTEST_JUMP_STEPS);
  }

  /** Marks rows that fall where an earlier row of their node already is. */
  private void markOverlaps() {
    int[] before = noRows();
    for (int place = 0; place < next.length; place++) {
      int row = rows.inTimeOrder(place);
      int other = before[rows.nodes[row]];
      if (other >= 0 && rows.times[row] - rows.times[other] <= interval / 2) {
        overlapping.set(Math.max(row, other));
      }
      before[rows.nodes[row]] = row;
    }
  }

  /** The jumps, in file order. */
  List<Jump> find() {
    long[] earliest = new long[nodes];
    Arrays.fill(earliest, Long.MAX_VALUE);
    List<Jump> jumps = new ArrayList<>();
    for (int row = 0; row < next.length; row++) {
      int node = rows.nodes[row];
      earliest[node] = Math.min(earliest[node], rows.times[row]);
      long change = next[row] < 0 ? 0 : rows.times[next[row]] - rows.times[row];
      if (isJump(Math.abs(change), interval)
          || (change < 0 && isSetBack(next[row], earliest[node]))) {
        jumps.add(new Jump(next[row], change));
      }
    }
    jumps.sort((a, b) -> Integer.compare(a.row, b.row));
    return jumps;
  }

  private boolean isSetBack(int row, long earliest) {
    int second = next[row];
    if (second < 0 || rows.times[second] < rows.times[row]) {
      return false;
    } else if (overlapping.get(row) && overlapping.get(second)) {
      return true;
    } else if (rows.times[second] >= earliest) {
      return false;
    }
    // An older file put after a newer one ends where that one began.
    int last = second;
    while (next[last] >= 0 && rows.times[next[last]] >= rows.times[last]) {
      last = next[last];
      if (overlapping.get(last)) {
        return true;
      }
    }
    return (earliest - rows.times[last]) / 2 > interval;
  }

  /** Moves each stretch to end one interval before the next. The last keeps its times. */
  void join(List<Jump> jumps) {
    long[] shift = new long[nodes];
    int pending = jumps.size() - 1;
    for (int row = next.length - 1; row >= 0; row--) {
      rows.times[row] += shift[rows.nodes[row]];
      if (pending >= 0 && jumps.get(pending).row == row) {
        shift[rows.nodes[row]] += jumps.get(pending--).nanos - interval;
      }
    }
    rows.sort();
  }

  private int[] noRows() {
    int[] none = new int[nodes];
    Arrays.fill(none, -1);
    return none;
  }
}
