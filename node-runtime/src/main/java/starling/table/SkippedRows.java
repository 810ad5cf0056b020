package starling.table;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Counts rows by the reason they were skipped, so that each reason is reported once. */
public final class SkippedRows {
  private static final class Count {
    long rows;
    long firstLine;
  }

  private final Map<String, Count> counts = new LinkedHashMap<>();

  /** Counts the row on {@code line}. Reasons come from a fixed set. */
  public void add(String reason, long line) {
    Count count = counts.computeIfAbsent(reason, key -> new Count());
    if (count.rows++ == 0) {
      count.firstLine = line;
    }
  }

  public long count(String reason) {
    Count count = counts.get(reason);
    return count == null ? 0 : count.rows;
  }

  /** The first line skipped for this reason, or 0. */
  public long firstLine(String reason) {
    Count count = counts.get(reason);
    return count == null ? 0 : count.firstLine;
  }

  /** One note for each reason. */
  public void report(String name, Consumer<String> notes) {
    counts.forEach(
        (reason, count) ->
            notes.accept(
                count.rows == 1
                    ? "%s: skipped line %d: %s".formatted(name, count.firstLine, reason)
                    : "%s: skipped %d rows, the first on line %d: %s"
                        .formatted(name, count.rows, count.firstLine, reason)));
  }
}
