package starling.sensor;

import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;

/**
 * One sensor's checked settings. Immutable; it opens a new sensor at each boot.
 *
 * @since 0.1.0
 */
public interface SensorSetup {
  /** {@return the channels that were asked for, in order} */
  List<Channel> channels();

  /** {@return whether each sample comes with its own noise covariance} */
  default boolean givesCovariance() {
    return false;
  }

  /**
   * {@return whether it repeats its last value until told of a change, so that repeats are no
   * fault}
   */
  default boolean holdsValues() {
    return false;
  }

  /** Where it watches a target from; empty unless it gives a range or a bearing from one place. */
  @ApiStatus.Internal
  default Optional<Viewpoint> viewpoint() {
    return Optional.empty();
  }

  /**
   * Builds the sensor. A missing bus or chip is no error here: it shows in the sensor's health.
   *
   * @param context what the node lends to its sensors
   * @return a sensor for this boot
   */
  Sensor open(SensorContext context);

  /**
   * Puts on the board the emulated chips that this sensor talks to, measuring {@code world}.
   *
   * @param board the node's emulated board
   * @param world what the chips measure
   */
  default void emulate(EmulatedBoard board, World world) {}
}
