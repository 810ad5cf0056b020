package starling.telemetry;

import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * One published step, as the status page and MQTT show it. NaN stands for no number.
 *
 * @param axes by name, in the model's order
 * @param extras the CSV's further columns, such as accelerations and biases
 * @param readings those that were judged at this step
 * @param unproven whether it rests on frames that may be replays
 */
public record Step(
    Instant time,
    boolean timeSure,
    long step,
    String status,
    int sources,
    Map<String, Value> axes,
    Map<String, Double> extras,
    List<Reading> readings,
    boolean unproven) {

  /** The estimate on one axis. The rate is per second. Only a local axis has an expected value. */
  public record Value(
      double value, double rate, double sd, String status, int sources, double expected) {}

  /** One calibrated value. Sensors are numbered from 1, as in the network file. */
  public record Reading(
      long step, int node, int sensor, String axis, double value, String verdict) {}
}
