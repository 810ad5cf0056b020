package starling.replay.log;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What one walk shows about a log, in memory that does not grow with the log. */
final class LogSurvey implements TimedRows.Sink {
  private final long[] previousOfNode;
  private long previous;
  private long backSteps;

  /** Between one node's rows. Other nodes' clocks may be staggered, and do not count. */
  final Intervals intervals = new Intervals();

  final List<ValueSurvey> columns;

  long rows;
  long earliest = Long.MAX_VALUE;
  long latest = Long.MIN_VALUE;

  /** Rows with the time of their node's row before. */
  long repeats;

  /** The first line that is earlier than the one above, or 0. */
  long firstDisorder;

  long longestGapNanos;
  long lineAfterLongestGap;

  LogSurvey(int nodes, int width) {
    columns = Stream.generate(() -> new ValueSurvey(nodes)).limit(width).toList();
    previousOfNode = new long[nodes];
    Arrays.fill(previousOfNode, Stamp.NONE);
  }

  @Override
  public void row(long line, long time, int node, double[] values, CellState[] states) {
    if (rows++ > 0) {
      if (time < previous && firstDisorder == 0) {
        firstDisorder = line;
      } else if (time - previous > longestGapNanos) {
        longestGapNanos = time - previous;
        lineAfterLongestGap = line;
      }
    }
    if (time == previousOfNode[node]) {
      repeats++;
    } else if (time < previousOfNode[node]) {
      backSteps++;
    } else if (previousOfNode[node] != Stamp.NONE) {
      intervals.add(time - previousOfNode[node]);
    }
    for (int i = 0; i < states.length; i++) {
      if (states[i] == CellState.READING) {
        columns.get(i).add(node, time, values[i]);
      }
    }
    previous = time;
    previousOfNode[node] = time;
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
  }

  /** False for a shuffled or reversed file, whose order says nothing about its clock. */
  boolean isMostlyForward() {
    return backSteps < intervals.count() && backSteps <= Math.max(1, intervals.count() / 10);
  }
}
