package starling.node;

/** A node's clocks. No method may block or allocate. */
public interface Clock {
  /** Crystals drift by seconds a day, so a clock that was once synchronised does not stay so. */
  long SURE_FOR_NANOS = 86_400_000_000_000L;

  /** A clock that never jumps, from any origin. Everything is timed by it. */
  long monotonicNanos();

  /** The wall clock, since 1970. It only labels output, and may be wrong or jump. */
  long wallNanos();

  /** Whether the wall clock was set to UTC within the last {@link #SURE_FOR_NANOS}. */
  boolean synchronised();

  /** If so, how long ago that was. */
  default long synchronisedAgoNanos() {
    return 0;
  }
}
