package starling.sensor.kernel;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;

/** A chip on spidev, in mode 0. One thread at a time may use it; a transfer makes no garbage. */
public final class SpiDevice implements AutoCloseable {
  /** A whole LoRa frame with its command, and room to spare. */
  private static final int MAX_BYTES = 512;

  // struct spi_ioc_transfer, in linux/spi/spidev.h
  private static final Pointer SET_MODE = DeviceFile.request(0x40016B01);
  private static final Pointer ONE_MESSAGE = DeviceFile.request(0x40206B00);
  private static final int MESSAGE_BYTES = 32;
  private static final int RECEIVE_AT = 8;
  private static final int LENGTH_AT = 16;
  private static final int HERTZ_AT = 20;
  private static final int WORD_BITS_AT = 26;

  private final DeviceFile file;
  private final Memory message = new Memory(MESSAGE_BYTES);
  private final Memory buffer = new Memory(MAX_BYTES);

  private SpiDevice(DeviceFile file, int hertz) {
    this.file = file;
    long address = Pointer.nativeValue(buffer) & (-1L >>> (Long.SIZE - 8 * Native.POINTER_SIZE));
    message.clear();
    message.setLong(0, address);
    message.setLong(RECEIVE_AT, address);
    message.setInt(HERTZ_AT, hertz);
    message.setByte(WORD_BITS_AT, (byte) 8);
  }

  /** Opens {@code /dev/spidev<bus>.<device>}. */
  public static SpiDevice open(int bus, int device, int hertz) throws DeviceException {
    String path = "/dev/spidev" + bus + "." + device;
    DeviceFile file = DeviceFile.open(path);
    if (file.isForbidden()) {
      throw DeviceException.forbidden(path, "spi");
    }
    if (file.error() == DeviceFile.NO_SUCH_FILE) {
      throw new DeviceException(absence(bus, device));
    }
    try (Memory mode = new Memory(1)) {
      mode.clear();
      if (file.isOpen() && file.control(SET_MODE, mode) == 0) {
        return new SpiDevice(file, hertz);
      }
    }
    file.close();
    throw new DeviceException(
        "%s cannot be used (%s): check config.txt's SPI lines"
            .formatted(path, file.describeError()));
  }

  /** What to say of a device that has no file. */
  public static String absence(int bus, int device) {
    String line = bus == 0 ? "dtparam=spi=on" : "dtoverlay=spi%d-%dcs".formatted(bus, device + 1);
    return "there is no /dev/spidev%d.%d: add \"%s\" to /boot/firmware/config.txt, and reboot"
        .formatted(bus, device, line);
  }

  /** One full-duplex transfer, whose reply replaces the bytes; false if the kernel refused. */
  public boolean transfer(byte[] bytes, int length) {
    buffer.write(0, bytes, 0, length);
    message.setInt(LENGTH_AT, length);
    if (file.control(ONE_MESSAGE, message) != length) {
      return false;
    }
    buffer.read(0, bytes, 0, length);
    return true;
  }

  @Override
  public void close() {
    file.close();
  }
}
