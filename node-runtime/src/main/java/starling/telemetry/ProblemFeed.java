package starling.telemetry;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import starling.config.Network;
import starling.node.AlertRule;
import starling.problem.ProblemCode;
import starling.problem.ProblemKey;
import starling.problem.ProblemList;

/** Copies of a node's list of problems: its thread makes them, and any other may read the last. */
final class ProblemFeed {
  private static final int COPIES = 2;

  // A row is the count, then the key and the time of each. The texts lie beside the ring.
  private final ProblemList list;
  private final Network network;
  private final RowRing rows;
  private final long[] row;
  private final AtomicReferenceArray<String> texts;

  ProblemFeed(ProblemList list, Network network) {
    this.list = list;
    this.network = network;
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

  List<NodeHealth.Problem> read() {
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
    List<NodeHealth.Problem> problems = new ArrayList<>();
    for (int i = 0; i < copy[0]; i++) {
      Instant since = Instant.EPOCH.plusNanos(copy[2 + 2 * i]).truncatedTo(ChronoUnit.SECONDS);
      problems.add(describe(ProblemKey.of((int) copy[1 + 2 * i]), since, words[i]));
    }
    return problems;
  }

  private NodeHealth.Problem describe(ProblemKey key, Instant since, String text) {
    ProblemCode code = key.code();
    if (code == ProblemCode.ALERT) {
      AlertRule rule = network.alerts().get(key.sensor());
      String axis = network.subject().axes().get(rule.axis());
      return new NodeHealth.Problem(code.word(), since, key.node(), null, axis, rule.name(), text);
    }
    String node = network.labels().withName(Integer.toString(key.node()), key.node());
    return new NodeHealth.Problem(
        code.word(),
        since,
        key.node(),
        key.sensor() == ProblemKey.NO_SENSOR ? null : key.sensor() + 1,
        code.namesAxis() ? text : null,
        null,
        code.describe(node, key.sensor(), text));
  }
}
