package starling.radio;

import java.util.concurrent.locks.LockSupport;

/**
 * Carries frames to and from neighbours, and knows nothing of their content. A state machine polled
 * by the node's thread: no method blocks, throws for a fault of the outside world, or allocates.
 * {@code nowNanos} is the monotonic clock; {@code networkNanos} is network time at that instant.
 */
public interface Link extends AutoCloseable {
  /** A time or delay that never comes. */
  long NEVER = Long.MAX_VALUE;

  /** The longest frame that the link carries. */
  int maxFrameBytes();

  /** Does the work that is due, and returns when to call again. Calling early is harmless. */
  default long poll(long nowNanos) {
    return NEVER;
  }

  /**
   * Copies the next frame that has arrived.
   *
   * @param frame at least {@link #maxFrameBytes} long; a longer frame is cut short
   * @return its length, or -1 if none is waiting
   */
  int receive(long nowNanos, byte[] frame);

  /**
   * How long ago the frame last received was handed to its sender's {@link #send}, at the least.
   * Network time adopts whatever is latest, so an overestimate would make it run fast.
   */
  default long transitNanos(long nowNanos) {
    return 0;
  }

  /**
   * Says that the frame last received bore a good tag.
   *
   * @param senderNetworkNanos the sender's network time now, transit included
   * @param fresh whether the frame is also proven not to be a replay
   */
  default void heard(long nowNanos, int sender, long senderNetworkNanos, boolean fresh) {}

  /** The strength of the frame last received; NaN if the link cannot tell. */
  default double rssiDbm() {
    return Double.NaN;
  }

  /** How long until a frame of this length may be sent; 0 if it may be sent now. */
  default long sendDelayNanos(long nowNanos, long networkNanos, int length) {
    return 0;
  }

  /** Sends a frame to every neighbour. Call it only when {@link #sendDelayNanos} gave 0. */
  void send(long nowNanos, byte[] frame, int length);

  /**
   * Waits until a frame may have arrived, or for {@code nanos} at most. This is the one method that
   * blocks: the thread that drives a live node calls it between polls, and the node never does.
   */
  default void await(long nanos) {
    LockSupport.parkNanos(nanos);
  }

  /**
   * What is wrong, and what to do about it; empty when nothing is. The node logs it when it
   * changes. The same object is returned for as long as the problem lasts.
   */
  default String problem() {
    return "";
  }

  /** Whether the law's limit on air time, and no fault, keeps frames waiting. */
  default boolean heldBack() {
    return false;
  }

  /** How often something has happened since the link was opened. */
  default long count(LinkCounter counter) {
    return 0;
  }

  @Override
  default void close() {}
}
