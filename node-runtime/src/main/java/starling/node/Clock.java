package starling.node;

/** A node's clocks. No method may block or allocate. */
public interface Clock {
  /** A clock that never jumps, from any origin. Everything is timed by it. */
  long monotonicNanos();

  /** The wall clock, since 1970. It only labels output, and may be wrong or jump. */
  long wallNanos();

  /** Whether something keeps the wall clock on UTC. */
  boolean synchronised();
}
