package starling.telemetry;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A node's health at its last step.
 *
 * @param events the latest, newest first
 */
public record Vitals(
    boolean listeningOnly,
    List<Problem> problems,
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

  /**
   * Something that is wrong now.
   *
   * @param node the node that it is about
   * @param sensor numbered from 1; null unless it is about one sensor
   * @param axis null unless it is about one axis
   * @param text what is wrong, and what to do
   */
  public record Problem(
      String code,
      Instant since,
      int node,
      @Nullable Integer sensor,
      @Nullable String axis,
      String text) {}

  /** The problems in words alone. */
  public List<String> problemTexts() {
    return problems.stream().map(Problem::text).toList();
  }

  /** A line of the node's log. */
  public record Event(Instant time, boolean warning, String text) {}
}
