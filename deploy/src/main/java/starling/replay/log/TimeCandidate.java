package starling.replay.log;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import starling.table.Row;

/**
 * Columns that could hold a log's time, and how they move over its first rows.
 *
 * @param times the number of different times
 * @param irregularity the share of the intervals between them that are not near a multiple of the
 *     usual one; 0 for plain numbers
 */
record TimeCandidate(int[] columns, long times, double irregularity) {
  private static final double NEAR = 0.02;

  static TimeCandidate of(int[] columns, List<Row> rows) {
    List<String> texts =
        rows.stream()
            .map(row -> TimeColumns.text(row, columns))
            .filter(text -> !text.isEmpty())
            .distinct()
            .toList();
    List<Stamp> stamps = texts.stream().map(Stamp::of).filter(Objects::nonNull).toList();
    double irregularity =
        Arrays.stream(DateOrder.values())
            .map(
                order ->
                    stamps.stream()
                        .mapToLong(s -> s.nanos(order))
                        .filter(t -> t != Stamp.NONE)
                        .toArray())
            .filter(nanos -> 2 * nanos.length > stamps.size())
            .map(TimeCandidate::irregularity)
            .min(Comparator.naturalOrder())
            .orElse(0.0);
    return new TimeCandidate(columns, texts.size(), irregularity);
  }

  private static double irregularity(long[] nanos) {
    long[] sorted = Arrays.stream(nanos).sorted().distinct().toArray();
    if (sorted.length < 3) {
      return 0;
    }
    double[] intervals = new double[sorted.length - 1];
    Arrays.setAll(intervals, i -> (double) sorted[i + 1] - sorted[i]);
    Arrays.sort(intervals);
    double usual = intervals[(intervals.length - 1) / 2];
    return Arrays.stream(intervals)
            .filter(t -> t < usual / 2 || Math.abs(Math.IEEEremainder(t / usual, 1)) > NEAR)
            .count()
        / (double) intervals.length;
  }
}
