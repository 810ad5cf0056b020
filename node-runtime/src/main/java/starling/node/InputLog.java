package starling.node;

import java.nio.ByteBuffer;
import starling.sensor.Sample;

/**
 * Takes, in order, every input on which a node's estimates depend. The same calls to a {@link
 * Playback} give the same estimates. They come on the node's thread, so none may block or allocate;
 * a payload runs from its position to its limit, and a recorder must leave both as they are.
 */
public interface InputLog {
  /** One of the node's sensors was sampled. The values are not yet calibrated. */
  default void onSample(long step, int sensor, Sample sample) {}

  /**
   * A frame of readings was let in.
   *
   * @param frameAge how many steps ago it was sent
   * @param updated whether the present step's update was over
   */
  default void onReadings(int sender, ByteBuffer payload, int frameAge, boolean updated) {}

  /** The readings so far go through the trust layer to the estimator. */
  default void onUpdate(long step) {}

  /** A round begins. */
  default void onOpenRound(int round) {}

  /** A neighbour's payload for the open round was let in. */
  default void onRound(int round, int sender, ByteBuffer payload) {}

  /** The round's deadline has passed. */
  default void onCloseRound(int round) {}

  /** The node forgets all readings and estimates. */
  default void onReset() {}
}
