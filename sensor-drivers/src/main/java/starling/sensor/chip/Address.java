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
 * @since 0.1.0
 */
public record Address(int bus, int device) {
  /** The bus on a Pi's pins 3 and 5. */
  public static final int DEFAULT_BUS = 1;

  /**
   * Reads the keys {@code bus} and {@code address}.
   *
   * @param settings the sensor's table in the network file
   * @param possible the addresses that the chip can have; the first is the default
   * @return where the chip is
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

  /**
   * {@return the value of the key {@code bus}, or the default}
   *
   * @param settings the sensor's table in the network file
   */
  public static int readBus(Settings settings) {
    return settings.integer("bus", DEFAULT_BUS, 0, 255);
  }

  /**
   * Takes the address for one sensor, or records that another has it.
   *
   * @param settings the sensor's table in the network file
   * @param context what the driver may know of the node
   * @return this address
   */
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
   * @param context what the driver may know of the node
   * @param cyclesPerSecond as {@link starling.sensor.bus.BusTraffic} counts them
   * @param maxHertz the fastest clock that the chip allows
   * @return this address
   */
  public Address carries(DriverContext context, double cyclesPerSecond, int maxHertz) {
    context.useBus(bus, device, cyclesPerSecond, maxHertz);
    return this;
  }

  /**
   * {@return the chip at this address}
   *
   * @param board the buses and pins of the node
   */
  public I2cDevice on(Board board) {
    return board.i2c(bus, device);
  }

  @Override
  public String toString() {
    return "address 0x%02X on bus %d".formatted(device, bus);
  }
}
