package starling.host;

import java.util.List;
import starling.node.AlertRule;
import starling.node.Alerts;
import starling.node.Node;
import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemKey;
import starling.problem.ProblemList;
import starling.sensor.bus.Board;
import starling.sensor.bus.OutputPin;

/**
 * Drives the pins of a node's alerts, and finds those that cannot be driven. A pin is active while
 * any of its alerts fires, and is left as it is while the state of one is unknown.
 */
final class AlertPins implements Check {
  private static final class Output {
    final int gpio;
    final boolean activeLow;
    final OutputPin pin;
    final String name;
    boolean driven;
    boolean active;
    boolean failed;

    Output(AlertRule rule, Board board) {
      gpio = rule.pin();
      activeLow = rule.activeLow();
      pin = board.output(gpio);
      name = "GPIO " + gpio;
    }
  }

  private final Node node;
  private final List<AlertRule> rules;
  private final Output[] outputs;

  AlertPins(Node node, Board board) {
    this.node = node;
    rules = node.plan().alerts();
    outputs =
        rules.stream()
            .filter(rule -> rule.pin() != AlertRule.NO_PIN && rule.equals(firstOn(rule.pin())))
            .map(rule -> new Output(rule, board))
            .toArray(Output[]::new);
  }

  private AlertRule firstOn(int gpio) {
    return rules.stream().filter(rule -> rule.pin() == gpio).findFirst().orElseThrow();
  }

  @Override
  public void run(long nowNanos, ProblemList problems) {
    for (Output output : outputs) {
      boolean firing = any(output, Alerts.State.FIRING);
      boolean known = firing || !any(output, Alerts.State.UNKNOWN);
      if (known && (!output.driven || output.active != firing)) {
        output.active = firing;
        output.driven = output.pin.set(firing != output.activeLow);
        output.failed = !output.driven;
      }
      if (output.failed) {
        problems.report(
            ProblemCode.PIN_FAULT,
            node.plan().id(),
            ProblemKey.NO_SENSOR,
            ProblemList.NO_AXIS,
            output.name,
            nowNanos);
      }
    }
  }

  private boolean any(Output output, Alerts.State state) {
    for (int i = 0; i < rules.size(); i++) {
      if (rules.get(i).pin() == output.gpio && node.alerts().state(i) == state) {
        return true;
      }
    }
    return false;
  }
}
