package starling.radio.lora;

/** Frames taken from the chip and not yet by the node. When it is full, the oldest goes. */
final class ReceiveQueue {
  private static final int CAPACITY = 4;

  // One row more than the capacity, so that the chip is always read into a free one.
  private final byte[][] frames = new byte[CAPACITY + 1][Modulation.MAX_BYTES];
  private final int[] lengths = new int[CAPACITY + 1];
  private int first;
  private int size;
  private int takenLength;

  /** Where to put the next frame, before {@link #commit}. */
  byte[] free() {
    return frames[(first + size) % frames.length];
  }

  /** Keeps the frame in {@link #free}, and returns false if that pushed another out. */
  boolean commit(int length) {
    int row = (first + size) % frames.length;
    lengths[row] = length;
    if (size == CAPACITY) {
      first = (first + 1) % frames.length;
      return false;
    }
    size++;
    return true;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Copies the oldest frame and returns its length, or -1. */
  int take(byte[] frame) {
    if (size == 0) {
      return -1;
    }
    takenLength = lengths[first];
    int length = Math.min(takenLength, frame.length);
    System.arraycopy(frames[first], 0, frame, 0, length);
    first = (first + 1) % frames.length;
    size--;
    return length;
  }

  int takenLength() {
    return takenLength;
  }
}
