package starling.radio.frame;

import java.nio.ByteBuffer;

/** Takes what an {@link Endpoint} has accepted, on the node's thread. */
public interface FrameListener {
  /** What can happen to a peer. */
  enum Change {
    /** It has proven itself, for the first time or after a reboot. */
    JOINED,
    /** It is refused: its period differs. The detail is that period in nanoseconds. */
    OTHER_PERIOD,
    /** It is refused: its model or estimator differs. */
    OTHER_MODEL,
    /** Two live nodes use this id. */
    SAME_ID,
    /** It is refused: it does not encrypt its frames, and this node requires that. */
    UNENCRYPTED
  }

  /**
   * A neighbour's frame is fresh. This comes before its content.
   *
   * @param sentNanos the sender's network time when it sent the frame
   * @param senderNowNanos the least that the sender's network time can be now
   */
  void onTime(long sentNanos, long senderNowNanos);

  /** The content of a fresh frame. The buffer is valid only during the call. */
  void onPayload(int sender, FrameKind kind, long sentNanos, ByteBuffer payload);

  /**
   * A neighbour has said what UTC is now.
   *
   * @param ageNanos how long ago the clock that this comes from was synchronised, at the most
   */
  void onUtc(long utcNanos, long ageNanos);

  /** Something that belongs in the log. */
  void onPeer(int id, Change change, long detail);
}
