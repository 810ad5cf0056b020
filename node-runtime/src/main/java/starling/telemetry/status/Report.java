package starling.telemetry.status;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import starling.config.NodeConfig;
import starling.node.SensorPlan;
import starling.sensor.Viewpoint;
import starling.telemetry.AxisLabel;
import starling.telemetry.NodeHealth;
import starling.telemetry.Step;
import starling.telemetry.mqtt.Publisher;
import starling.telemetry.recorder.Recorder;

/**
 * All that a node says of itself, and so the shape of {@code /status.json}. It holds no secret.
 *
 * @param problems what is wrong now, in words
 * @param problemDetails the same, in the same order, with their codes
 * @param places the nodes that the network file gives a position
 * @param anchors the sensors that give a range or a bearing alone
 * @param estimate null before the first step
 * @param readings the last of each sensor and axis
 * @param name the node's; empty if it has none
 * @param recorder null if it is off, as is {@code mqtt}
 */
public record Report(
    int version,
    String network,
    int node,
    int boot,
    String estimator,
    double periodSeconds,
    long uptimeSeconds,
    boolean listeningOnly,
    List<String> problems,
    List<NodeHealth.Problem> problemDetails,
    List<AxisLabel> axes,
    List<Place> places,
    List<Anchor> anchors,
    @Nullable Step estimate,
    List<Step.Reading> readings,
    List<NodeHealth.Neighbour> neighbours,
    List<NodeHealth.SensorState> sensors,
    List<NodeHealth.Event> events,
    Recorder.@Nullable State recorder,
    Publisher.@Nullable State mqtt,
    Map<String, Long> counters,
    String name,
    List<NodeHealth.Alert> alerts,
    List<NodeHealth.Member> fleet) {

  /** Rises when a member changes its meaning or goes. */
  public static final int VERSION = 1;

  /** Where a sensor, numbered from 1, stands, and how far above the target; in metres. */
  public record Anchor(int node, int sensor, double x, double y, double height) {
    /** Those of some nodes. */
    public static List<Anchor> of(List<NodeConfig> nodes) {
      List<Anchor> anchors = new ArrayList<>();
      for (NodeConfig node : nodes) {
        for (SensorPlan sensor : node.sensors()) {
          Viewpoint from = sensor.spec().viewpoint();
          if (from != null && from.isPartial()) {
            anchors.add(
                new Anchor(
                    node.id(), sensor.spec().index() + 1, from.x(), from.y(), from.height()));
          }
        }
      }
      return anchors;
    }
  }

  /** Where a node stands, in metres. */
  public record Place(int node, double x, double y) {}
}
