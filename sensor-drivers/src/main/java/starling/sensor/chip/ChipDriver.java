package starling.sensor.chip;

import java.util.List;
import java.util.Optional;
import starling.sensor.Driver;
import starling.sensor.bus.I2cDevice;

/**
 * A driver whose chip can be found on a bus, and read with no setting but its address.
 *
 * @since 0.1.0
 */
public interface ChipDriver extends Driver {
  /** {@return the 7-bit addresses at which to look for the chip} */
  List<Integer> addresses();

  /** {@return the channels that most users want} */
  List<String> mainChannels();

  /**
   * Asks whether the chip is this driver's, with a command or a read that would do no harm to
   * another.
   *
   * @param device one of the {@link #addresses}
   * @param sleeper waits on the board's clock
   * @return the part's name and serial number, for a person; empty if it is another chip
   */
  Optional<String> identify(I2cDevice device, Sleeper sleeper);
}
