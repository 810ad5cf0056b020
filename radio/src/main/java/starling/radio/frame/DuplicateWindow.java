package starling.radio.frame;

/**
 * Which frames of one boot of one sender have been seen. Within a boot network time never goes
 * back, so it orders frames however often the short sequence number has wrapped; the sequence
 * number tells apart those that arrive out of order.
 */
final class DuplicateWindow {
  private static final int WIDTH = Long.SIZE;
  private static final int SIGN_SHIFT = Integer.SIZE - Frame.SEQUENCE_BITS;

  private long newestTicks;
  private int newestSequence;
  // Bit i is set if the frame i before the newest has been seen.
  private long seen;
  private long missing;

  /** Starts at a frame, counting it and all before it as seen. */
  void startAt(long ticks, int sequence) {
    newestTicks = ticks;
    newestSequence = sequence;
    seen = -1;
  }

  /**
   * Marks a frame as seen; false if it already was, or might have been.
   *
   * @param reorderTicks how much older than the newest frame another may be
   */
  boolean admit(long ticks, int sequence, long reorderTicks) {
    int ahead = (sequence - newestSequence) << SIGN_SHIFT >> SIGN_SHIFT;
    if (ticks > newestTicks || (ticks == newestTicks && ahead > 0)) {
      seen = ahead <= 0 ? -1 : ahead < WIDTH ? seen << ahead | 1 : 1;
      missing += Math.max(0, ahead - 1);
      newestTicks = ticks;
      newestSequence = sequence;
      return true;
    }
    long bit = 1L << -ahead;
    if (ahead > 0 || -ahead >= WIDTH || newestTicks - ticks > reorderTicks || (seen & bit) != 0) {
      return false;
    }
    seen |= bit;
    missing--;
    return true;
  }

  /** Whether a frame of this time is later than all that were seen. */
  boolean isBefore(long ticks) {
    return ticks > newestTicks;
  }

  /** How many sequence numbers were skipped and never came. */
  long missing() {
    return missing;
  }
}
