package starling.telemetry.recorder;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.node.InputLog;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.Playback;
import starling.node.StepResult;
import starling.telemetry.recorder.legacy.LegacyVerdicts;

/** What is worked out again from a node's recorded inputs. Each starts as a node does at a boot. */
interface Recomputation {
  /** For an export that only copies what is stored. */
  Recomputation NONE =
      new Recomputation() {
        private final InputLog ignored = new InputLog() {};

        @Override
        public InputLog inputs() {
          return ignored;
        }

        @Override
        public boolean restore(
            Header header, @Nullable ByteBuffer checkpoint, List<ByteBuffer> blocks) {
          return true;
        }

        @Override
        public @Nullable StepResult publish(StepResult recorded) {
          return null;
        }
      };

  /** Where the recorded inputs go. */
  InputLog inputs();

  /**
   * Takes on the node's memory as it was at the start of a file.
   *
   * @param blocks the file's records, up to any damage
   * @return false if it cannot, after which this object is of no more use
   */
  boolean restore(Header header, @Nullable ByteBuffer checkpoint, List<ByteBuffer> blocks);

  /** Ends a step, and gives its estimate if one is worked out. */
  @Nullable StepResult publish(StepResult recorded);

  /** The estimates and verdicts of the running code. */
  record Estimates(NodePlan plan, Playback inputs) implements Recomputation {
    Estimates(NodePlan plan, NodeListener listener) {
      this(plan, new Playback(plan, listener));
    }

    @Override
    public boolean restore(
        Header header, @Nullable ByteBuffer checkpoint, List<ByteBuffer> blocks) {
      return checkpoint != null
          && (header.build().isCurrent() || CheckpointTrial.passes(plan, checkpoint, blocks))
          && inputs.restore(checkpoint.duplicate());
    }

    @Override
    public StepResult publish(StepResult recorded) {
      return inputs.publish(recorded);
    }
  }

  /** The verdicts of the node that wrote a version-1 recording. */
  record Verdicts(LegacyVerdicts inputs, Consumer<String> notes) implements Recomputation {
    @Override
    public boolean restore(
        Header header, @Nullable ByteBuffer checkpoint, List<ByteBuffer> blocks) {
      boolean restored = checkpoint != null && inputs.restore(checkpoint, header.stepsBefore());
      if (restored && inputs.lostWaitingReadings()) {
        notes.accept("late readings that arrived just before a gap ended may be missing");
      }
      return restored;
    }

    @Override
    public @Nullable StepResult publish(StepResult recorded) {
      inputs.onPublished(recorded);
      return null;
    }
  }
}
