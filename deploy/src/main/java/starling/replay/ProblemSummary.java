package starling.replay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import starling.problem.ProblemKey;

/** The problems of a replay. One that several nodes report, or that recurs, makes one line. */
final class ProblemSummary {
  private static final int MOST_LINES = 30;

  private record Subject(ProblemKey key, String text) {}

  private static final class Spells {
    long firstStep;
    long lastStep;
    int count;
    int reporters;
  }

  private final Replay replay;
  private final Map<Subject, Spells> found = new LinkedHashMap<>();

  ProblemSummary(Replay replay) {
    this.replay = replay;
  }

  /** A node has reported that a condition began at a step, or last held then. */
  void note(boolean started, int packedKey, String text, long step) {
    ProblemKey key = ProblemKey.of(packedKey);
    // A problem of a whole axis names the node that reports it, but is the same at every node.
    ProblemKey shared = key.code().namesNode() ? key : new ProblemKey(key.code(), 0, key.sensor());
    Spells spells = found.computeIfAbsent(new Subject(shared, text), subject -> new Spells());
    if (started && spells.reporters == 0 && spells.count++ == 0) {
      spells.firstStep = Math.max(0, step);
    }
    spells.reporters += started ? 1 : -1;
    spells.lastStep = Math.max(spells.lastStep, step);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    found.entrySet().stream()
        .limit(MOST_LINES)
        .forEach(entry -> lines.add(line(entry.getKey(), entry.getValue())));
    if (found.size() > MOST_LINES) {
      lines.add("and " + (found.size() - MOST_LINES) + " more problems");
    }
    return lines;
  }

  private String line(Subject subject, Spells spells) {
    ProblemKey key = subject.key;
    int place = replay.ids().indexOf(key.node());
    String node = place < 0 ? Integer.toString(key.node()) : replay.log().nodes().get(place);
    int axis =
        key.code().namesAxis() ? replay.network().subject().axes().indexOf(subject.text) : -1;
    return "problem %s, %sfrom %s to %s: %s"
        .formatted(
            key.code().word(),
            spells.count > 1 ? spells.count + " times " : "",
            replay.log().timeText(spells.firstStep),
            spells.reporters > 0 ? "the end" : replay.log().timeText(spells.lastStep),
            key.code()
                .describe(node, key.sensor(), axis < 0 ? subject.text : replay.axes().get(axis)));
  }
}
