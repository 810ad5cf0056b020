package starling.telemetry;

import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * A node's health at its last step.
 *
 * @param events the latest, newest first
 */
public record Vitals(
    boolean listeningOnly,
    String linkProblem,
    List<Neighbour> neighbours,
    List<SensorState> sensors,
    List<Event> events,
    Map<String, Long> counters) {

  /**
   * A node that is heard, or that should be. NaN stands for unknown.
   *
   * @param state ok, silent, refused or unheard
   * @param quality the share of its recent frames that arrived
   */
  public record Neighbour(
      int node,
      String state,
      double quality,
      double silentSeconds,
      double rssiDbm,
      long frames,
      long lostFrames) {}

  /** One of the node's own sensors, numbered from 1. The problem is empty if there is none. */
  public record SensorState(
      int sensor, String driver, String health, String problem, long faults) {}

  /** A line of the node's log. */
  public record Event(Instant time, boolean warning, String text) {}
}
