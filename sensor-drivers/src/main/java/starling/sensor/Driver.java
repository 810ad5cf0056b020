package starling.sensor;

import java.util.List;

/** A kind of sensor that a network file can name. */
public interface Driver {
  /** The value of {@code driver} that selects it. */
  String name();

  /**
   * Reads one sensor's settings. Touches no hardware. Mistakes go to {@link Settings#problem}, and
   * a set-up is returned all the same, so that the rest of the file can be checked.
   *
   * @param channels the channels wanted, in order; an unknown one is a problem with the key {@code
   *     measures}
   */
  SensorSetup configure(Settings settings, List<String> channels, DriverContext context);
}
