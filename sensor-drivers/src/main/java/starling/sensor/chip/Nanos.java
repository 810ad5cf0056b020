package starling.sensor.chip;

/**
 * Spans of time in nanoseconds.
 *
 * @since 0.1.0
 */
public final class Nanos {
  /** One microsecond. */
  public static final long MICROSECOND = 1_000L;

  /** One millisecond. */
  public static final long MILLISECOND = 1_000_000L;

  /** One second. */
  public static final long SECOND = 1_000_000_000L;

  /** One minute. */
  public static final long MINUTE = 60 * SECOND;

  /** One hour. */
  public static final long HOUR = 60 * MINUTE;

  private Nanos() {}
}
