package starling.sensor;

import java.util.List;
import java.util.Optional;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;

/** One sensor's checked settings. Immutable; it opens a new sensor at each boot. */
public interface SensorSetup {
  /** The channels that were asked for, in order. */
  List<Channel> channels();

  /** Whether each sample comes with its own noise covariance. */
  default boolean givesCovariance() {
    return false;
  }

  /** Whether it repeats its last value until told of a change, so that repeats are no fault. */
  default boolean holdsValues() {
    return false;
  }

  /** Where it watches a target from; empty unless it gives a range or a bearing from one place. */
  default Optional<Viewpoint> viewpoint() {
    return Optional.empty();
  }

  /** Builds the sensor. A missing bus or chip is no error here: it shows in the sensor's health. */
  Sensor open(SensorContext context);

  /** Puts on the board the emulated chips that this sensor talks to, measuring {@code world}. */
  default void emulate(EmulatedBoard board, World world) {}
}
