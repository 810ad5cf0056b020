package starling.sensor.chip;

import static starling.sensor.chip.Nanos.MILLISECOND;

/**
 * When to start measurements on a chip that measures on demand: evenly over each step, with the
 * last one ending just before the step does.
 *
 * @since 0.1.0
 */
public final class Cadence {
  private static final int MAX_PER_STEP = 64;

  /** Room for a late wake-up between the end of the last measurement and the end of the step. */
  private static final long MAX_MARGIN_NANOS = 40 * MILLISECOND;

  private final long periodNanos;
  private final long intervalNanos;
  private final long leadNanos;
  private final long durationNanos;
  private boolean stepSeen;
  private long stepEndNanos;

  /**
   * A schedule for one chip.
   *
   * @param periodNanos the network's period
   * @param spacingNanos the least time between measurements, unless the period is shorter still
   * @param durationNanos how long one takes
   */
  public Cadence(long periodNanos, long spacingNanos, long durationNanos) {
    this.periodNanos = periodNanos;
    this.durationNanos = durationNanos;
    intervalNanos = periodNanos / Math.max(1, Math.min(MAX_PER_STEP, periodNanos / spacingNanos));
    long spare = Math.max(0, intervalNanos - durationNanos);
    leadNanos = durationNanos + Math.min(MAX_MARGIN_NANOS, spare / 2);
  }

  /** {@return how many measurements there are in a second} */
  public double perSecond() {
    return 1e9 / Math.max(intervalNanos, durationNanos);
  }

  /**
   * {@return how old the mean of a step's measurements is at the step's end, as a share of the
   * period}
   */
  public double ageInPeriods() {
    double lastNanos = leadNanos - durationNanos / 2.0;
    // A measurement that outlasts the period is collected in a later step, at no fixed phase.
    double spreadNanos = durationNanos > periodNanos ? periodNanos : periodNanos - intervalNanos;
    return (lastNanos + spreadNanos / 2) / periodNanos;
  }

  /**
   * Learns where steps end. A late call is mostly the host's jitter, so it counts for little.
   *
   * @param nowNanos when the step ended, on the board's clock
   */
  public void stepped(long nowNanos) {
    long late = nowNanos - stepEndNanos;
    boolean jitter = stepSeen && late > 0 && late < periodNanos / 2;
    stepEndNanos = (jitter ? stepEndNanos + late / 8 : nowNanos) + periodNanos;
    stepSeen = true;
  }

  /**
   * {@return when to start the next measurement}
   *
   * @param lastStartNanos when the last one started
   */
  public long next(long lastStartNanos) {
    if (!stepSeen) {
      return lastStartNanos + intervalNanos;
    }
    long earliest = lastStartNanos + intervalNanos / 8;
    return earliest + Math.floorMod(stepEndNanos - leadNanos - earliest, intervalNanos);
  }
}
