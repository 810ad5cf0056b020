package starling.sensor;

/**
 * A sensor's condition.
 *
 * @since 0.1.0
 */
public enum Health {
  /** Initialising, calibrating or warming up. */
  STARTING,
  /** Measuring. A ranger with nothing in sight is healthy too. */
  OK,
  /** Not answering, or answering nonsense. It is retried with back-off. */
  FAILED
}
