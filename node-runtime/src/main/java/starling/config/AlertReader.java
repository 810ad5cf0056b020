package starling.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import starling.fusion.Subject;
import starling.node.AlertRule;
import starling.radio.frame.Frame;
import starling.settings.Section;

/** Reads the [[alert]] tables. */
final class AlertReader {
  private static final int MAX_PIN = 27;

  private final Subject subject;
  private final long periodNanos;
  private final List<AlertRule> rules = new ArrayList<>();

  private AlertReader(Subject subject, long periodNanos) {
    this.subject = subject;
    this.periodNanos = periodNanos;
  }

  /** A rule for each table, in order. */
  static List<AlertRule> read(Section root, Subject subject, long periodNanos) {
    List<Section> tables = root.tables("alert");
    if (tables.size() > AlertRule.MAX_ALERTS) {
      root.problem(
          "alert", "there are " + tables.size() + " alerts; the limit is " + AlertRule.MAX_ALERTS);
      tables.forEach(Section::excuse);
      return List.of();
    }
    AlertReader reader = new AlertReader(subject, periodNanos);
    tables.forEach(reader::add);
    return List.copyOf(reader.rules);
  }

  private void add(Section table) {
    int axis = axis(table);
    boolean above = table.has("above");
    if (above && table.has("below")) {
      table.problem("below", "an alert has one limit; write a second [[alert]] for the other");
    } else if (!above && !table.has("below")) {
      table.problem("above", "is missing; give the alert a limit, with above or below");
    }
    double limit = above ? table.number("above", 0) : table.number("below", 0);
    String condition =
        (above ? "above " : "below ")
            + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString();
    String stated = Labels.name(table);
    String name = stated.isEmpty() ? subject.axes().get(axis) + " " + condition : stated;
    AlertRule rule =
        new AlertRule(
            rules.size(),
            name,
            (stated.isEmpty() ? "" : stated + ": ") + subject.axes().get(axis) + " is " + condition,
            axis,
            above,
            limit,
            -Math.floorDiv(-table.nanos("for", 0), periodNanos),
            table.number("hysteresis", 0, 0, Double.MAX_VALUE),
            nodes(table),
            table.integer("pin", AlertRule.NO_PIN, 0, MAX_PIN),
            table.flag("active_low", false));
    rules.stream()
        .filter(other -> shareANode(rule, other))
        .forEach(other -> compare(rule, other, table));
    rules.add(rule);
  }

  private int axis(Section table) {
    boolean present = table.require("axis", "\"temperature\"");
    String name = table.text("axis", "");
    int axis = subject.axes().indexOf(name);
    if (axis < 0 && present && table.hasText("axis")) {
      table.unknown("axis", name, subject.axes());
    } else if (axis >= 0 && subject.isAngle(axis)) {
      table.problem("axis", "is an angle, which wraps, and so is neither above nor below a limit");
    }
    return Math.max(0, axis);
  }

  private static Set<Integer> nodes(Section table) {
    int[] ids = table.integers("nodes", 0, Frame.MAX_NODE_ID);
    if (table.has("nodes") && ids.length == 0) {
      table.problem("nodes", "needs one id or more; leave it out for every node");
    }
    return Arrays.stream(ids).boxed().collect(Collectors.toUnmodifiableSet());
  }

  private static boolean shareANode(AlertRule a, AlertRule b) {
    return a.nodes().isEmpty() || a.nodes().stream().anyMatch(b::appliesTo);
  }

  private static void compare(AlertRule rule, AlertRule other, Section table) {
    if (rule.name().equals(other.name())) {
      table.problem("name", "two alerts are called " + rule.name() + "; give each its own name");
    }
    if (rule.pin() != AlertRule.NO_PIN
        && rule.pin() == other.pin()
        && rule.activeLow() != other.activeLow()) {
      table.problem("active_low", "must be the same for alerts that share a pin");
    }
  }

  /** Records a problem for each id that is not in the file. */
  static void checkNodes(Section root, List<AlertRule> rules, Topology topology) {
    for (AlertRule rule : rules) {
      rule.nodes().stream()
          .sorted()
          .filter(id -> topology.indexOf(id) < 0)
          .forEach(
              id ->
                  root.tables("alert")
                      .get(rule.index())
                      .problem("nodes", "there is no node " + id + " in the file"));
    }
  }
}
