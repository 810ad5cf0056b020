package starling.replay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import starling.problem.ProblemCode;
import starling.problem.ProblemKey;
import starling.settings.Values;

/** The problems of a replay. One that several nodes report, or that recurs, makes one line. */
final class ProblemSummary {
  private static final int MOST_LINES = 30;
  private static final int LONG_STEPS = 30;

  private record Subject(ProblemKey key, String text) {}

  private static final class Spells {
    long firstStep;
    long lastStep;

    /** The sum of their ends less that of their starts. */
    long steps;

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
    if (spells.reporters == (started ? 0 : 1)) {
      spells.steps += started ? -step : step;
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
    found.entrySet().stream()
        .filter(entry -> looksLikeAnotherPlace(entry.getKey(), entry.getValue()))
        .map(Map.Entry::getKey)
        .findFirst()
        .ifPresent(subject -> lines.add(adviceOnPlaces(subject)));
    return lines;
  }

  /** A sensor that is outvoted for long, and is neither stuck nor wild, may simply be right. */
  private boolean looksLikeAnotherPlace(Subject subject, Spells spells) {
    ProblemKey key = subject.key;
    long steps = spells.steps + (spells.reporters > 0 ? replay.log().steps() : 0);
    return key.code() == ProblemCode.SENSOR_OUTVOTED
        && steps >= LONG_STEPS
        && Stream.of(ProblemCode.SENSOR_STUCK, ProblemCode.SENSOR_WILD)
            .map(code -> new Subject(new ProblemKey(code, key.node(), key.sensor()), subject.text))
            .noneMatch(found::containsKey);
  }

  private String adviceOnPlaces(Subject subject) {
    return "node %s is outvoted for long, yet looks healthy; if each node is in a place of its own, give each its own value with --set model.local=[%s]"
        .formatted(
            replay.nodeName(subject.key.node()),
            subject.text.matches("\\w+") ? subject.text : Values.quote(subject.text));
  }

  private String line(Subject subject, Spells spells) {
    ProblemKey key = subject.key;
    String node = replay.nodeName(key.node());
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
