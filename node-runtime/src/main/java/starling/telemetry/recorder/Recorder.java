package starling.telemetry.recorder;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import starling.config.TelemetryConfig;
import starling.fusion.trust.Verdict;
import starling.node.Checkpoint;
import starling.node.InputLog;
import starling.node.Node;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.StepResult;
import starling.sensor.Sample;
import starling.telemetry.Threads;

/**
 * The node's side of the flight recorder, which neither blocks nor allocates. It encodes records
 * into a ring of blocks. When the ring is full it drops whole stretches, and then begins a new file
 * with a checkpoint of the node's memory, so that what follows a gap still replays exactly.
 */
public final class Recorder implements InputLog, NodeListener, AutoCloseable {
  private static final int FILES = 16;
  private static final long MAX_FILE_BYTES = 8_000_000;
  private static final long MAX_CHECKPOINT_BYTES = 8_000_000;
  private static final long CLOSE_MILLIS = 2000;

  /**
   * How the recorder is doing.
   *
   * @param lastFlushedStep null until a step is safely on the disk
   * @param problem empty if there is none
   */
  public record State(
      long flushedSteps, @Nullable Long lastFlushedStep, long lostSteps, String problem) {}

  private final BlockRing ring = new BlockRing();
  private final int id;
  private final Records records;
  private final Checkpoint checkpoint;
  private final @Nullable ByteBuffer saved;
  private final BlockWriter writer;
  private final Thread thread;
  private final long fileBytes;
  private final long flushSteps;

  private long steps;
  private long stepsSinceFlush;
  private long sealedBytes;

  /** The number of the block that began the present file, and so holds {@link #saved}. */
  private long firstBlock;

  private volatile boolean dropping;

  /**
   * Starts recording a node that has not been polled yet. Pass the node's steps, verdicts and
   * events on to it.
   */
  public static Recorder start(Node node, int boot, TelemetryConfig config, Path folder) {
    RecordingStore store = new Folder(folder, node.plan().id(), config.recorder().maxBytes());
    return new Recorder(node, boot, config, store);
  }

  Recorder(Node node, int boot, TelemetryConfig config, RecordingStore store) {
    long maxBytes = config.recorder().maxBytes();
    fileBytes = Math.min(maxBytes / FILES, MAX_FILE_BYTES);
    flushSteps = Math.max(1, config.recorder().flushNanos() / node.plan().schedule().periodNanos());
    id = node.plan().id();
    records = new Records(node.plan());
    checkpoint = node.checkpoint();
    boolean fits = checkpoint.bytes() <= Math.min(maxBytes / 4, MAX_CHECKPOINT_BYTES);
    saved = fits ? ByteBuffer.allocate((int) checkpoint.bytes()) : null;
    if (!fits) {
      Logger.warn(
          "a checkpoint of this node takes {} kB, above 8 MB or a quarter of recorder.megabytes; its recording will replay exactly only from a boot",
          checkpoint.bytes() / 1000);
    }
    long run = ThreadLocalRandom.current().nextLong();
    writer =
        new BlockWriter(ring, store, new Header(id, boot, run, 0, Build.CURRENT, config.source()));
    thread = new Thread(writer, "starling-recorder");
    thread.setDaemon(true);
    thread.start();
    node.recordTo(this);
  }

  /** For a node that does not start blank, and so could not be replayed from its inputs alone. */
  public void startWithCheckpoint() {
    beginFile();
  }

  /** Whether a record of this size can be added to {@link #out}. */
  private boolean fits(int bytes) {
    if (!dropping && out().remaining() < bytes && (!seal() || out().remaining() < bytes)) {
      dropping = true;
    }
    return !dropping;
  }

  private ByteBuffer out() {
    return ring.filling().records;
  }

  private boolean seal() {
    int bytes = out().position();
    if (!ring.seal()) {
      return false;
    }
    sealedBytes += bytes + Blocks.OVERHEAD_BYTES;
    LockSupport.unpark(thread);
    return true;
  }

  @Override
  public void onSample(long step, int sensor, Sample sample) {
    if (fits(records.sampleRoom(sensor))) {
      records.putSample(step, sensor, sample, out());
    }
  }

  @Override
  public void onReadings(int sender, ByteBuffer payload, int frameAge, boolean updated) {
    if (fits(Records.room(0, payload.remaining()))) {
      Records.putReadings(sender, payload, frameAge, updated, out());
    }
  }

  @Override
  public void onUpdate(long step) {
    if (fits(Records.room(0, 0))) {
      records.putUpdate(step, out());
    }
  }

  @Override
  public void onOpenRound(int round) {
    if (fits(Records.room(0, 0))) {
      Records.putRoundEdge(true, round, out());
    }
  }

  @Override
  public void onRound(int round, int sender, ByteBuffer payload) {
    if (fits(Records.room(0, payload.remaining()))) {
      Records.putRound(round, sender, payload, out());
    }
  }

  @Override
  public void onCloseRound(int round) {
    if (fits(Records.room(0, 0))) {
      Records.putRoundEdge(false, round, out());
    }
  }

  @Override
  public void onReset() {
    if (fits(Records.room(0, 0))) {
      Records.putReset(out());
    }
  }

  @Override
  public void onReading(long step, int sensor, int axis, double value, Verdict verdict) {
    onHeard(step, id, sensor, axis, value, verdict);
  }

  /** Verdicts are stored, so that an export stays the same when the trust layer changes. */
  @Override
  public void onHeard(long step, int node, int sensor, int axis, double value, Verdict verdict) {
    if (Records.STORED_VERDICTS.contains(verdict) && fits(Records.room(0, 0))) {
      records.putVerdict(step, node, sensor, axis, value, verdict, out());
    }
  }

  @Override
  public void onEvent(NodeEvent event, int subject, long detail, String text) {
    if (fits(Records.eventRoom())) {
      Records.putEvent(event, subject, detail, text, out());
    }
  }

  @Override
  public void onStep(StepResult result) {
    steps++;
    if (fits(records.publishedRoom())) {
      records.putPublished(result, out());
      ring.filling().steps++;
      ring.filling().lastStep = result.step;
    } else {
      writer.lostSteps.incrementAndGet();
    }
    // The first step is flushed at once, so that a boot that soon crashes still leaves a trace.
    boolean due = ++stepsSinceFlush >= flushSteps || steps == 1;
    boolean newFile =
        dropping || sealedBytes + out().position() >= fileBytes || (due && writer.wantsFile.get());
    boolean checkpointFree = ring.released() > firstBlock;
    if (newFile && checkpointFree && seal()) {
      beginFile();
      stepsSinceFlush = 0;
    } else if (due && out().position() > 0 && seal()) {
      stepsSinceFlush = 0;
    }
  }

  private void beginFile() {
    BlockRing.Slot slot = ring.filling();
    slot.startsFile = true;
    slot.stepsBefore = steps;
    slot.checkpoint = saved != null && checkpoint.save(saved.clear()) ? saved.flip() : null;
    firstBlock = ring.sealed();
    sealedBytes = 0;
    dropping = false;
  }

  /** How the recorder is doing. Any thread may ask. */
  public State state() {
    long flushed = writer.flushedSteps.get();
    Long last = flushed == 0 ? null : Long.valueOf(writer.lastFlushedStep);
    return new State(flushed, last, writer.lostSteps.get(), problem());
  }

  /** Why steps are not being recorded; empty if they are. It neither blocks nor allocates. */
  public String problem() {
    String problem = writer.problem;
    return problem.isEmpty() && dropping
        ? "the flight recorder is losing steps: the disk does not keep up"
        : problem;
  }

  /** Whether the disk has taken every block so far. */
  boolean idle() {
    return ring.waiting() == null;
  }

  /** Flushes the rest, once the node has stopped. A stalled disk is given up after two seconds. */
  @Override
  public void close() {
    if (out().position() > 0) {
      ring.finish();
    }
    writer.closing = true;
    Threads.awaitEnd(thread, CLOSE_MILLIS);
  }
}
