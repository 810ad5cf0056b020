package starling.cli;

import java.io.PrintWriter;
import org.tinylog.Logger;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.telemetry.BackgroundListener;
import starling.telemetry.EstimateCsv;

/** A live node's rows on stdout and its events in the log, both written off the node's thread. */
final class RunOutput implements NodeListener, AutoCloseable {
  private final BackgroundListener background;
  private long rowsLeft;
  private volatile boolean failed;

  /**
   * Prints the header.
   *
   * @param rows the most rows to print
   * @param onFailure is run if nobody reads the rows any more
   */
  RunOutput(NodePlan plan, PrintWriter out, long rows, Runnable onFailure) {
    rowsLeft = rows;
    EstimateCsv columns = new EstimateCsv(plan, plan.subject().axes());
    out.print(columns.liveHeader());
    out.flush();
    NodeListener writer =
        new NodeListener() {
          @Override
          public void onStep(StepResult result) {
            out.print(columns.liveRow(result));
            if (out.checkError() && !failed) {
              failed = true;
              Logger.error("standard output is closed or full; stopping");
              onFailure.run();
            }
          }

          @Override
          public void onEvent(NodeEvent event, int subject, long detail, String text) {
            if (event.isWarning()) {
              Logger.warn("{}", event.describe(subject, detail, text));
            } else {
              Logger.info("{}", event.describe(subject, detail, text));
            }
          }
        };
    background = new BackgroundListener("output", plan, writer);
  }

  @Override
  public void onStep(StepResult result) {
    if (rowsLeft > 0) {
      rowsLeft--;
      background.onStep(result);
    }
  }

  @Override
  public void onEvent(NodeEvent event, int subject, long detail, String text) {
    background.onEvent(event, subject, detail, text);
  }

  boolean failed() {
    return failed;
  }

  @Override
  public void close() {
    background.close();
  }
}
