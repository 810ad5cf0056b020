package starling.node;

import starling.radio.frame.Frame;

/**
 * Network time. It starts from the wall clock, then runs on the monotonic clock and only ever moves
 * forward, to the latest time heard: a Pi has no clock battery and wakes up behind, so the latest
 * is the best guess.
 */
final class NetworkClock {
  /** Leaves a network a century to run before the wire format's last day. */
  private static final long LATEST_START_NANOS = Frame.MAX_NETWORK_NANOS / 3 * 2;

  /** Clocks this close are taken to agree, so that stamps fall exactly on their steps. */
  private static final long AGREEMENT_NANOS = 10_000_000;

  private final Clock clock;
  private final UtcSource utc;
  private long offsetNanos;

  NetworkClock(Clock clock, UtcSource utc) {
    this.clock = clock;
    this.utc = utc;
    long wallNanos = clock.wallNanos();
    boolean plausible = wallNanos > Frame.MIN_NETWORK_NANOS && wallNanos < LATEST_START_NANOS;
    offsetNanos = (plausible ? wallNanos : 0) - clock.monotonicNanos();
  }

  long networkNanos(long nowNanos) {
    return nowNanos + offsetNanos;
  }

  void jump(long nanos) {
    assert nanos > 0 : "network time only moves forward";
    offsetNanos += nanos;
  }

  /** The UTC of an instant of network time. */
  long utcOf(long networkNanos) {
    long nowNanos = clock.monotonicNanos();
    long aheadNanos = utc.utcNanos(nowNanos) - networkNanos(nowNanos);
    return networkNanos + (Math.abs(aheadNanos) < AGREEMENT_NANOS ? 0 : aheadNanos);
  }
}
