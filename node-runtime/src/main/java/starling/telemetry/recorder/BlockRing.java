package starling.telemetry.recorder;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The blocks between the node's thread, which fills and seals them, and the one that writes. */
final class BlockRing {
  static final int BLOCK_BYTES = 64 * 1024;
  private static final int BLOCKS = 4;

  /** One block. It belongs to the node's thread until sealed, then to the writer until released. */
  static final class Slot {
    final ByteBuffer records = ByteBuffer.allocate(BLOCK_BYTES);

    /** Whether a new file begins with it; if so, after how many steps, and from what memory. */
    boolean startsFile;

    long stepsBefore;
    @Nullable ByteBuffer checkpoint;

    /** How many steps end in it, and the number of the last. */
    int steps;

    long lastStep;
  }

  private final Slot[] slots = new Slot[BLOCKS];
  private final AtomicLong sealed = new AtomicLong();
  private final AtomicLong released = new AtomicLong();

  BlockRing() {
    Arrays.setAll(slots, i -> new Slot());
    slots[0].startsFile = true;
  }

  /** The block being filled. */
  Slot filling() {
    return slots[(int) (sealed.get() % BLOCKS)];
  }

  /** Hands that block over and starts the next; false if the writer still holds all the others. */
  boolean seal() {
    if (sealed.get() + 1 - released.get() >= BLOCKS) {
      return false;
    }
    Slot next = slots[(int) ((sealed.get() + 1) % BLOCKS)];
    next.records.clear();
    next.startsFile = false;
    next.checkpoint = null;
    next.steps = 0;
    sealed.incrementAndGet();
    return true;
  }

  /** Hands over the last block. The ring is of no more use to the node. */
  void finish() {
    sealed.incrementAndGet();
  }

  /** How many blocks have been sealed, which is also the number of the one being filled. */
  long sealed() {
    return sealed.get();
  }

  /** How many blocks the writer is done with. */
  long released() {
    return released.get();
  }

  /** The oldest block that waits for the writer; null if none does. */
  @Nullable Slot waiting() {
    return released.get() < sealed.get() ? slots[(int) (released.get() % BLOCKS)] : null;
  }

  void release() {
    released.incrementAndGet();
  }
}
