package starling.telemetry;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import starling.fusion.trust.Verdict;
import starling.node.NodePlan;
import starling.node.Roster;

/**
 * The last value of every sensor that a node has heard, kept for as long as there is room: a dead
 * node's last reading is worth seeing. The node's thread adds without waiting or allocating, and
 * any thread may read.
 */
final class LastValues {
  private static final Verdict[] VERDICTS = Verdict.values();

  // A sensor's cells: its node and number, plus 1 so that 0 is free; when it was last heard; and
  // then these three for each axis. The verdict is also plus 1.
  private static final int HEARD = 1;
  private static final int AXES = 2;
  private static final int VERDICT = 0;
  private static final int VALUE = 1;
  private static final int TAKEN = 2;
  private static final int AXIS_CELLS = 3;

  private final List<String> axes;
  private final Roster roster;
  private final int width;
  private final RowRing rows;
  private final long[] row;

  LastValues(NodePlan plan) {
    axes = plan.subject().axes();
    roster = plan.roster();
    width = AXES + AXIS_CELLS * axes.size();
    rows = new RowRing(2, width * Math.max(1, plan.nodeSpec().maxSources()));
    row = rows.newRow();
    publish();
  }

  /** Takes a value, unless a later one of that sensor and axis is known. */
  void add(int node, int sensor, int axis, double value, Verdict verdict, long takenNanos) {
    int start = find(((long) node << 8 | sensor) + 1, takenNanos);
    int at = start + AXES + AXIS_CELLS * axis;
    if (row[at + VERDICT] == 0 || takenNanos - row[at + TAKEN] >= 0) {
      row[start + HEARD] = takenNanos;
      row[at + VERDICT] = verdict.ordinal() + 1L;
      row[at + VALUE] = doubleToRawLongBits(value);
      row[at + TAKEN] = takenNanos;
    }
  }

  private int find(long key, long takenNanos) {
    int oldest = 0;
    for (int start = 0; start < row.length; start += width) {
      if (row[start] == key) {
        return start;
      }
      if (row[start] == 0) {
        oldest = start;
        break;
      }
      oldest = row[start + HEARD] - row[oldest + HEARD] < 0 ? start : oldest;
    }
    Arrays.fill(row, oldest, oldest + width, 0);
    row[oldest] = key;
    row[oldest + HEARD] = takenNanos;
    return oldest;
  }

  /** Lets other threads see what has been added. */
  void publish() {
    rows.add(row);
  }

  /** The values by node, in order of sensor and axis. */
  Map<Integer, List<NodeHealth.Value>> read(long nowNanos) {
    long[] copy = rows.latest();
    Map<Integer, List<NodeHealth.Value>> byNode = new TreeMap<>();
    for (int start = 0; start < copy.length && copy[start] != 0; start += width) {
      long key = copy[start] - 1;
      List<NodeHealth.Value> values =
          byNode.computeIfAbsent((int) (key >> 8), id -> new ArrayList<>());
      for (int axis = 0; axis < axes.size(); axis++) {
        int at = start + AXES + AXIS_CELLS * axis;
        if (copy[at + VERDICT] != 0) {
          values.add(
              new NodeHealth.Value(
                  (int) (key & 0xFF) + 1,
                  roster.quantity((int) (key >> 8), (int) (key & 0xFF), axes.get(axis)),
                  longBitsToDouble(copy[at + VALUE]),
                  VERDICTS[(int) copy[at + VERDICT] - 1].name().toLowerCase(Locale.ROOT),
                  (nowNanos - copy[at + TAKEN]) / 1e9));
        }
      }
      values.sort(Comparator.comparingInt(NodeHealth.Value::sensor));
    }
    return byNode;
  }
}
