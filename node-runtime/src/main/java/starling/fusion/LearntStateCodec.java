package starling.fusion;

/**
 * Carries what has been learnt across a reboot. One method of a learner hands over each of its
 * numbers and stores what it gets back, so saving and restoring cannot fall out of step. Saving
 * happens on the node's thread, and must neither allocate nor change the learner.
 */
@FunctionalInterface
public interface LearntStateCodec {
  /** Takes a number, and gives the same one when saving or the saved one when restoring. */
  double keep(double value);

  /** The same for each number of an array. */
  default void keepAll(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = keep(values[i]);
    }
  }

  /** When restoring, how many steps may have passed since the saving; otherwise 0. */
  default double stepsOff() {
    return 0;
  }

  /** Whether the numbers that it gives are saved ones. */
  default boolean restoring() {
    return stepsOff() > 0;
  }
}
