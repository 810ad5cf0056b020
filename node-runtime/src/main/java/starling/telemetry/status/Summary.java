package starling.telemetry.status;

import java.math.BigDecimal;
import java.math.RoundingMode;
import starling.telemetry.AxisLabel;
import starling.telemetry.NodeHealth;
import starling.telemetry.Step;

/** A report as a few lines for a terminal. */
final class Summary {
  private static final int USUAL_DECIMALS = 4;
  private static final int MOST_DECIMALS = 9;

  private final StringBuilder out = new StringBuilder();

  private Summary() {}

  static String of(Report report) {
    Summary summary = new Summary();
    summary.line(
        "node " + report.node(),
        (report.name().isEmpty() ? "" : report.name() + ", ")
            + "of "
            + report.network()
            + ", boot "
            + report.boot()
            + ", up "
            + span(report.uptimeSeconds()));
    summary.estimate(report);
    for (NodeHealth.SensorState sensor : report.sensors()) {
      String faults = sensor.faults() == 0 ? "" : ", faults: " + sensor.faults();
      summary.line("sensor " + sensor.sensor(), sensor.driver() + " " + sensor.health() + faults);
    }
    report.neighbours().forEach(peer -> summary.neighbour(peer, report));
    for (NodeHealth.Member member : report.fleet()) {
      summary.member(member, report);
    }
    report.alerts().forEach(alert -> summary.line("alert", alert.name() + ": " + alert.state()));
    if (report.recorder() != null) {
      summary.line(
          "recorder",
          report.recorder().flushedSteps()
              + " steps flushed, "
              + report.recorder().lostSteps()
              + " lost");
    }
    if (report.mqtt() != null) {
      summary.line(
          "mqtt",
          (report.mqtt().connected() ? "connected, " : "not connected, ")
              + (report.mqtt().sentSteps() + " steps sent, ")
              + (report.mqtt().waitingSteps() + " waiting, ")
              + (report.mqtt().lostSteps() + " lost"));
    }
    for (NodeHealth.Problem problem : report.problemDetails()) {
      summary.line(
          "PROBLEM", problem.text() + " [" + problem.code() + " since " + problem.since() + "]");
    }
    return summary.out.toString();
  }

  private void estimate(Report report) {
    Step step = report.estimate();
    if (step == null) {
      line("status", "starting, before its first step");
      return;
    }
    String unsure = step.timeSure() ? "" : " (clock not synchronised)";
    String unproven = step.unproven() ? " (unproven: it may rest on replayed frames)" : "";
    line(
        "status",
        step.status() + ", " + sources(step.sources()) + ", at " + step.time() + unsure + unproven);
    for (AxisLabel axis : report.axes()) {
      Step.Value on = step.axes().get(axis.name());
      String text =
          on == null || !Double.isFinite(on.value())
              ? "none"
              : withDeviation(on) + " " + axis.unit();
      String status = on == null ? "" : ", " + on.status() + ", " + sources(on.sources());
      if (on != null && Double.isFinite(on.expected())) {
        status += ", expected " + round(on.expected(), on.sd());
      }
      line("estimate", axis.name() + " = " + text.strip() + status);
    }
    line("note", "± is one standard deviation, and leaves out the sensors' calibration error");
  }

  /** A model of order 0 has a value one step before it has a deviation. */
  private static String withDeviation(Step.Value on) {
    String value = round(on.value(), on.sd());
    return Double.isNaN(on.sd()) ? value : value + " ± " + round(on.sd(), on.sd());
  }

  private static String sources(int count) {
    return count + (count == 1 ? " source" : " sources");
  }

  private void neighbour(NodeHealth.Neighbour peer, Report report) {
    String text = "node " + peer.node() + " " + peer.state();
    if (peer.state().equals("ok")) {
      text += ", " + Math.round(100 * peer.quality()) + "% of frames";
      text += Double.isNaN(peer.rssiDbm()) ? "" : ", " + Math.round(peer.rssiDbm()) + " dBm";
    } else if (peer.state().equals("silent")) {
      text += " for " + span(Math.round(peer.silentSeconds()));
    }
    for (NodeHealth.Member member : report.fleet()) {
      text += member.node() == peer.node() && !member.name().isEmpty() ? ", " + member.name() : "";
    }
    line("neighbour", text);
  }

  /** What the lines of neighbours and problems leave out. */
  private void member(NodeHealth.Member member, Report report) {
    String who =
        "node " + member.node() + (member.name().isEmpty() ? "" : " (" + member.name() + ")");
    if (member.link().equals("relayed")) {
      line("relayed", who + ", heard " + span(Math.round(member.ageSeconds())) + " ago");
    }
    for (NodeHealth.MemberProblem problem : member.problems()) {
      if (report.problemDetails().stream()
          .noneMatch(own -> own.node() == member.node() && own.text().equals(problem.text()))) {
        line("elsewhere", who + ": " + problem.text());
      }
    }
  }

  /** To the second digit of the standard deviation. */
  private static String round(double value, double sd) {
    if (!Double.isFinite(value)) {
      return "?";
    }
    int decimals = sd > 0 ? (int) (1 - Math.floor(Math.log10(sd))) : USUAL_DECIMALS;
    return BigDecimal.valueOf(value)
        .setScale(Math.max(0, Math.min(decimals, MOST_DECIMALS)), RoundingMode.HALF_EVEN)
        .toPlainString();
  }

  private static String span(long seconds) {
    if (seconds < 2 * 3600) {
      return seconds < 120 ? seconds + " s" : seconds / 60 + " min";
    }
    return seconds < 2 * 86_400 ? seconds / 3600 + " h" : seconds / 86_400 + " days";
  }

  private void line(String topic, String text) {
    out.append(topic).append(" ".repeat(Math.max(1, 11 - topic.length())));
    text.codePoints().forEach(c -> out.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
    out.append('\n');
  }
}
