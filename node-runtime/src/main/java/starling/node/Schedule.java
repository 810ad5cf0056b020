package starling.node;

import starling.fusion.EstimatorSetup;
import starling.radio.frame.Frame;

/**
 * The timing of a step. It opens with a phase for readings, if they are shared, and has one more
 * for each round; the estimate is published when the last one ends.
 *
 * @param phaseNanos the length of each phase, a whole number of {@link Frame#TICK_NANOS}
 * @param greetingGapNanos the least time between two greetings
 * @param relayBursts how many times readings may go out in their phase, for relaying within a step
 */
public record Schedule(long periodNanos, long phaseNanos, long greetingGapNanos, int relayBursts) {
  /** Long enough for Wi-Fi at its slowest, and short enough not to hold up a slow network. */
  private static final long LONGEST_PHASE_NANOS = 3_000_000_000L;

  private static final long LONGEST_GREETING_GAP_NANOS = 20_000_000;
  private static final long SHORTEST_UTC_GREETING_NANOS = 600_000_000_000L;

  /** Several greetings must fall within the time for which UTC stays sure, as some are lost. */
  private static final long LONGEST_UTC_GREETING_NANOS = Clock.SURE_FOR_NANOS / 6;

  private static final long SHORTEST_HEARTBEAT_NANOS = 2_000_000_000L;
  private static final int HEARTBEAT_SENDS = 8;

  /** The phases of a step under an estimator. */
  public static int phases(EstimatorSetup estimator) {
    return (estimator.sharesReadings() ? 1 : 0) + estimator.rounds();
  }

  /**
   * For a link that sends at once, such as UDP. The period is split evenly among the phases and one
   * idle part.
   */
  public static Schedule prompt(long periodNanos, int phases, int hops) {
    long phaseNanos = Math.min(periodNanos / (phases + 1), LONGEST_PHASE_NANOS);
    long gapNanos = Math.min(periodNanos / 32, LONGEST_GREETING_GAP_NANOS);
    return new Schedule(periodNanos, wholeTicks(phaseNanos), gapNanos, hops);
  }

  /**
   * For a link on which each node has one slot in each cycle. The phases fill the period, unless
   * that would make one longer than so many cycles.
   */
  public static Schedule slotted(long periodNanos, int phases, long cycleNanos, int maxCycles) {
    long phaseNanos = periodNanos / Math.max(1, phases);
    if (phaseNanos / maxCycles > cycleNanos) {
      phaseNanos = maxCycles * cycleNanos;
    }
    return new Schedule(periodNanos, wholeTicks(phaseNanos), cycleNanos / 2, 1);
  }

  /** How often a node that is sure of UTC tells its neighbours. */
  public static long utcGreetingNanos(long periodNanos) {
    return Math.min(
        Math.max(SHORTEST_UTC_GREETING_NANOS, 60 * periodNanos), LONGEST_UTC_GREETING_NANOS);
  }

  /** The longest that a node stays quiet, given how often it would send readings. */
  static long heartbeatNanos(long sendNanos) {
    return Math.max(SHORTEST_HEARTBEAT_NANOS, HEARTBEAT_SENDS * sendNanos);
  }

  private static long wholeTicks(long nanos) {
    return nanos - nanos % Frame.TICK_NANOS;
  }
}
