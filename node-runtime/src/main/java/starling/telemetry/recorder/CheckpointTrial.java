package starling.telemetry.recorder;

import java.nio.ByteBuffer;
import java.util.List;
import starling.node.NodePlan;
import starling.node.Playback;
import starling.node.StepResult;

/**
 * Tries a checkpoint that another build wrote. Its numbers may fit the running code's fields and
 * yet mean something else, so it is used only if it leads to every estimate of its file, bit for
 * bit.
 */
final class CheckpointTrial implements Records.Reader {
  private final Playback playback;
  private int matches;
  private boolean differs;

  private CheckpointTrial(Playback playback) {
    this.playback = playback;
  }

  static boolean passes(NodePlan plan, ByteBuffer checkpoint, List<ByteBuffer> blocks) {
    CheckpointTrial trial = new CheckpointTrial(new Playback(plan, result -> {}));
    Records records = new Records(plan);
    try {
      if (!trial.playback.restore(checkpoint.duplicate())) {
        return false;
      }
      for (ByteBuffer block : blocks) {
        for (ByteBuffer rest = block.duplicate(); rest.hasRemaining() && !trial.differs; ) {
          records.read(rest, trial.playback, trial);
        }
      }
    } catch (RuntimeException | AssertionError misread) {
      return false;
    }
    return trial.matches > 0 && !trial.differs;
  }

  @Override
  public void onPublished(StepResult recorded) {
    differs = !Records.same(recorded, playback.publish(recorded));
    matches++;
  }
}
