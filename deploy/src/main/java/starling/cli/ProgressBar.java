package starling.cli;

import java.io.PrintWriter;
import java.util.function.DoubleConsumer;

/** A bar that only ever grows to the right, so that it reads the same in a terminal and a log. */
final class ProgressBar implements DoubleConsumer {
  private static final String SCALE = "0%        25%       50%       75%   100%";

  private final PrintWriter err;
  private int drawn = -1;

  ProgressBar(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void accept(double share) {
    if (drawn < 0) {
      err.println(SCALE);
      drawn = 0;
    }
    int due = (int) (share * SCALE.length());
    if (due > drawn) {
      err.print("#".repeat(due - drawn) + (due == SCALE.length() ? "\n" : ""));
      err.flush();
      drawn = due;
    }
  }
}
