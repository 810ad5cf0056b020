package starling.sensor.chip;

import java.util.OptionalInt;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.DriverContext;
import starling.sensor.Settings;
import starling.sensor.bus.OutputPin;

/** GPIO pins in settings and messages. */
@ApiStatus.Internal
public final class Pins {
  private static final int LAST_HEADER_GPIO = 27;

  private Pins() {}

  /** Reads an optional GPIO (BCM) number, and claims the pin. */
  public static OptionalInt read(Settings settings, String key, DriverContext context) {
    int gpio = settings.integer(key, -1, 0, LAST_HEADER_GPIO);
    if (gpio < 0) {
      return OptionalInt.empty();
    }
    if (gpio == 2 || gpio == 3) {
      settings.problem(key, "GPIO 2 and 3 carry I2C bus 1: choose another pin, such as 17");
    } else {
      context.claimPin(settings, key, gpio);
    }
    return OptionalInt.of(gpio);
  }

  /** Why a pin could not be driven: its own account, if it has one. */
  public static String cause(OutputPin pin, String otherwise) {
    return pin.problem().isEmpty() ? otherwise : pin.problem();
  }

  /** What to say when a pin cannot be driven. */
  public static String unusable(OptionalInt gpio) {
    return "GPIO "
        + gpio.orElse(-1)
        + " cannot be driven: check that this is a Raspberry Pi, that this user is in the group"
        + " gpio, and that no other program or overlay holds the pin";
  }
}
