package starling.replay.log;

import java.util.function.Consumer;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.table.Row;

/** The times of a log with no time column: each node's rows are one period apart. */
record RowCountTimes(long periodNanos) implements Times {
  @Override
  public void observe(Row row) {}

  @Override
  public void settle(Consumer<String> notes) {}

  @Override
  public Cursor cursor(int nodes) {
    long[] rows = new long[nodes];
    return (row, node) -> {
      if (rows[node] > LogOpener.LONGEST_SPAN_NANOS / periodNanos) {
        throw new BadInputException(
            "at this period, line %d is past the limit of %d years. Give a shorter --period."
                .formatted(row.line(), FileLimits.LOG_SPAN_YEARS));
      }
      return rows[node]++ * periodNanos;
    };
  }

  @Override
  public TimeStyle style() {
    return TimeStyle.SECONDS;
  }

  @Override
  public String text(Row row) {
    return "";
  }

  @Override
  public String description() {
    return "no time column, so each row is a step";
  }
}
