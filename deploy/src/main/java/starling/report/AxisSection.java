package starling.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import starling.filter.Angles;
import starling.fusion.trust.Verdict;
import starling.node.SensorPlan;
import starling.replay.Replay;
import starling.replay.log.ReadingLog;
import starling.sensor.Channel;

/** One quantity's part of a replay report. */
final class AxisSection {
  private static final int COLUMNS = 700;
  private static final int NODE_COLUMNS = 350;
  private static final int CLOSE_UP_STEPS = 200;

  /** These are shared among the axes, which bounds the page's size. */
  private static final int MOST_NODE_CHARTS = 24;

  private static final int MOST_HEALTH_ROWS = 100;

  private final ReadingLog log;
  private final String name;
  private final boolean angle;
  private final boolean local;
  private final int mostRows;
  private final Trace closeUp;
  private final Trace whole;

  /** For each node, the traces that it goes into: the whole, the close-up and perhaps its own. */
  private final List<List<Trace>> traces = new ArrayList<>();

  private final Map<String, Trace> ownTraces = new LinkedHashMap<>();

  /** For each node, its sensors of this axis by their number. */
  private final List<Map<Integer, SensorHealth>> health = new ArrayList<>();

  private String unit;

  AxisSection(Replay replay, int axis) {
    log = replay.log();
    name = replay.axes().get(axis);
    angle = replay.network().subject().isAngle(axis);
    unit =
        replay
            .network()
            .labels()
            .units()
            .getOrDefault(replay.network().subject().axes().get(axis), angle ? "°" : "");
    local = (replay.network().localAxes() >> axis & 1) != 0;
    mostRows = MOST_HEALTH_ROWS / replay.axes().size();
    whole = new Trace(Columns.whole(log, COLUMNS), angle);
    closeUp = new Trace(Columns.last(log, CLOSE_UP_STEPS), angle);
    for (int node = 0; node < log.nodes().size(); node++) {
      String label = replay.nodeName(replay.ids().get(node));
      health.add(findSensors(label, replay.network().node(replay.ids().get(node)).sensors(), axis));
      traces.add(new ArrayList<>(List.of(whole, closeUp)));
      if (log.nodes().size() > 1 && node < MOST_NODE_CHARTS / replay.axes().size()) {
        Trace own = new Trace(Columns.whole(log, NODE_COLUMNS), angle);
        traces.get(node).add(own);
        ownTraces.put(label, own);
      }
    }
  }

  private Map<Integer, SensorHealth> findSensors(String node, List<SensorPlan> plans, int axis) {
    Map<Integer, SensorHealth> found = new LinkedHashMap<>();
    for (int sensor = 0; sensor < plans.size(); sensor++) {
      SensorPlan plan = plans.get(sensor);
      for (int channel = 0; channel < plan.axes().length; channel++) {
        if (plan.spec().isPartial()) {
          // A range or a bearing is no reading of this axis, and cannot be drawn on it.
          unit = "m";
        } else if (plan.axes()[channel] == axis) {
          String label = plans.size() > 1 ? node + ", sensor " + (sensor + 1) : node;
          found.put(sensor, new SensorHealth(label, log.steps(), angle));
          // A scale may change the unit.
          if (unit.isEmpty() && plan.scales()[channel] == 1) {
            unit = unitOf(plan.setup().channels().get(channel));
          }
        }
      }
    }
    return found;
  }

  private String unitOf(Channel channel) {
    int column = log.columns().indexOf(channel.name());
    return channel.unit().isEmpty() && column >= 0 ? log.units().get(column) : channel.unit();
  }

  Stream<SensorHealth> sensors() {
    return health.stream().flatMap(node -> node.values().stream());
  }

  void reading(long step, int node, int sensor, double value, Verdict verdict) {
    SensorHealth own = health.get(node).get(sensor);
    if (own == null) {
      return;
    }
    double shown = angle && verdict != Verdict.INVALID ? Angles.wrap(value) : value;
    if (verdict != Verdict.RELEASED && verdict != Verdict.DROPPED) {
      own.heard(step, shown, verdict == Verdict.ACCEPTED);
      traces.get(node).forEach(trace -> trace.heard(step));
    }
    if (verdict != Verdict.HELD) {
      boolean rejected = verdict != Verdict.ACCEPTED && verdict != Verdict.RELEASED;
      own.judged(step, rejected);
      traces.get(node).forEach(trace -> trace.judged(step, shown, rejected));
    }
  }

  void estimate(long step, int node, double value, double deviation) {
    traces.get(node).forEach(trace -> trace.estimate(step, value, deviation));
    health.get(node).values().forEach(sensor -> sensor.estimate(step, value));
  }

  void write(Page page) {
    String title = Text.withUnit(name, unit);
    page.heading(title);
    page.paragraph(caption());
    String axisTitle = unit.isEmpty() ? title + " (unit not stated in the log)" : title;
    page.chart(whole.chart(axisTitle));
    if (whole.columns.isCondensed()) {
      page.subheading("The last " + CLOSE_UP_STEPS + " steps");
      page.chart(closeUp.chart(axisTitle));
    }
    if (sensors().findAny().isPresent()) {
      health(page);
    }
    if (!ownTraces.isEmpty()) {
      page.subheading(
          ownTraces.size() < health.size()
              ? "The first " + Text.count(ownTraces.size(), "node")
              : "Each node");
    }
    ownTraces.forEach(
        (node, trace) ->
            page.folded(
                "Node " + node + ": its own readings and its estimate",
                local,
                () -> page.chart(trace.chart(axisTitle))));
  }

  private String caption() {
    List<String> merged = new ArrayList<>();
    if (health.size() > 1) {
      merged.add("nodes");
    }
    if (whole.columns.isCondensed()) {
      merged.add("steps");
    }
    String caption =
        "Each point covers several %s: readings and the band show their whole range, and the line their mean. "
            .formatted(String.join(" and ", merged));
    String places = local ? "This axis is local: each node has its own value, charted below. " : "";
    return places
        + (merged.isEmpty() ? "" : caption)
        + "The band leaves out the calibration error that the sensors share. "
        + "A rejected reading that is off the scale is drawn on its edge.";
  }

  private void health(Page page) {
    Set<SensorHealth> shown =
        new HashSet<>(
            sensors()
                .sorted(Comparator.comparingLong(SensorHealth::trouble).reversed())
                .limit(mostRows)
                .toList());
    page.subheading("Sensor health");
    page.paragraph(
        "Offset and scatter are the mean and standard deviation of the readings used, less the node's"
            + (unit.isEmpty() ? " estimate." : " estimate (" + unit + ").")
            + " Each strip runs from the start of the log to its end."
            + (sensors().count() > mostRows
                ? " These are the " + mostRows + " sensors with most readings missing or rejected."
                : ""));
    page.legend(SensorHealth.legend());
    page.table(
        SensorHealth.HEADER, sensors().filter(shown::contains).map(SensorHealth::row).toList());
  }
}
