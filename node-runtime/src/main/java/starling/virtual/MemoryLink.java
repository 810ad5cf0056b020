package starling.virtual;

import java.util.Arrays;
import starling.radio.Link;

/** A host's in-memory link: a bounded queue of frames, in the order in which they arrive. */
final class MemoryLink implements Link {
  private static final class Slot {
    final byte[] bytes;
    int length;
    long arrivalNanos;

    Slot(int capacity) {
      bytes = new byte[capacity];
    }
  }

  private final VirtualNetwork network;
  private final int host;
  private final int frameBytes;
  private final Slot[] slots;
  private int head;
  private int size;

  MemoryLink(VirtualNetwork network, int host, int frameBytes, int capacity) {
    this.network = network;
    this.host = host;
    this.frameBytes = frameBytes;
    slots = new Slot[capacity];
    Arrays.setAll(slots, i -> new Slot(frameBytes));
  }

  /** Queues a frame. As in a socket's buffer, one that finds the queue full is lost. */
  void deliver(byte[] frame, int length, long arrivalNanos) {
    if (size == slots.length) {
      return;
    }
    int at = size++;
    Slot slot = slots[index(at)];
    slot.length = Math.min(length, frameBytes);
    slot.arrivalNanos = arrivalNanos;
    System.arraycopy(frame, 0, slot.bytes, 0, slot.length);
    for (; at > 0 && slots[index(at - 1)].arrivalNanos > arrivalNanos; at--) {
      slots[index(at)] = slots[index(at - 1)];
    }
    slots[index(at)] = slot;
  }

  /** When the next frame arrives, in true time. */
  long nextArrivalNanos() {
    return size == 0 ? NEVER : slots[head].arrivalNanos;
  }

  void clear() {
    size = 0;
  }

  private int index(int offset) {
    return (head + offset) % slots.length;
  }

  @Override
  public int maxFrameBytes() {
    return frameBytes;
  }

  @Override
  public int receive(long nowNanos, byte[] frame) {
    if (nextArrivalNanos() > network.nowNanos()) {
      return -1;
    }
    Slot slot = slots[head];
    size--;
    // Starting again from the first slot keeps the ones in use in the processor's cache.
    head = size == 0 ? 0 : index(1);
    System.arraycopy(slot.bytes, 0, frame, 0, slot.length);
    return slot.length;
  }

  @Override
  public void send(long nowNanos, byte[] frame, int length) {
    network.broadcast(host, frame, length);
  }
}
