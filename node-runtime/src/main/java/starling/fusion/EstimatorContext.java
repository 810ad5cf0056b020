package starling.fusion;

import java.util.List;
import starling.settings.Section;

/**
 * What an estimator may know of the network while it reads its settings. It records mistakes on the
 * sections, and returns a set-up all the same.
 *
 * @param settings the [estimator] table
 * @param modelSettings the [model] table
 * @param staleAfter for how many silent steps an estimate coasts
 * @param slowRadio whether air time is scarce, so that optional rounds should default to none
 * @param hops how many links a reading may cross
 */
public record EstimatorContext(
    Section settings,
    Section modelSettings,
    Subject subject,
    List<Member> nodes,
    int staleAfter,
    boolean slowRadio,
    int hops) {

  /** The most rounds in a step. */
  public static final int MAX_ROUNDS = 100;

  /**
   * One node of the file.
   *
   * @param head the id of its cluster's head, which is its own if it names none
   * @param neighbours the ids of the listed nodes that it listens to
   * @param sensorSettings the table of each of its sensors
   */
  public record Member(
      int id,
      int head,
      Section settings,
      List<Integer> neighbours,
      List<SensorSpec> sensors,
      List<Section> sensorSettings) {}

  /** Every sensor of the network. */
  public List<SensorSpec> sensors() {
    return nodes.stream().flatMap(node -> node.sensors.stream()).toList();
  }

  /** Reads {@code rounds}. */
  public int rounds(int fallback, int least) {
    return settings.integer("rounds", fallback, least, MAX_ROUNDS);
  }

  /** Records a problem for each sensor that does not state its noise. */
  public void requireNoise(String estimator) {
    for (Member node : nodes) {
      for (SensorSpec sensor : node.sensors) {
        for (int axis = 0; axis < subject.axes().size(); axis++) {
          if (sensor.measures(axis) && !sensor.statesNoise(axis) && !sensor.isPartial()) {
            node.sensorSettings
                .get(sensor.index())
                .problem(
                    "noise",
                    estimator + " needs each sensor's standard deviation, such as noise = 0.1");
          }
        }
      }
    }
  }

  /** The model's Q; zeros, with a problem recorded, if the file states none. */
  public double[] requireProcessNoise(String estimator) {
    if (subject.processNoise().length > 0) {
      return subject.processNoise();
    }
    modelSettings.problem(
        "process_noise", estimator + " needs it; `starling tune` finds a value from a log");
    return new double[subject.model().states() * subject.model().states()];
  }
}
