package starling.node;

import starling.input.Durations;
import starling.problem.ProblemKey;

/**
 * What a node has to say for the log. An event is numbers and a ready-made text, so that the node's
 * thread builds no string.
 */
public enum NodeEvent {
  /** The subject is a node. */
  PEER_JOINED(false),
  /** The subject is a node; the detail is its period. */
  PEER_OTHER_PERIOD(true),
  /** The subject is a node. */
  PEER_OTHER_MODEL(true),
  /** The subject is the id. */
  SAME_ID(true),
  /** The subject is a sensor; the text is the driver's. */
  SENSOR_PROBLEM(true),
  /** The subject is a sensor. */
  SENSOR_RECOVERED(false),
  /** The subject is a sensor; the text is the axis. */
  SENSOR_OUTVOTED(true),
  /** The subject is a sensor; the text is the axis. */
  SENSOR_INVALID(true),
  /** The text is the link's. */
  LINK_PROBLEM(true),
  /** No more to say. */
  LINK_RECOVERED(false),
  /** The detail is how many frames there have been. */
  OTHER_KEY(true),
  /** The detail is the jump in nanoseconds. */
  TIME_JUMPED(false),
  /** The detail is the number of steps. */
  STEPS_MISSED(true),
  /** No more to say. */
  CLOCK_UNSURE(true),
  /** No more to say. */
  CLOCK_SURE(false),
  /** The subject is a node. */
  PEER_UNENCRYPTED(true),
  /** The subject is a packed {@link ProblemKey}; the detail is how long it has lasted. */
  PROBLEM_STARTED(true),
  /** The subject is a packed {@link ProblemKey}; the detail is how long it has been absent. */
  PROBLEM_ENDED(false);

  private final boolean warning;

  NodeEvent(boolean warning) {
    this.warning = warning;
  }

  /** Whether someone may have to act on it. */
  public boolean isWarning() {
    return warning;
  }

  /** The event in words. Sensors are numbered from 1, as in the network file. */
  public String describe(int subject, long detail, String text) {
    String sensor = "sensor " + (subject + 1);
    return switch (this) {
      case PEER_JOINED -> "node " + subject + " joined";
      case PEER_OTHER_PERIOD ->
          "node %d is refused: its period is %s, which differs from ours; give both the same network file"
              .formatted(subject, Durations.format(detail));
      case PEER_OTHER_MODEL ->
          "node %d is refused: its model or estimator differs from ours; give both the same network file"
              .formatted(subject);
      case SAME_ID -> "two nodes use the id " + subject + "; start one with another --node";
      case SENSOR_PROBLEM -> sensor + ": " + text;
      case SENSOR_RECOVERED -> sensor + " works again";
      case SENSOR_OUTVOTED ->
          sensor + " is outvoted on " + text + ": it is faulty, or sees something local";
      case SENSOR_INVALID -> sensor + " gave a " + text + " that is not a usable number; rejected";
      case LINK_PROBLEM -> "radio: " + text;
      case LINK_RECOVERED -> "the radio works again";
      case OTHER_KEY ->
          detail + " frames so far were tagged with another key; check that key files match";
      case TIME_JUMPED ->
          "adopted a neighbour's network time, " + Durations.format(detail) + " later than ours";
      case STEPS_MISSED -> "the process was held up, and missed " + detail + " steps";
      case CLOCK_UNSURE ->
          "time stamps are unsure: neither this clock nor a neighbour's is synchronised";
      case CLOCK_SURE -> "time stamps now come from a synchronised clock";
      case PEER_UNENCRYPTED ->
          "node %d is refused: it does not encrypt its frames, and radio.encrypt = true here"
              .formatted(subject);
      case PROBLEM_STARTED -> "problem " + problem(subject, text);
      // The advice, after the semicolon, is of no more use.
      case PROBLEM_ENDED -> "cleared " + problem(subject, text).replaceFirst(";[^;]*$", "");
    };
  }

  private static String problem(int packed, String text) {
    if (!ProblemKey.isKnown(packed)) {
      return "of a later release: " + text;
    }
    ProblemKey key = ProblemKey.of(packed);
    return key.code().word() + ": " + key.describe(text);
  }
}
