package starling.sensor.chip;

import java.util.Arrays;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;

/**
 * A chip's registers, with 8-bit or 16-bit indexes and the high byte first. After a failed transfer
 * nothing more is sent until {@link #check}, so a sequence is written straight and checked once,
 * and a value that was never read is never written back.
 *
 * @since 0.1.0
 */
public final class RegisterPort {
  private static final int MAX_BYTES = 32;

  private final byte[] request = new byte[2 + MAX_BYTES];
  private final byte[] block = new byte[MAX_BYTES];
  private final int indexBytes;
  private I2cDevice device;
  private BusStatus status = BusStatus.OK;

  /**
   * A port to one chip with 8-bit indexes.
   *
   * @param device the chip
   */
  public RegisterPort(I2cDevice device) {
    this(device, 1);
  }

  /**
   * A port to one chip whose indexes are one or two bytes long.
   *
   * @param device the chip
   * @param indexBytes 1 or 2
   */
  public RegisterPort(I2cDevice device, int indexBytes) {
    this.device = device;
    this.indexBytes = indexBytes;
  }

  /**
   * Follows a chip to another address.
   *
   * @param other the chip at its new address
   */
  public void moveTo(I2cDevice other) {
    device = other;
  }

  /** {@return the first failure since the last check, or OK} */
  public BusStatus check() {
    BusStatus first = status;
    status = BusStatus.OK;
    return first;
  }

  /**
   * Writes a byte.
   *
   * @param index of the first register
   * @param value its low 8 bits are written
   */
  public void write(int index, int value) {
    write(index, value, 1);
  }

  /**
   * Writes the low {@code bytes} bytes of a value in one transfer.
   *
   * @param index of the first register
   * @param value written with the high byte first
   * @param bytes how many
   */
  public void write(int index, long value, int bytes) {
    for (int i = 0; i < bytes; i++) {
      request[indexBytes + bytes - 1 - i] = (byte) (value >> (8 * i));
    }
    send(index, bytes);
  }

  /**
   * Writes up to 32 consecutive registers in one transfer.
   *
   * @param index of the first register
   * @param values holds the bytes
   * @param from the offset of the first of them
   * @param bytes how many
   */
  public void writeBlock(int index, byte[] values, int from, int bytes) {
    System.arraycopy(values, from, request, indexBytes, bytes);
    send(index, bytes);
  }

  private void send(int index, int bytes) {
    request[0] = (byte) (index >> 8);
    request[indexBytes - 1] = (byte) index;
    if (status == BusStatus.OK) {
      status = device.write(request, indexBytes + bytes);
    }
  }

  /**
   * {@return a register as an unsigned byte; 0 after a failure}
   *
   * @param index of the first register
   */
  public int read(int index) {
    return readBlock(index, 1)[0] & 0xFF;
  }

  /**
   * {@return two registers as an unsigned word; 0 after a failure}
   *
   * @param index of the first register
   */
  public int readWord(int index) {
    return word(readBlock(index, 2), 0);
  }

  /**
   * Reads up to 32 consecutive registers in one transfer.
   *
   * @param index of the first register
   * @param bytes how many
   * @return an array that the next read reuses; zeros after a failure
   */
  public byte[] readBlock(int index, int bytes) {
    write(index, 0, 0);
    if (status == BusStatus.OK) {
      status = device.read(block, bytes);
    }
    if (status != BusStatus.OK) {
      Arrays.fill(block, (byte) 0);
    }
    return block;
  }

  /**
   * {@return the unsigned word at an offset}
   *
   * @param bytes as from {@link #readBlock}
   * @param offset of the high byte
   */
  public static int word(byte[] bytes, int offset) {
    return (bytes[offset] & 0xFF) << 8 | (bytes[offset + 1] & 0xFF);
  }

  /**
   * {@return whether the bytes are all 00 or all FF, as from a data line that is stuck}
   *
   * @param bytes as from {@link #readBlock}
   * @param length how many of them to look at
   */
  public static boolean isBlank(byte[] bytes, int length) {
    boolean blank = bytes[0] == 0 || bytes[0] == -1;
    for (int i = 1; i < length && blank; i++) {
      blank = bytes[i] == bytes[0];
    }
    return blank;
  }
}
