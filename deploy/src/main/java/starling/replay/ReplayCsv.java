package starling.replay;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import starling.node.StepResult;
import starling.table.CsvCells;
import starling.telemetry.EstimateCsv;

/** Prints a replay: a row for each node and step. */
public final class ReplayCsv implements ReplayListener {
  private static final int ROWS_BETWEEN_CHECKS = 4096;

  private final Replay replay;
  private final PrintWriter out;
  private final EstimateCsv columns;
  private final List<String> labels;
  private final StringBuilder row = new StringBuilder();
  private String time = "";
  private long rows;

  /** Prints the header. */
  public ReplayCsv(Replay replay, PrintWriter out) {
    this.replay = replay;
    this.out = out;
    columns = new EstimateCsv(replay.network().plan(replay.ids().get(0)), replay.axes());
    labels = replay.log().nodes().stream().map(CsvCells::text).toList();
    out.print("time,node," + columns.header() + "\n");
  }

  @Override
  public void onStep(int node, StepResult result) {
    if (node == 0) {
      time = replay.log().timeText(result.step);
    }
    row.setLength(0);
    row.append(time).append(',').append(labels.get(node)).append(',');
    columns.append(result, row);
    out.append(row.append('\n'));
    if (++rows % ROWS_BETWEEN_CHECKS == 0) {
      finish();
    }
  }

  /** Flushes the rows, and throws if they could not be written. */
  public void finish() {
    if (out.checkError()) {
      throw new UncheckedIOException(new IOException("standard output is closed or full"));
    }
  }
}
