package starling.sensor.chip;

import java.util.List;
import java.util.Optional;
import starling.sensor.Driver;
import starling.sensor.bus.I2cDevice;

/** A driver whose chip can be found on a bus, and read with no setting but its address. */
public interface ChipDriver extends Driver {
  /** Where to look for the chip. */
  List<Integer> addresses();

  /** The channels that most users want. */
  List<String> mainChannels();

  /**
   * Asks whether the chip is this driver's, with a command or a read that would do no harm to
   * another. Gives the part's name and serial number, for a person.
   */
  Optional<String> identify(I2cDevice device, Sleeper sleeper);
}
