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
  UNPROVEN;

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
