package starling.fusion;

import java.util.List;

/** An estimator's checked settings. Immutable; it makes an estimator for each boot of each node. */
public interface EstimatorSetup {
  /** Takes all the memory that one node's estimator needs. */
  Estimator create(NodeSpec nodeSpec);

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

  /** For how many silent steps its estimate coasts. */
  default int staleAfter() {
    return 0;
  }

  /** Whether it chooses its own horizon, and so wants each reading's learnt variance. */
  default boolean selfTuning() {
    return false;
  }

  /** Whether round 1 carries the information of a node's readings, in the place of the readings. */
  default boolean sendsInformation() {
    return false;
  }

  /** Whether it gates readings itself, in the place of the trust layer. */
  default boolean judgesReadings() {
    return false;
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
