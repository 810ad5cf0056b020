package starling.sensor.kernel;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;

/**
 * The controller of a Pi's 40-pin header. It is found by its label, since its number differs
 * between boards and kernels, and a table of boards would miss the next one.
 */
public final class GpioChip implements AutoCloseable {
  private static final int MAX_CHIPS = 32;
  private static final int HEADER_LINES = 28;

  /** Up to the Pi 3, the Pi 4, and the Pi 5, with their Zeros and Compute Modules. */
  private static final String LABEL = "pinctrl-(bcm|rp).*";

  // struct gpiochip_info, in linux/gpio.h
  private static final Pointer GET_INFO = DeviceFile.request(0x8044B401);
  private static final int INFO_BYTES = 68;
  private static final int LABEL_AT = 32;
  private static final int LINES_AT = 64;

  final DeviceFile file;
  private final String description;

  private GpioChip(DeviceFile file, String description) {
    this.file = file;
    this.description = description;
  }

  /** Looks afresh, so that a chip whose permissions udev has only now set is found. */
  public static GpioChip open() throws DeviceException {
    String forbidden = "";
    for (int number = 0; number < MAX_CHIPS; number++) {
      String path = "/dev/gpiochip" + number;
      DeviceFile file = DeviceFile.open(path);
      forbidden = forbidden.isEmpty() && file.isForbidden() ? path : forbidden;
      String label = file.isOpen() ? headerLabel(file) : "";
      if (!label.isEmpty()) {
        return new GpioChip(file, path + " (" + label + ")");
      }
      file.close();
    }
    if (!forbidden.isEmpty()) {
      throw DeviceException.forbidden(forbidden, "gpio");
    }
    throw new DeviceException(
        "no /dev/gpiochip is a Raspberry Pi's header, whose label starts with pinctrl-bcm or"
            + " pinctrl-rp: without a Pi, use --emulate");
  }

  private static String headerLabel(DeviceFile file) {
    try (Memory info = new Memory(INFO_BYTES)) {
      info.clear();
      boolean large = file.control(GET_INFO, info) == 0 && info.getInt(LINES_AT) >= HEADER_LINES;
      return large && info.getString(LABEL_AT).matches(LABEL) ? info.getString(LABEL_AT) : "";
    }
  }

  /** The device and its label. */
  @Override
  public String toString() {
    return description;
  }

  @Override
  public void close() {
    file.close();
  }
}
