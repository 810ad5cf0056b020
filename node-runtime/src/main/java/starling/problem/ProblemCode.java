package starling.problem;

import java.util.Locale;

/**
 * The kinds of problem. Their names, in lower case, are promised to users. Recordings hold their
 * positions, so a new one goes last.
 */
public enum ProblemCode {
  SENSOR_FAULT(Delay.SECONDS, "sensor {sensor}: {text}"),
  SENSOR_OUTVOTED(
      Delay.STEPS,
      "sensor {sensor} of node {node} is outvoted on {axis}; compare it with a reference, then correct its offset or replace it"),
  SENSOR_STUCK(
      Delay.STEPS,
      "sensor {sensor} of node {node} is stuck at one value of {axis}; cut its power for a moment, and replace it if that recurs"),
  SENSOR_WILD(
      Delay.STEPS,
      "sensor {sensor} of node {node} gives wild values of {axis}; check its wiring and supply, and whether it is wet"),
  SENSOR_SILENT(
      Delay.STEPS,
      "sensor {sensor} of node {node} has stopped giving readings; ask that node's status, and check the sensor's wiring"),
  SENSORS_DISAGREE(
      Delay.STEPS,
      "the sensors of {axis} disagree, and no majority decides; compare them with a reference, or add another"),
  AXIS_STALE(
      Delay.SECONDS,
      "{axis} is stale: no usable reading arrives; see to the sensors that measure it"),
  AXIS_SHORT(
      Delay.WARM_UP,
      "{axis} has fewer sensors than the network file gives it: nothing has come from sensor {sensor} of node {node}; ask that node's status"),
  NEIGHBOUR_SILENT(
      Delay.SECONDS, "node {node} has gone silent; check its power, its service and its radio"),
  NEIGHBOUR_UNHEARD(
      Delay.SECONDS,
      "node {node} has never been heard; check that it runs, is in range and has the same key"),
  NEIGHBOUR_REFUSED(Delay.SECONDS, "node {node} is refused: {text}"),
  SAME_ID(Delay.SECONDS, "two nodes use the id {node}; provision one of them again with its own"),
  OTHER_KEY(
      Delay.NONE,
      "frames keep coming with another key; compare the key files, or give each network its own port or channel"),
  ENCRYPTED_FRAMES(
      Delay.NONE,
      "encrypted frames keep coming, which this node does not read; set radio.encrypt here too"),
  STEPS_MISSED(
      Delay.NONE,
      "the process is held up, and misses steps; lengthen network.period, and check the supply and what else runs here"),
  RADIO_FAULT(Delay.SECONDS, "radio: {text}"),
  AIRTIME_SPENT(
      Delay.STEPS, "radio: frames wait for air time; lengthen network.period or raise radio.batch"),
  UNDER_VOLTAGE(
      Delay.NONE,
      "the Pi's supply voltage keeps falling too low; use a stronger supply, or a shorter and thicker cable"),
  LISTENING_ONLY(
      Delay.NONE,
      "{text}; until the disk is mended, what it hears could be a replay and is marked unproven"),
  STATE_UNSAVED(Delay.SECONDS, "{text}; free some space, or replace the card"),
  RECORDER_FAULT(Delay.SECONDS, "{text}; free some space, or replace the card"),
  MQTT_FAULT(Delay.RETRY, "{text}; check the broker, and the settings under [mqtt]"),
  /** The key's sensor is the alert's place in the network file. */
  ALERT(Delay.NONE, "{text}"),
  PIN_FAULT(
      Delay.SECONDS,
      "an alert cannot drive {text}; check that nothing else holds the pin, and run starling doctor"),
  SENSOR_DIFFERS(
      Delay.STEPS,
      "sensor {sensor} of node {node} has left its usual relation to its neighbours on {axis}; look at the place, and compare the sensor with a reference");

  final Delay delay;
  private final String pattern;

  ProblemCode(Delay delay, String pattern) {
    this.delay = delay;
    this.pattern = pattern;
  }

  /** The code as users see it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether only the node that has it can find it, and so tells its neighbours. */
  public boolean isAnnounced() {
    return switch (this) {
      case SENSOR_FAULT, STEPS_MISSED, AIRTIME_SPENT, UNDER_VOLTAGE -> true;
      case STATE_UNSAVED, RECORDER_FAULT, MQTT_FAULT, PIN_FAULT, SENSOR_DIFFERS -> true;
      default -> false;
    };
  }

  /** Whether its words name a node. Otherwise it is about the node that reports it. */
  public boolean namesNode() {
    return pattern.contains("{node}");
  }

  /** Whether a problem's text is the name of an axis. */
  public boolean namesAxis() {
    return pattern.contains("{axis}");
  }

  /**
   * What is wrong, and what to do.
   *
   * @param sensor numbered from 0
   */
  public String describe(String node, int sensor, String text) {
    // In one pass, so that braces in a user's name stay text.
    StringBuilder words = new StringBuilder();
    int done = 0;
    for (int open = pattern.indexOf('{'); open >= 0; open = pattern.indexOf('{', done)) {
      words.append(pattern, done, open);
      done = pattern.indexOf('}', open) + 1;
      words.append(
          switch (pattern.substring(open, done)) {
            case "{node}" -> node;
            case "{sensor}" -> Integer.toString(sensor + 1);
            default -> text;
          });
    }
    return words.append(pattern, done, pattern.length()).toString();
  }
}
