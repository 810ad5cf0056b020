package starling.sensor.kernel;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;

/**
 * One pin of the header, by version 2 of the GPIO character device (Linux 5.10). An input is read
 * when asked, so it costs no thread. One thread at a time may use a line; it makes no garbage.
 */
public final class GpioLine implements AutoCloseable {
  private static final long INPUT_PULLED_DOWN = 1 << 2 | 1 << 9;
  private static final long OUTPUT = 1 << 3;

  // struct gpio_v2_line_request, in linux/gpio.h
  private static final Pointer GET_LINE = DeviceFile.request(0xC250B407);
  private static final int REQUEST_BYTES = 592;
  private static final int CONSUMER_AT = 256;
  private static final int FLAGS_AT = 288;
  private static final int ATTRIBUTE_COUNT_AT = 296;
  private static final int ATTRIBUTE_ID_AT = 320;
  private static final int ATTRIBUTE_VALUES_AT = 328;
  private static final int ATTRIBUTE_MASK_AT = 336;
  private static final int LINE_COUNT_AT = 560;
  private static final int DESCRIPTOR_AT = 588;
  private static final int OUTPUT_VALUES = 2;

  // struct gpio_v2_line_values
  private static final Pointer GET_VALUES = DeviceFile.request(0xC010B40E);
  private static final Pointer SET_VALUES = DeviceFile.request(0xC010B40F);
  private static final int VALUES_BYTES = 16;
  private static final int MASK_AT = 8;

  private final DeviceFile file;
  private final Memory values = new Memory(VALUES_BYTES);

  private GpioLine(DeviceFile file) {
    this.file = file;
    values.setLong(MASK_AT, 1);
  }

  /** Claims a pin as an input with a pull-down resistor. */
  public static GpioLine input(int gpio) throws DeviceException {
    return claim(gpio, INPUT_PULLED_DOWN, false);
  }

  /** Claims a pin as an output that starts at a level, so that it does not glitch. */
  public static GpioLine output(int gpio, boolean high) throws DeviceException {
    return claim(gpio, OUTPUT, high);
  }

  private static GpioLine claim(int gpio, long flags, boolean high) throws DeviceException {
    try (GpioChip chip = GpioChip.open();
        Memory request = new Memory(REQUEST_BYTES)) {
      request.clear();
      request.setInt(0, gpio);
      request.setString(CONSUMER_AT, "starling");
      request.setLong(FLAGS_AT, flags);
      request.setInt(LINE_COUNT_AT, 1);
      if (flags == OUTPUT) {
        request.setInt(ATTRIBUTE_COUNT_AT, 1);
        request.setInt(ATTRIBUTE_ID_AT, OUTPUT_VALUES);
        request.setLong(ATTRIBUTE_VALUES_AT, high ? 1 : 0);
        request.setLong(ATTRIBUTE_MASK_AT, 1);
      }
      if (chip.file.control(GET_LINE, request) == 0) {
        return new GpioLine(new DeviceFile(request.getInt(DESCRIPTOR_AT)));
      }
      throw new DeviceException(
          chip.file.error() == DeviceFile.BUSY
              ? ("GPIO %d is held by another program or by an overlay: stop the program (a node"
                      + " that already runs, perhaps), or choose another pin; gpioinfo names the holder")
                  .formatted(gpio)
              : "GPIO %d of %s cannot be claimed (%s): it needs Linux 5.10 or later"
                  .formatted(gpio, chip, chip.file.describeError()));
    }
  }

  /** Drives an output; false if the kernel refused. */
  public boolean set(boolean high) {
    values.setLong(0, high ? 1 : 0);
    return file.control(SET_VALUES, values) == 0;
  }

  /** The level, 1 or 0; or -1 if the kernel refused. */
  public int get() {
    return file.control(GET_VALUES, values) == 0 ? (int) values.getLong(0) & 1 : -1;
  }

  @Override
  public void close() {
    file.close();
  }
}
