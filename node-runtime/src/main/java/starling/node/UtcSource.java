package starling.node;

import starling.radio.frame.Endpoint;

/**
 * A node's best knowledge of UTC: its own clock while that is synchronised, else the freshest time
 * that has reached it over any number of links. The age travels with the time, so nodes that tell
 * each other cannot keep it sure once its source has gone.
 */
final class UtcSource {
  private final Clock clock;
  private final long intervalNanos;

  // The freshest UTC heard: when its source was synchronised, on our monotonic clock, and UTC
  // minus our monotonic time.
  private boolean heard;
  private long heardSetNanos;
  private long heardOffsetNanos;
  private boolean announced;
  private long announcedNanos;

  UtcSource(Clock clock, long periodNanos) {
    this.clock = clock;
    intervalNanos = Schedule.utcGreetingNanos(periodNanos);
  }

  void hear(long nowNanos, long utcNanos, long ageNanos) {
    long setNanos = nowNanos - ageNanos;
    if (!heard || setNanos - heardSetNanos > 0) {
      heard = true;
      heardSetNanos = setNanos;
      heardOffsetNanos = utcNanos - nowNanos;
    }
  }

  /** Whether {@link #utcNanos} rests on a clock that was synchronised not long ago. */
  boolean sure(long nowNanos) {
    return clock.synchronised() || borrowed(nowNanos);
  }

  private boolean borrowed(long nowNanos) {
    return !clock.synchronised() && heard && nowNanos - heardSetNanos < Clock.SURE_FOR_NANOS;
  }

  /** UTC at the monotonic time that has just been read. */
  long utcNanos(long nowNanos) {
    return borrowed(nowNanos) ? nowNanos + heardOffsetNanos : clock.wallNanos();
  }

  /** Has greetings carry UTC while it is sure, and asks for one now and then. */
  void passOn(Endpoint endpoint) {
    long nowNanos = clock.monotonicNanos();
    if (!sure(nowNanos)) {
      announced = false;
      endpoint.clearUtc();
      return;
    }
    boolean borrowed = borrowed(nowNanos);
    long ageNanos = borrowed ? nowNanos - heardSetNanos : clock.synchronisedAgoNanos();
    endpoint.setUtc(nowNanos, utcNanos(nowNanos), ageNanos);
    // A fresher time from a neighbour is passed on at once, or each link would add an interval to
    // its
    // age. Three quarters of an interval count as fresher, because ages are rounded on the wire.
    long latestNanos = borrowed ? heardSetNanos : nowNanos;
    long dueNanos = borrowed ? intervalNanos / 4 * 3 : intervalNanos;
    if (!announced || latestNanos - announcedNanos >= dueNanos) {
      announced = true;
      announcedNanos = latestNanos;
      endpoint.requestGreeting();
    }
  }
}
