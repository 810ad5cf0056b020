package starling.telemetry.status;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import starling.telemetry.Axis;
import starling.telemetry.Step;
import starling.telemetry.Vitals;
import starling.telemetry.mqtt.Publisher;
import starling.telemetry.recorder.Recorder;

/**
 * All that a node says of itself, and so the shape of {@code /status.json}. It holds no secret.
 *
 * @param problems what is wrong now, in words
 * @param problemDetails the same, in the same order, with their codes
 * @param places the nodes that the network file gives a position
 * @param estimate null before the first step
 * @param readings the last of each sensor and axis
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
    List<Vitals.Problem> problemDetails,
    List<Axis> axes,
    List<Place> places,
    @Nullable Step estimate,
    List<Step.Reading> readings,
    List<Vitals.Neighbour> neighbours,
    List<Vitals.SensorState> sensors,
    List<Vitals.Event> events,
    Recorder.@Nullable State recorder,
    Publisher.@Nullable State mqtt,
    Map<String, Long> counters) {

  /** Rises when a member changes its meaning or goes. */
  public static final int VERSION = 1;

  /** Where a node stands, in metres. */
  public record Place(int node, double x, double y) {}
}
