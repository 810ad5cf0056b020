package starling.telemetry;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import starling.config.Network;
import starling.fusion.trust.Verdict;
import starling.node.AlertRule;
import starling.node.Alerts;
import starling.node.ExpectedPeers;
import starling.node.Node;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.radio.frame.Peer;
import starling.sensor.Health;
import starling.sensor.Sensor;
import starling.sensor.SensorCounter;

/**
 * Copies a live node's counters, peers and sensors at each step, without waiting or allocating, so
 * that other threads never touch the node.
 */
public final class HealthFeed implements NodeListener {
  private static final int EVENTS = 20;

  /** About how many of a peer's sends its link quality is taken over. */
  private static final int QUALITY_SENDS = 64;

  private static final int SILENT_AFTER_SENDS = 5;
  private static final Health[] HEALTHS = Health.values();
  private static final SensorCounter[] SENSOR_COUNTERS = SensorCounter.values();
  private static final NodeEvent[] NODE_EVENTS = NodeEvent.values();

  // A row is the counters, the two flags, two cells for each sensor, one for each alert, and these
  // for each peer.
  private static final int ID = 0;
  private static final int ACCEPTED = 1;
  private static final int HEARD = 2;
  private static final int FRAMES = 3;
  private static final int LOST = 4;
  private static final int RSSI = 5;
  private static final int RECENT_FRAMES = 6;
  private static final int RECENT_LOST = 7;
  private static final int NEWS = 8;
  private static final int SPACING = 9;
  private static final int PEER_CELLS = 10;

  private final Node node;
  private final NodePlan plan;
  private final List<Integer> expected;
  private final int listensAt = Counters.NAMES.size();
  private final int peerCountAt = listensAt + 1;
  private final int sensorsAt = peerCountAt + 1;
  private final int alertsAt;
  private final int peersAt;
  private final RowRing rows;
  private final long[] row;
  private final AtomicReferenceArray<String> sensorProblems;
  private final ProblemFeed problems;
  private final LastValues values;
  private final Fleet fleet;

  private final RowRing events = new RowRing(EVENTS, 4);
  private final long[] eventRow = events.newRow();
  private final AtomicReferenceArray<String> eventTexts = new AtomicReferenceArray<>(EVENTS + 1);

  /** A feed of a node that is not running yet. */
  public HealthFeed(Node node, Network network) {
    this.node = node;
    plan = node.plan();
    expected = plan.expected().neighbours().stream().map(ExpectedPeers.Neighbour::id).toList();
    alertsAt = sensorsAt + 2 * plan.sensors().size();
    peersAt = alertsAt + plan.alerts().size();
    rows = new RowRing(2, peersAt + PEER_CELLS * plan.nodeSpec().maxPeers());
    row = rows.newRow();
    sensorProblems = new AtomicReferenceArray<>(plan.sensors().size());
    problems = new ProblemFeed(node.problems(), network);
    values = new LastValues(plan);
    fleet = new Fleet(network, plan);
    capture();
  }

  @Override
  public void onStep(StepResult result) {
    capture();
  }

  @Override
  public void onReading(long step, int sensor, int axis, double value, Verdict verdict) {
    onHeard(step, plan.id(), sensor, axis, value, verdict);
  }

  @Override
  public void onHeard(long step, int origin, int sensor, int axis, double value, Verdict verdict) {
    long agoNanos = Math.max(0, node.step() - step) * plan.schedule().periodNanos();
    values.add(origin, sensor, axis, value, verdict, System.nanoTime() - agoNanos);
  }

  private void capture() {
    Counters.read(node, row);
    row[listensAt] = node.endpoint().listensOnly() ? 1 : 0;
    problems.capture();
    for (int i = 0; i < sensorProblems.length(); i++) {
      Sensor sensor = node.sensor(i);
      long faults = 0;
      for (SensorCounter counter : SENSOR_COUNTERS) {
        faults += sensor.count(counter);
      }
      row[sensorsAt + 2 * i] = sensor.health().ordinal();
      row[sensorsAt + 2 * i + 1] = faults;
      sensorProblems.set(i, sensor.problem());
    }
    for (int i = 0; i < plan.alerts().size(); i++) {
      row[alertsAt + i] = node.alerts().state(i).ordinal();
    }
    values.publish();
    int peers = Math.min(node.endpoint().peerCount(), plan.nodeSpec().maxPeers());
    row[peerCountAt] = peers;
    for (int i = 0; i < peers; i++) {
      capture(node.endpoint().peer(i), peersAt + PEER_CELLS * i);
    }
    rows.add(row);
  }

  private void capture(Peer peer, int at) {
    if (row[at + ID] != peer.id() || row[at + FRAMES] > peer.frames()) {
      Arrays.fill(row, at, at + PEER_CELLS, 0);
      row[at + LOST] = peer.lostFrames();
    }
    fade(at + RECENT_FRAMES, peer.frames() - row[at + FRAMES]);
    fade(at + RECENT_LOST, peer.lostFrames() - row[at + LOST]);
    row[at + ID] = peer.id();
    row[at + ACCEPTED] = peer.accepted() ? 1 : 0;
    row[at + NEWS] = peer.accepted() ? peer.news() : 0;
    row[at + SPACING] = peer.spacingNanos();
    row[at + HEARD] = peer.heardNanos();
    row[at + FRAMES] = peer.frames();
    row[at + LOST] = peer.lostFrames();
    row[at + RSSI] = doubleToRawLongBits(peer.rssiDbm());
  }

  private void fade(int at, long added) {
    double kept = 1 - 1.0 / (QUALITY_SENDS * plan.batch());
    row[at] = doubleToRawLongBits(Math.max(0, longBitsToDouble(row[at]) * kept + added));
  }

  @Override
  public void onEvent(NodeEvent event, int subject, long detail, String text) {
    eventRow[0] = System.currentTimeMillis();
    eventRow[1] = event.ordinal();
    eventRow[2] = subject;
    eventRow[3] = detail;
    eventTexts.set((int) (events.count() % eventTexts.length()), text);
    events.add(eventRow);
    if (event == NodeEvent.PROBLEM_STARTED || event == NodeEvent.PROBLEM_ENDED) {
      problems.capture();
    }
  }

  /** The node's health. Any thread may ask. */
  public NodeHealth read() {
    long[] copy = rows.latest();
    List<NodeHealth.SensorState> sensors = new ArrayList<>();
    for (int i = 0; i < sensorProblems.length(); i++) {
      String health = HEALTHS[(int) copy[sensorsAt + 2 * i]].name().toLowerCase(Locale.ROOT);
      String driver = plan.sensors().get(i).driver();
      long faults = copy[sensorsAt + 2 * i + 1];
      sensors.add(new NodeHealth.SensorState(i + 1, driver, health, sensorProblems.get(i), faults));
    }
    Map<Integer, Long> news = new TreeMap<>();
    for (int i = 0; i < copy[peerCountAt]; i++) {
      news.put((int) copy[peersAt + PEER_CELLS * i + ID], copy[peersAt + PEER_CELLS * i + NEWS]);
    }
    List<NodeHealth.Problem> wrong = problems.read();
    List<NodeHealth.Neighbour> neighbours = neighbours(copy);
    return new NodeHealth(
        copy[listensAt] != 0,
        wrong,
        alerts(copy),
        fleet.members(neighbours, news, values.read(System.nanoTime()), wrong),
        neighbours,
        sensors,
        events(),
        Counters.named(copy));
  }

  private List<NodeHealth.Alert> alerts(long[] copy) {
    List<NodeHealth.Alert> alerts = new ArrayList<>();
    for (AlertRule rule : plan.alerts()) {
      Alerts.State state = Alerts.State.values()[(int) copy[alertsAt + alerts.size()]];
      String axis = plan.subject().axes().get(rule.axis());
      alerts.add(new NodeHealth.Alert(rule.name(), axis, state.name().toLowerCase(Locale.ROOT)));
    }
    return alerts;
  }

  private List<NodeHealth.Neighbour> neighbours(long[] copy) {
    Map<Integer, NodeHealth.Neighbour> byId = new TreeMap<>();
    for (int id : expected) {
      byId.put(
          id, new NodeHealth.Neighbour(id, "unheard", Double.NaN, Double.NaN, Double.NaN, 0, 0));
    }
    for (int i = 0; i < copy[peerCountAt]; i++) {
      int at = peersAt + PEER_CELLS * i;
      if (copy[at + FRAMES] == 0) {
        continue;
      }
      double silent = (System.nanoTime() - copy[at + HEARD]) / 1e9;
      double patience = SILENT_AFTER_SENDS * Math.max(plan.sendNanos(), copy[at + SPACING]) / 1e9;
      double frames = longBitsToDouble(copy[at + RECENT_FRAMES]);
      String state = copy[at + ACCEPTED] == 0 ? "refused" : silent > patience ? "silent" : "ok";
      byId.put(
          (int) copy[at + ID],
          new NodeHealth.Neighbour(
              (int) copy[at + ID],
              state,
              silent > patience ? 0 : frames / (frames + longBitsToDouble(copy[at + RECENT_LOST])),
              silent,
              longBitsToDouble(copy[at + RSSI]),
              copy[at + FRAMES],
              copy[at + LOST]));
    }
    return List.copyOf(byId.values());
  }

  private List<NodeHealth.Event> events() {
    List<NodeHealth.Event> latest = new ArrayList<>();
    long[] copy = events.newRow();
    for (long i = events.count() - 1; i >= events.oldest(); i--) {
      // The text is taken first, so that the row's check covers it too.
      String text = eventTexts.get((int) (i % eventTexts.length()));
      if (events.read(i, copy)) {
        NodeEvent event = NODE_EVENTS[(int) copy[1]];
        String words = event.describe((int) copy[2], copy[3], text);
        latest.add(new NodeHealth.Event(Instant.ofEpochMilli(copy[0]), event.isWarning(), words));
      }
    }
    return latest;
  }
}
