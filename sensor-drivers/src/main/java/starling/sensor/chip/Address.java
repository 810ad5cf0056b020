package starling.sensor.chip;

import java.util.List;
import java.util.stream.Collectors;
import starling.sensor.DriverContext;
import starling.sensor.Settings;
import starling.sensor.bus.Board;
import starling.sensor.bus.I2cDevice;

/**
 * Where a chip is.
 *
 * @param bus the N of /dev/i2c-N
 * @param device the 7-bit address
 */
public record Address(int bus, int device) {
  /** The bus on a Pi's pins 3 and 5. */
  public static final int DEFAULT_BUS = 1;

  /**
   * Reads {@code bus}, and an {@code address} that is one of {@code possible}, by default the
   * first.
   */
  public static Address read(Settings settings, List<Integer> possible) {
    int device = settings.integer("address", possible.get(0), 0, 0xFF);
    if (!possible.contains(device)) {
      String choices = possible.stream().map("0x%02X"::formatted).collect(Collectors.joining(", "));
      settings.problem(
          "address", "this chip cannot be at 0x%02X: write one of %s".formatted(device, choices));
      device = possible.get(0);
    }
    return new Address(readBus(settings), device);
  }

  /** Reads {@code bus}. */
  public static int readBus(Settings settings) {
    return settings.integer("bus", DEFAULT_BUS, 0, 255);
  }

  /** Takes the address for one sensor, or records that another has it. */
  public Address claim(Settings settings, DriverContext context) {
    if (!context.claim(toString())) {
      settings.problem(
          "address",
          "another sensor of this node uses "
              + this
              + ": give each chip its own address or bus, and list all of one chip's channels in"
              + " one `measures`");
    }
    return carries(context, 0, 0);
  }

  /**
   * States the chip's traffic, for {@code check} to add up.
   *
   * @param cyclesPerSecond as {@link starling.sensor.bus.BusTraffic} counts them
   * @param maxHertz the fastest clock that the chip allows
   */
  public Address carries(DriverContext context, double cyclesPerSecond, int maxHertz) {
    context.useBus(bus, device, cyclesPerSecond, maxHertz);
    return this;
  }

  /** The chip at this address. */
  public I2cDevice on(Board board) {
    return board.i2c(bus, device);
  }

  @Override
  public String toString() {
    return "address 0x%02X on bus %d".formatted(device, bus);
  }
}
