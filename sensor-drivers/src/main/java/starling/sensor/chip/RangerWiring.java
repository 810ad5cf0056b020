package starling.sensor.chip;

import java.util.OptionalInt;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import starling.sensor.bus.Board;
import starling.sensor.bus.I2cDevice;
import starling.sensor.bus.OutputPin;

/**
 * How a driver reaches one of ST's rangers: its two addresses, and its XSHUT pin if that is wired.
 */
@ApiStatus.Internal
public final class RangerWiring {
  /** The address that the chip is moved to. */
  public final int address;

  /** The chip as it wakes, at {@link BootAddress#DEVICE}. */
  public final I2cDevice atBoot;

  /** The chip at {@link #address}. */
  public final I2cDevice atHome;

  /** Its place in the queue of rangers on this bus that need the boot address. */
  public final FairLock.Seat seat;

  private final @Nullable OutputPin xshut;
  private final String pinProblem;

  /** Asks the board for the devices and the pin. */
  public RangerWiring(Board board, Address home, OptionalInt xshutGpio) {
    address = home.device();
    atBoot = board.i2c(home.bus(), BootAddress.DEVICE);
    atHome = home.on(board);
    xshut = xshutGpio.isPresent() ? board.output(xshutGpio.getAsInt()) : null;
    seat = board.shared().get("0x29 on bus " + home.bus(), FairLock.class, FairLock::new).newSeat();
    pinProblem = Pins.unusable(xshutGpio);
  }

  /** Whether the chip must be moved after it wakes. */
  public boolean moves() {
    return address != BootAddress.DEVICE;
  }

  /** Frees the boot address, and holds the chip in reset; false if XSHUT is not wired. */
  public boolean shutDown() {
    seat.release();
    drive(false);
    return xshut != null;
  }

  /** Drives XSHUT, if it is wired, and gives what went wrong; empty if nothing did. */
  public String drive(boolean high) {
    return xshut == null || xshut.set(high) ? "" : Pins.cause(xshut, pinProblem);
  }
}
