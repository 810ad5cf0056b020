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
public record NodeHealth(
    boolean listeningOnly,
    List<Problem> problems,
    List<Alert> alerts,
    List<Member> fleet,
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
   * @param alert null unless it is an alert, whose name this is
   * @param text what is wrong, and what to do
   */
  public record Problem(
      String code,
      Instant since,
      int node,
      @Nullable Integer sensor,
      @Nullable String axis,
      @Nullable String alert,
      String text) {}

  /**
   * One of the node's alerts.
   *
   * @param state unknown, clear, pending or firing
   */
  public record Alert(String name, String axis, String state) {}

  /**
   * A node of the fleet, as this one knows it. NaN stands for unknown.
   *
   * @param link self, relayed, or a neighbour's state
   * @param ageSeconds since its last frame or reading
   * @param values the last of each of its sensors and axes, however old
   * @param problems those about it that this node has found, and those that it has announced
   */
  public record Member(
      int node,
      String name,
      String link,
      double quality,
      double rssiDbm,
      double ageSeconds,
      List<Value> values,
      List<MemberProblem> problems) {}

  /** The last reading of one sensor, numbered from 1, on one axis. */
  public record Value(int sensor, String axis, double value, String verdict, double ageSeconds) {}

  /** A problem of a node of the fleet. */
  public record MemberProblem(String code, String text) {}

  /** The problems in words alone. */
  public List<String> problemTexts() {
    return problems.stream().map(Problem::text).toList();
  }

  /** A line of the node's log. */
  public record Event(Instant time, boolean warning, String text) {}
}
