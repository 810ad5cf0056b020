package starling.fusion;

import java.util.List;

/** An estimator's checked settings. Immutable; it makes an estimator for each boot of each node. */
public interface EstimatorSetup {
  /** Takes all the memory that one node's estimator needs. */
  Estimator create(Place place);

  /** Whether nodes send each other their readings, before the first round. */
  boolean sharesReadings();

  /** Whether readings of past steps are of any use to it. If not, it is given none. */
  boolean takesLateReadings();

  /** The rounds in each step, after the readings. */
  int rounds();

  /** The most bytes that it writes in one round. */
  int payloadBytes();

  /** Roughly the memory that one node's estimator takes. */
  long memoryBytes();

  /** Whether it writes the same payloads as another set-up: equal text means that it does. */
  default String payloadFormat() {
    return "";
  }

  /** Whether a node uses the readings of another node that it hears. */
  default boolean uses(int node, int origin) {
    return true;
  }

  /** The names of further output columns, such as estimated biases. */
  default List<String> extraColumns() {
    return List.of();
  }
}
