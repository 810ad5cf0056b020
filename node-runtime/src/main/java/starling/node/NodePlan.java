package starling.node;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import starling.fusion.EstimatorSetup;
import starling.fusion.NodeSpec;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;

/**
 * All that one node takes from the network file.
 *
 * @param fingerprint a hash of the model and estimator; a peer with another is refused
 * @param neighbours whose frames it accepts
 * @param hops how many links a reading may cross
 * @param alerts those that this node watches
 * @param batch how many steps' readings go into one frame
 */
public record NodePlan(
    NodeSpec nodeSpec,
    Subject subject,
    EstimatorSetup estimator,
    boolean gate,
    int fingerprint,
    Schedule schedule,
    IntPredicate neighbours,
    int hops,
    int batch,
    Roster roster,
    List<SensorPlan> sensors,
    ExpectedPeers expected,
    List<AlertRule> alerts,
    LocalPlan local) {

  /** The node's id. */
  public int id() {
    return nodeSpec.node();
  }

  /** Its own sensors, and then those of other nodes that it should hear. */
  public List<SensorSpec> knownSensors() {
    return Stream.concat(sensors.stream().map(SensorPlan::spec), expected.sensors().stream())
        .toList();
  }

  /** The time between two frames of its readings. */
  public long sendNanos() {
    return batch * schedule.periodNanos();
  }

  /** The same node with other sensors, or on another schedule. */
  public NodePlan with(Schedule newSchedule, List<SensorPlan> newSensors) {
    return new NodePlan(
        nodeSpec,
        subject,
        estimator,
        gate,
        fingerprint,
        newSchedule,
        neighbours,
        hops,
        batch,
        roster,
        newSensors,
        expected,
        alerts,
        local);
  }

  /** Roughly the memory that the node takes at start-up: its estimator, queues and tables. */
  public long memoryBytes() {
    long axes = subject.axes().size();
    long steps = nodeSpec.maxAge() + 1L;
    long readingBytes = 80 + Double.BYTES * (axes + axes * axes);
    long readings = (hops > 1 ? 2L : 1L) * readingCapacity() + sensors.size() * steps;
    long sourceBytes = steps * (9 + Double.BYTES * axes) + 200 * axes;
    return estimator.memoryBytes()
        + readings * readingBytes
        + nodeSpec.maxSources() * sourceBytes
        + Integer.bitCount(local.axes()) * 16_000L
        + nodeSpec.maxPeers() * 128L;
  }

  /** The most problems that the node follows at once: more than anyone would read. */
  int problemCapacity() {
    return Math.min(
        16 + nodeSpec.maxPeers() + (nodeSpec.maxSources() + 2) * subject.axes().size(), 256);
  }

  /** The most readings that can wait for one step, or to be sent. */
  public int readingCapacity() {
    // Each sensor may bring two batches at once, and two held values may be released on each axis.
    return nodeSpec.maxSources() * (2 * batch + (hops > 1 ? 2 : 0) + 2) + 2 * subject.axes().size();
  }
}
