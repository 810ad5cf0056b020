package starling.virtual;

/** Decides the fate of each frame on each link. Hosts are numbered by their place, from 0. */
@FunctionalInterface
public interface Medium {
  /** The delay of a frame that never arrives. */
  long LOST = -1;

  /** Delivers everything at once. */
  Medium PERFECT = (from, to, nowNanos, frame, length) -> 0;

  /** How long this frame takes to reach one receiver, or {@link #LOST}. */
  long delayNanos(int from, int to, long nowNanos, byte[] frame, int length);
}
