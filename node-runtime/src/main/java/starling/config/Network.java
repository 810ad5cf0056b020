package starling.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import starling.fusion.EstimatorSetup;
import starling.fusion.NodeSpec;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.input.BadInputException;
import starling.node.AlertRule;
import starling.node.ExpectedPeers;
import starling.node.LocalPlan;
import starling.node.NodePlan;
import starling.node.ReadingCodec;
import starling.node.Roster;
import starling.node.Schedule;
import starling.node.SensorPlan;
import starling.radio.frame.Frame;

/**
 * A checked network file.
 *
 * @param keyFile null if the file names none
 * @param localAxes bit a is set if each node publishes axis a at its own place
 * @param fingerprint of the model and estimator, which peers must share
 */
public record Network(
    String name,
    long periodNanos,
    @Nullable Path keyFile,
    Subject subject,
    String estimatorName,
    EstimatorSetup estimator,
    boolean gate,
    int fingerprint,
    RadioConfig radio,
    List<NodeConfig> nodes,
    Topology topology,
    Roster roster,
    TelemetryConfig telemetry,
    Labels labels,
    List<AlertRule> alerts,
    int localAxes) {

  /** Room for nodes that join later, and for one that shares an id by mistake. */
  private static final int SPARE_PEERS = 8;

  /** How late a reading may be, beyond what batching and relaying explain. */
  private static final int SPARE_AGE_STEPS = 32;

  /** The node with an id, or a {@link BadInputException} that lists the ids there are. */
  public NodeConfig node(int id) {
    int index = topology.indexOf(id);
    if (index < 0) {
      String ids =
          nodes.stream()
              .limit(20)
              .map(node -> Integer.toString(node.id()))
              .collect(Collectors.joining(", "));
      throw new BadInputException("the network has no node " + id + "; its nodes are " + ids);
    }
    return nodes.get(index);
  }

  /**
   * How many copies of some nodes fit this process's heap at once.
   *
   * @throws BadInputException if not even one does
   */
  public long copiesThatFit(List<NodeConfig> which) {
    long bytes = which.stream().mapToLong(node -> plan(node.id()).memoryBytes()).sum();
    // The estimate leaves out the objects' own overhead, and the collector needs room too.
    long room = Runtime.getRuntime().maxMemory() / 2;
    if (bytes > room) {
      long megabytes = 1 + (bytes >> 20);
      throw new BadInputException(
          "%s would take about %d MB, which is too much for Java's heap; use a shorter horizon or fewer states or nodes, or set JAVA_OPTS=-Xmx%dm"
              .formatted(
                  which.size() == 1 ? "the node" : "the nodes", megabytes, 32 + 5 * megabytes / 2));
    }
    return room / Math.max(1, bytes);
  }

  /** The timing of each step on this network's radio. */
  public Schedule schedule() {
    return radio.schedule(periodNanos, Schedule.phases(estimator));
  }

  /** A frame length that holds any one reading or round of this network, for in-memory links. */
  public int roomyFrameBytes() {
    int axes = subject.axes().size();
    int reading = new ReadingCodec(axes, radio.hops()).bytes(axes, true, true, true);
    int payload = Math.max(Byte.BYTES + estimator.payloadBytes(), reading);
    // Relayed readings travel together, and a greeting may answer dozens of nodes.
    return Math.max(Frame.OVERHEAD_BYTES + payload, radio.hops() > 1 ? 1200 : 256);
  }

  /** What one node needs in order to run. */
  public NodePlan plan(int id) {
    NodeConfig node = node(id);
    int sensorsInReach =
        topology.within(id, estimator.sharesReadings() ? radio.hops() : 0).stream()
            .mapToInt(other -> node(other).sensors().size())
            .sum();
    int spareSources = estimator.sharesReadings() ? SPARE_PEERS : 0;
    NodeSpec nodeSpec =
        new NodeSpec(
            id,
            topology.linked(id).size() + SPARE_PEERS,
            sensorsInReach + spareSources,
            SPARE_AGE_STEPS + radio.hops() * radio.batch() - 1);
    ExpectedPeers expected = expected(node);
    return new NodePlan(
        nodeSpec,
        subject,
        estimator,
        gate && !estimator.judgesReadings(),
        fingerprint,
        schedule(),
        node::listensTo,
        radio.hops(),
        radio.batch(),
        roster,
        node.sensors(),
        expected,
        alerts.stream().filter(alert -> alert.appliesTo(id)).toList(),
        local(node, expected));
  }

  /** Where there are too many sensors, the nearest predict: by position, or else by id. */
  private LocalPlan local(NodeConfig node, ExpectedPeers expected) {
    if (localAxes == 0) {
      return LocalPlan.NONE;
    }
    List<List<SensorSpec>> predictors = new ArrayList<>();
    for (int i = 0; i < subject.axes().size(); i++) {
      int axis = i;
      predictors.add(
          expected.sensors().stream()
              .filter(sensor -> (localAxes >> axis & 1) != 0 && sensor.measures(axis))
              .sorted(
                  Comparator.comparingDouble(
                          (SensorSpec sensor) -> distance(node, node(sensor.node())))
                      .thenComparingInt(sensor -> Math.abs(sensor.node() - node.id())))
              .limit(LocalPlan.MAX_PREDICTORS)
              .sorted(Comparator.comparingInt(SensorSpec::node).thenComparingInt(SensorSpec::index))
              .toList());
    }
    return new LocalPlan(localAxes, periodNanos, predictors);
  }

  private static double distance(NodeConfig a, NodeConfig b) {
    return a.position().length < 2 || b.position().length < 2
        ? Double.POSITIVE_INFINITY
        : Math.hypot(a.position()[0] - b.position()[0], a.position()[1] - b.position()[1]);
  }

  private ExpectedPeers expected(NodeConfig node) {
    boolean shares = estimator.sharesReadings();
    boolean inRange = !node.listensToAll() || radio.hops() == 1;
    List<ExpectedPeers.Neighbour> neighbours =
        topology.heardBy(node.id()).stream()
            .sorted()
            .map(
                id ->
                    new ExpectedPeers.Neighbour(
                        id,
                        inRange,
                        estimator.rounds() > 0 || (shares && !node(id).sensors().isEmpty())))
            .toList();
    List<SensorSpec> sensors =
        topology.within(node.id(), shares ? radio.hops() : 0).stream()
            .filter(id -> id != node.id() && estimator.uses(node.id(), id))
            .flatMap(id -> node(id).sensors().stream().map(SensorPlan::spec))
            .toList();
    return new ExpectedPeers(neighbours, sensors);
  }
}
