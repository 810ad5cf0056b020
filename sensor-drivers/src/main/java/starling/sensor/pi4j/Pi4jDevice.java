package starling.sensor.pi4j;

import com.pi4j.io.i2c.I2C;
import com.pi4j.library.linuxfs.LinuxFile;
import org.jspecify.annotations.Nullable;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;

/**
 * Turns Pi4J's exceptions into statuses. It uses plain reads and writes alone: the register calls
 * allocate fifty times as much, and several of them are faulty in Pi4J 2.8.
 */
final class Pi4jDevice implements I2cDevice {
  /** The C library's words for ETIMEDOUT, which is all that Pi4J passes on of the error. */
  static final String TIMED_OUT = "Connection timed out";

  /** Those words may be translated, but no NACK takes this long. */
  private static final long HUNG_NANOS = 900_000_000;

  private final Pi4jBoard board;
  private final int bus;
  private final int address;
  private @Nullable I2C i2c;
  private BusStatus unusable = BusStatus.NO_BUS;

  Pi4jDevice(Pi4jBoard board, int bus, int address) {
    this.board = board;
    this.bus = bus;
    this.address = address;
    // Starting Pi4J is slow, so it is done while the node starts and not in its loop.
    open();
  }

  @Override
  public BusStatus write(byte[] data, int length) {
    return transfer(true, data, length);
  }

  @Override
  public BusStatus read(byte[] into, int length) {
    return transfer(false, into, length);
  }

  private BusStatus transfer(boolean writing, byte[] bytes, int length) {
    if (unusable == BusStatus.NO_BUS || unusable == BusStatus.NO_PERMISSION) {
      open();
    }
    if (i2c == null || unusable != BusStatus.OK) {
      return unusable;
    }
    long startNanos = board.nowNanos();
    try {
      int moved = writing ? i2c.write(bytes, 0, length) : i2c.read(bytes, 0, length);
      return moved == length ? BusStatus.OK : BusStatus.NACK;
    } catch (LinkageError e) {
      unusable = BusStatus.NO_LIBRARY;
      return unusable;
    } catch (RuntimeException e) {
      if (!isFailedSelection(e)) {
        boolean hung = timedOut(e) || board.nowNanos() - startNanos > HUNG_NANOS;
        return hung ? BusStatus.HUNG : BusStatus.NACK;
      }
      // Pi4J now believes this address selected, and would send a retry to the chip before it.
      unusable = BusStatus.ADDRESS_IN_USE;
      return unusable;
    }
  }

  private void open() {
    unusable = board.access(bus);
    if (unusable == BusStatus.OK) {
      try {
        i2c = board.createDevice(bus, address);
      } catch (LinkageError e) {
        unusable = BusStatus.NO_LIBRARY;
      } catch (RuntimeException e) {
        unusable = BusStatus.NO_BUS;
      }
    }
  }

  private static boolean timedOut(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return cause == null ? TIMED_OUT.equals(thrown.getMessage()) : timedOut(cause);
  }

  /** The only ioctl in a plain transfer is the one that selects the address. */
  private static boolean isFailedSelection(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof LinuxFile.LinuxFileException) {
        return true;
      }
    }
    return false;
  }
}
