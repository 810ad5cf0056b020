package starling.node;

import java.util.Locale;
import starling.filter.Status;

/** What an axis's value rests on. Recordings hold the positions, so a new one goes last. */
public enum AxisStatus {
  STARTING,
  OK,
  COASTING,
  STALE,
  /** It has a value, which may rest on replayed frames. */
  UNPROVEN,
  /** Local: the node's own reading, with no neighbour to check it against. */
  ALONE,
  /** Local: its own reading, which has left its usual relation to the neighbours. */
  DIFFERS,
  /** Local: filled in, while a jump waits for more readings. */
  HELD,
  /** Local: filled in, since the sensor repeats one number. */
  STUCK,
  /** Local: filled in, since there is no reading. */
  FILLED,
  /** Local: the node has no sensor of it. */
  ABSENT;

  static AxisStatus of(Status status) {
    return switch (status) {
      case STARTING -> STARTING;
      case OK -> OK;
      case COASTING -> COASTING;
      case STALE -> STALE;
    };
  }

  /** The status as users see it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
