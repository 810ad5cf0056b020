package starling.simulation;

import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * How the truth moves. Immutable.
 *
 * @param steps how many it lasts for
 * @param hasState whether it follows the network file's model, and so has that model's state
 */
record Trajectory(int steps, boolean hasState, Function<SplittableRandom, Motion> start) {
  /** One run's truth. */
  interface Motion {
    /** Writes the next step's values and rates by axis and, if there is one, its state. */
    void next(long step, double[] values, double[] rates, double[] state);
  }
}
