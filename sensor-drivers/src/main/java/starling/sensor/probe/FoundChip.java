package starling.sensor.probe;

import java.util.stream.Collectors;
import starling.sensor.SensorSetup;
import starling.sensor.chip.Address;
import starling.sensor.chip.ChipDriver;

/**
 * A chip that answered its driver's question.
 *
 * @param description the part's name, with its serial number or ID
 */
public record FoundChip(ChipDriver driver, Address address, String description) {
  /** The sensor that {@link #toml} describes. */
  public SensorSetup setup(long periodNanos) {
    Defaults defaults = new Defaults(address, periodNanos);
    return driver.configure(defaults, driver.mainChannels(), defaults);
  }

  /** The lines for a network file, with an axis named after each main channel. */
  public String toml() {
    String measures =
        driver.mainChannels().stream()
            .map(channel -> channel + " = \"" + channel + "\"")
            .collect(Collectors.joining(", "));
    return """
    [[node.sensor]]
    driver = "%s"
    bus = %s
    address = 0x%02X
    measures = { %s }
    """
        .formatted(driver.name(), address.bus(), address.device(), measures);
  }
}
