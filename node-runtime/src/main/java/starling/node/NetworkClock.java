package starling.node;

import starling.radio.frame.Frame;

/**
 * Network time, and the best guess at UTC. Network time starts from the wall clock, then runs on
 * the monotonic clock and only ever moves forward, to the latest time heard: a Pi has no clock
 * battery and wakes up behind, so the latest is the best guess.
 */
final class NetworkClock {
  /** Leaves a network a century to run before the wire format's last day. */
  private static final long LATEST_START_NANOS = Frame.MAX_NETWORK_NANOS / 3 * 2;

  /** Clocks this close are taken to agree, so that stamps fall exactly on their steps. */
  private static final long AGREEMENT_NANOS = 10_000_000;

  /** Crystals drift by seconds a day, so a neighbour's word on UTC does not hold for ever. */
  private static final long HEARD_UTC_LIFE_NANOS = 86_400_000_000_000L;

  private final Clock clock;
  private long offsetNanos;
  private boolean heardUtc;
  private long heardUtcAtNanos;
  private long heardUtcOffsetNanos;

  NetworkClock(Clock clock) {
    this.clock = clock;
    long wallNanos = clock.wallNanos();
    boolean plausible = wallNanos > Frame.MIN_NETWORK_NANOS && wallNanos < LATEST_START_NANOS;
    offsetNanos = (plausible ? wallNanos : 0) - clock.monotonicNanos();
  }

  long networkNanos(long nowNanos) {
    return nowNanos + offsetNanos;
  }

  void jump(long nanos) {
    offsetNanos += nanos;
  }

  void hearUtc(long nowNanos, long utcNanos) {
    heardUtc = true;
    heardUtcAtNanos = nowNanos;
    heardUtcOffsetNanos = utcNanos - nowNanos;
  }

  /** Whether {@link #utcOf} rests on a synchronised clock, this node's or a neighbour's. */
  boolean sure(long nowNanos) {
    return clock.synchronised() || (heardUtc && nowNanos - heardUtcAtNanos < HEARD_UTC_LIFE_NANOS);
  }

  /** The UTC of an instant of network time. */
  long utcOf(long networkNanos) {
    long nowNanos = clock.monotonicNanos();
    boolean borrowed = !clock.synchronised() && sure(nowNanos);
    long utcNowNanos = borrowed ? nowNanos + heardUtcOffsetNanos : clock.wallNanos();
    long aheadNanos = utcNowNanos - networkNanos(nowNanos);
    return networkNanos + (Math.abs(aheadNanos) < AGREEMENT_NANOS ? 0 : aheadNanos);
  }
}
