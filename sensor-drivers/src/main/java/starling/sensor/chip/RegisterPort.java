package starling.sensor.chip;

import java.util.Arrays;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;

/**
 * A chip's registers, with 8-bit or 16-bit indexes and the high byte first. After a failed transfer
 * nothing more is sent until {@link #check}, so a sequence is written straight and checked once,
 * and a value that was never read is never written back.
 */
public final class RegisterPort {
  private static final int MAX_BYTES = 32;

  private final byte[] request = new byte[2 + MAX_BYTES];
  private final byte[] block = new byte[MAX_BYTES];
  private final int indexBytes;
  private I2cDevice device;
  private BusStatus status = BusStatus.OK;

  /** A port to one chip with 8-bit indexes. */
  public RegisterPort(I2cDevice device) {
    this(device, 1);
  }

  /** A port to one chip whose indexes are one or two bytes long. */
  public RegisterPort(I2cDevice device, int indexBytes) {
    this.device = device;
    this.indexBytes = indexBytes;
  }

  /** Follows a chip to another address. */
  public void moveTo(I2cDevice other) {
    device = other;
  }

  /** The first failure since the last check, or OK. */
  public BusStatus check() {
    BusStatus first = status;
    status = BusStatus.OK;
    return first;
  }

  /** Writes a byte. */
  public void write(int index, int value) {
    write(index, value, 1);
  }

  /** Writes the low {@code bytes} bytes of a value in one transfer. */
  public void write(int index, long value, int bytes) {
    for (int i = 0; i < bytes; i++) {
      request[indexBytes + bytes - 1 - i] = (byte) (value >> (8 * i));
    }
    send(index, bytes);
  }

  /** Writes up to 32 consecutive registers in one transfer. */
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

  /** Reads an unsigned byte. */
  public int read(int index) {
    return readBlock(index, 1)[0] & 0xFF;
  }

  /** Reads an unsigned word. */
  public int readWord(int index) {
    return word(readBlock(index, 2), 0);
  }

  /** Reads consecutive registers in one transfer, into an array that the next read reuses. */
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

  /** The unsigned word at an offset. */
  public static int word(byte[] bytes, int offset) {
    return (bytes[offset] & 0xFF) << 8 | (bytes[offset + 1] & 0xFF);
  }

  /** Whether the bytes are all 00 or all FF, as from a data line that is stuck. */
  public static boolean isBlank(byte[] bytes, int length) {
    boolean blank = bytes[0] == 0 || bytes[0] == -1;
    for (int i = 1; i < length && blank; i++) {
      blank = bytes[i] == bytes[0];
    }
    return blank;
  }
}
