package starling.radio.frame;

/** What becomes of frames. Each frame received raises {@link #RECEIVED} or one reason after it. */
public enum FrameCounter {
  /** Frames sent. */
  SENT,
  /** Their bytes, header and tag included. */
  SENT_BYTES,
  /** Frames accepted. */
  RECEIVED,
  /** Too short to hold a header and a tag. */
  CUT_SHORT,
  /** Of another format version or an unknown kind, or not a frame at all. */
  UNKNOWN_FORMAT,
  /** Tagged with a key that this node does not hold. */
  OTHER_KEY,
  /** Changed on the way: the tag does not match. */
  DAMAGED,
  /** Well tagged, but with content that makes no sense. */
  MALFORMED,
  /** Seen before, or older than the duplicate window. */
  REPLAYED,
  /**
   * From a boot of the sender that has not answered a challenge: new, or replayed from the past.
   */
  UNPROVEN,
  /** From a node whose model, estimator or period differs. */
  MISMATCHED,
  /** From a node that is not on this node's list of neighbours. */
  NOT_NEIGHBOUR,
  /** From another node that uses this node's id. */
  SAME_ID,
  /** From a new node while the table of neighbours is full. */
  NO_ROOM,
  /** Well tagged but in the clear, at a node that requires encryption. */
  UNENCRYPTED
}
