package starling.telemetry.recorder;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.tinylog.Logger;
import starling.input.IoErrors;

/** The recorder's thread. It wakes only for a sealed block, and writes and flushes it whole. */
final class BlockWriter implements Runnable {
  final AtomicLong flushedSteps = new AtomicLong();
  final AtomicLong lostSteps = new AtomicLong();

  /** Set after a failure: nothing can be written until the node begins a new file. */
  final AtomicBoolean wantsFile = new AtomicBoolean();

  volatile long lastFlushedStep;
  volatile String problem = "";
  volatile boolean closing;

  private final BlockRing ring;
  private final RecordingStore store;
  private final Header header;
  private boolean fileOpen;
  private int number;
  private long reportedLoss;

  BlockWriter(BlockRing ring, RecordingStore store, Header header) {
    this.ring = ring;
    this.store = store;
    this.header = header;
  }

  @Override
  public void run() {
    try (store) {
      while (!closing || ring.waiting() != null) {
        BlockRing.Slot slot = ring.waiting();
        if (slot == null) {
          LockSupport.park();
        } else {
          take(slot);
          ring.release();
        }
      }
    } catch (IOException e) {
      Logger.warn("the recording could not be closed: {}", IoErrors.describe(e));
    }
  }

  private void take(BlockRing.Slot slot) {
    try {
      if (slot.startsFile) {
        startFile(slot);
      }
      if (fileOpen) {
        write(slot);
        return;
      }
    } catch (IOException e) {
      fileOpen = false;
      if (problem.isEmpty()) {
        problem = "the flight recorder is paused: " + IoErrors.describe(e);
        Logger.warn("{}; the node runs on, and will try again", problem);
      }
    }
    lostSteps.addAndGet(slot.steps);
    wantsFile.set(true);
  }

  private void startFile(BlockRing.Slot slot) throws IOException {
    store.startFile();
    number = 0;
    store.append(Blocks.start());
    append(Blocks.HEADER, header.after(slot.stepsBefore).encode());
    if (slot.checkpoint != null) {
      append(Blocks.CHECKPOINT, slot.checkpoint);
    }
    fileOpen = true;
    wantsFile.set(false);
  }

  private void write(BlockRing.Slot slot) throws IOException {
    if (slot.records.position() == 0) {
      return;
    }
    append(Blocks.RECORDS, slot.records.duplicate().flip());
    store.flush();
    if (slot.steps > 0) {
      lastFlushedStep = slot.lastStep;
      flushedSteps.addAndGet(slot.steps);
    }
    problem = "";
    long lost = lostSteps.get();
    if (slot.startsFile && lost > reportedLoss) {
      Logger.warn(
          "the flight recorder is writing again; {} steps are missing", lost - reportedLoss);
      reportedLoss = lost;
    }
  }

  private void append(byte kind, ByteBuffer payload) throws IOException {
    store.append(Blocks.wrap(kind, number++, payload));
  }
}
