package starling.telemetry;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import starling.problem.ProblemKey;
import starling.problem.ProblemList;

/** Copies of a node's list of problems: its thread makes them, and any other may read the last. */
final class ProblemFeed {
  private static final int COPIES = 2;

  // A row is the count, then the key and the time of each. The texts lie beside the ring.
  private final ProblemList list;
  private final RowRing rows;
  private final long[] row;
  private final AtomicReferenceArray<String> texts;

  ProblemFeed(ProblemList list) {
    this.list = list;
    rows = new RowRing(COPIES, 1 + 2 * list.capacity());
    row = rows.newRow();
    texts = new AtomicReferenceArray<>((COPIES + 1) * list.capacity());
    capture();
  }

  void capture() {
    int first = firstText(rows.count());
    int count = 0;
    for (int i = 0; i < list.size(); i++) {
      ProblemList.Entry entry = list.get(i);
      if (entry.started()) {
        texts.set(first + count, entry.text());
        row[1 + 2 * count] = entry.key();
        row[2 + 2 * count] = entry.sinceUtcNanos();
        count++;
      }
    }
    row[0] = count;
    rows.add(row);
  }

  private int firstText(long rowNumber) {
    return (int) (rowNumber % (COPIES + 1)) * list.capacity();
  }

  List<Vitals.Problem> read() {
    long[] copy = rows.newRow();
    String[] words = new String[list.capacity()];
    long number;
    do {
      number = rows.count() - 1;
      // The texts are taken first, so that the row's check covers them too.
      for (int i = 0; i < words.length; i++) {
        words[i] = texts.get(firstText(number) + i);
      }
    } while (!rows.read(number, copy));
    List<Vitals.Problem> problems = new ArrayList<>();
    for (int i = 0; i < copy[0]; i++) {
      ProblemKey key = ProblemKey.of((int) copy[1 + 2 * i]);
      problems.add(
          new Vitals.Problem(
              key.code().word(),
              Instant.EPOCH.plusNanos(copy[2 + 2 * i]).truncatedTo(ChronoUnit.SECONDS),
              key.node(),
              key.sensor() == ProblemKey.NO_SENSOR ? null : key.sensor() + 1,
              key.code().namesAxis() ? words[i] : null,
              key.describe(words[i])));
    }
    return problems;
  }
}
