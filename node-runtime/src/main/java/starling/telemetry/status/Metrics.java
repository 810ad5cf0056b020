package starling.telemetry.status;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import starling.filter.Status;
import starling.telemetry.EstimateCsv;
import starling.telemetry.NodeHealth.Neighbour;
import starling.telemetry.NodeHealth.Problem;
import starling.telemetry.NodeHealth.SensorState;
import starling.telemetry.Step;

/**
 * A report in Prometheus's text format. Users' names appear only as label values, and a sample with
 * no number is left out.
 */
final class Metrics {
  private final StringBuilder out = new StringBuilder();
  private final String own;

  private Metrics(Report report) {
    own = "network=" + quote(report.network()) + label("node", report.node());
  }

  static String of(Report report) {
    Metrics metrics = new Metrics(report);
    metrics.node(report);
    if (report.estimate() != null) {
      metrics.estimate(report.estimate());
    }
    metrics.peersAndSensors(report);
    metrics.outlets(report);
    report.counters().forEach(metrics::counter);
    return metrics.out.toString();
  }

  private void node(Report report) {
    family(
        "info",
        "The node's estimator.",
        List.of(report.estimator()),
        name ->
            label("estimator", name)
                + (report.name().isEmpty() ? "" : label("name", report.name())),
        name -> 1);
    one("uptime_seconds", "Time since the node started.", (double) report.uptimeSeconds());
    one("listening_only", "1 if the node cannot safely send.", report.listeningOnly() ? 1 : 0);
    one("problems", "How many things are wrong now.", report.problems().size());
    List<Problem> problems = report.problemDetails();
    family("problem", "1 for each thing that is wrong now.", problems, Metrics::labels, each -> 1);
    family(
        "problem_since_timestamp_seconds",
        "When it began.",
        problems,
        Metrics::labels,
        each -> (double) each.since().getEpochSecond());
  }

  private static String labels(Problem problem) {
    return label("code", problem.code())
        + label("about", problem.node())
        + (problem.sensor() == null ? "" : label("sensor", problem.sensor()))
        + (problem.axis() == null ? "" : label("axis", problem.axis()))
        + (problem.alert() == null ? "" : label("alert", problem.alert()));
  }

  private void estimate(Step step) {
    List<String> axes = List.copyOf(step.axes().keySet());
    List<Step.Value> values = List.copyOf(step.axes().values());
    Function<String, String> axis = name -> label("axis", name);
    Function<String, Step.Value> on = name -> values.get(axes.indexOf(name));
    family("estimate", "The estimate.", axes, axis, name -> on.apply(name).value());
    family("estimate_rate", "Its change per second.", axes, axis, name -> on.apply(name).rate());
    family(
        "estimate_expected",
        "What the neighbours predict for a local axis.",
        axes,
        axis,
        name -> on.apply(name).expected());
    family("estimate_sd", "Its standard deviation.", axes, axis, name -> on.apply(name).sd());
    family(
        "axis_status",
        "1, labelled with each axis's present status.",
        axes,
        name -> axis.apply(name) + label("status", on.apply(name).status()),
        name -> 1);
    family(
        "axis_sources",
        "Nodes that read it in the last step.",
        axes,
        axis,
        name -> on.apply(name).sources());
    family(
        "estimate_status",
        "1 for the estimate's present status.",
        List.of(Status.values()),
        status -> label("status", EstimateCsv.word(status)),
        status -> EstimateCsv.word(status).equals(step.status()) ? 1 : 0);
    one("estimate_sources", "Nodes whose readings went into the last step.", step.sources());
    one(
        "last_step_timestamp_seconds",
        "When the last step began.",
        step.time().toEpochMilli() / 1e3);
    one("estimate_unproven", "1 if it rests on possible replays.", step.unproven() ? 1 : 0);
    one("time_sure", "1 if that time comes from a synchronised clock.", step.timeSure() ? 1 : 0);
  }

  private void peersAndSensors(Report report) {
    List<Neighbour> peers = report.neighbours();
    Function<Neighbour, String> peer = each -> label("neighbour", each.node());
    family("neighbour_up", "1 if it is heard.", peers, peer, n -> n.state().equals("ok") ? 1 : 0);
    family(
        "neighbour_quality_ratio", "Its recent frames that came.", peers, peer, Neighbour::quality);
    family(
        "neighbour_silent_seconds", "Since its last frame.", peers, peer, Neighbour::silentSeconds);
    family(
        "neighbour_rssi_dbm", "The strength of its last frame.", peers, peer, Neighbour::rssiDbm);
    List<SensorState> sensors = report.sensors();
    Function<SensorState, String> sensor =
        each -> label("sensor", each.sensor()) + label("driver", each.driver());
    family(
        "sensor_up",
        "1 if it is measuring.",
        sensors,
        sensor,
        s -> s.health().equals("ok") ? 1 : 0);
    family(
        "reading",
        "The last calibrated value of each of the node's own sensors.",
        report.readings().stream().filter(each -> each.node() == report.node()).toList(),
        each -> label("sensor", each.sensor()) + label("axis", each.axis()),
        Step.Reading::value);
  }

  private void outlets(Report report) {
    if (report.recorder() != null) {
      counter("recorder_flushed_steps", report.recorder().flushedSteps());
      counter("recorder_lost_steps", report.recorder().lostSteps());
    }
    if (report.mqtt() != null) {
      one("mqtt_connected", "1 if the broker is there.", report.mqtt().connected() ? 1 : 0);
      one("mqtt_waiting_steps", "Steps in the buffer.", (double) report.mqtt().waitingSteps());
      counter("mqtt_sent_steps", report.mqtt().sentSteps());
      counter("mqtt_lost_steps", report.mqtt().lostSteps());
    }
  }

  /** Prometheus wants base units, and the unit last. */
  private void counter(String name, long count) {
    boolean micros = name.endsWith("_micros");
    String metric = micros ? name.replace("_micros", "_seconds") : name;
    one(metric + "_total", metric.replace('_', ' ') + ", since boot.", count / (micros ? 1e6 : 1));
  }

  private void one(String name, String help, double value) {
    family(name, help, List.of(value), only -> "", only -> only);
  }

  private <T> void family(
      String name,
      String help,
      List<T> items,
      Function<T, String> labels,
      ToDoubleFunction<T> number) {
    out.append("# HELP starling_").append(name).append(' ').append(help).append('\n');
    out.append("# TYPE starling_").append(name);
    out.append(name.endsWith("_total") ? " counter\n" : " gauge\n");
    for (T item : items) {
      double value = number.applyAsDouble(item);
      if (Double.isFinite(value)) {
        out.append("starling_").append(name).append('{').append(own).append(labels.apply(item));
        out.append("} ")
            .append(value == (long) value ? Long.toString((long) value) : Double.toString(value));
        out.append('\n');
      }
    }
  }

  private static String label(String name, Object value) {
    return "," + name + "=" + quote(value.toString());
  }

  private static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
