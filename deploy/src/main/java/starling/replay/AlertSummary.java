package starling.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import starling.node.AlertRule;
import starling.problem.ProblemKey;

/**
 * When each alert would have fired in a replay. Nodes that fire and clear together share a line.
 */
final class AlertSummary {
  private static final int MOST_LINES_OF_AN_ALERT = 100;
  private static final int MOST_NODES_NAMED = 8;
  private static final long NEVER = Long.MAX_VALUE;

  private record Spell(long from, long to) {}

  private static final class History {
    final Map<Integer, Long> firingSince = new HashMap<>();
    final Map<Spell, Set<Integer>> spells =
        new TreeMap<>(Comparator.comparingLong(Spell::from).thenComparingLong(Spell::to));
    long unlisted;

    void add(Spell spell, int node) {
      if (spells.size() < MOST_LINES_OF_AN_ALERT || spells.containsKey(spell)) {
        spells.computeIfAbsent(spell, none -> new TreeSet<>()).add(node);
      } else {
        unlisted++;
      }
    }
  }

  private final Replay replay;
  private final Map<Integer, History> byAlert = new HashMap<>();

  AlertSummary(Replay replay) {
    this.replay = replay;
  }

  void note(boolean fired, ProblemKey key, long step) {
    History history = byAlert.computeIfAbsent(key.sensor(), alert -> new History());
    Long since =
        fired ? history.firingSince.put(key.node(), step) : history.firingSince.remove(key.node());
    if (since != null) {
      history.add(new Spell(since, step), key.node());
    }
  }

  /** The summary. Ask for it once, when the replay has ended. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (AlertRule rule : replay.network().alerts()) {
      History history = byAlert.getOrDefault(rule.index(), new History());
      history.firingSince.forEach((node, since) -> history.add(new Spell(since, NEVER), node));
      String alert = "alert " + rule.name();
      history.spells.forEach((spell, nodes) -> lines.add(alert + describe(spell, nodes)));
      if (history.spells.isEmpty()) {
        lines.add(alert + ": never fired");
      } else if (history.unlisted > 0) {
        lines.add(alert + ": fired " + history.unlisted + " more times, counting each node");
      }
    }
    return lines;
  }

  private String describe(Spell spell, Set<Integer> nodes) {
    String named =
        nodes.stream()
            .limit(MOST_NODES_NAMED)
            .map(replay::nodeName)
            .collect(Collectors.joining(", "));
    return ": fired at %s, %s, on node %s%s"
        .formatted(
            replay.log().timeText(spell.from),
            spell.to == NEVER ? "never cleared" : "cleared at " + replay.log().timeText(spell.to),
            named,
            nodes.size() > MOST_NODES_NAMED
                ? " and " + (nodes.size() - MOST_NODES_NAMED) + " more"
                : "");
  }
}
