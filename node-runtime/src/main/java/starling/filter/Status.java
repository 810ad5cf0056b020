package starling.filter;

/**
 * How far an estimate can be relied on.
 *
 * @since 0.1.0
 */
public enum Status {
  /** Too few readings so far; there is no number. */
  STARTING,
  /** A reading went in at this step. */
  OK,
  /** No reading went in at this step; the number is carried forward by the model. */
  COASTING,
  /** No reading for too long; there is no number. */
  STALE;

  /** {@return whether an estimate of this status has a number} */
  public boolean hasNumber() {
    return this == OK || this == COASTING;
  }
}
