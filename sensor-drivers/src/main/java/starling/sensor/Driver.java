package starling.sensor;

import java.util.List;

/**
 * A kind of sensor that a network file can name.
 *
 * @since 0.1.0
 */
public interface Driver {
  /** {@return the value of {@code driver} that selects it} */
  String name();

  /**
   * Reads one sensor's settings. Touches no hardware. Mistakes go to {@link Settings#problem}, and
   * a set-up is returned all the same, so that the rest of the file can be checked.
   *
   * @param settings the sensor's table in the network file
   * @param channels the channels wanted, in order; an unknown one is a problem with the key {@code
   *     measures}
   * @param context what the driver may know of the node
   * @return the checked settings, from which each boot opens the sensor
   */
  SensorSetup configure(Settings settings, List<String> channels, DriverContext context);
}
