package starling.sensor.probe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import starling.sensor.Driver;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.Address;
import starling.sensor.chip.ChipDriver;
import starling.sensor.chip.Sleeper;

/**
 * What is on a bus. Only the drivers' own addresses are tried, each with a real command: the empty
 * transfers of a general scan can hang an SGP30.
 *
 * @param status OK, or why the bus cannot be used at all
 * @param remarks about addresses that are taken by something else
 */
public record Scan(BusStatus status, List<FoundChip> chips, List<String> remarks) {
  /** Looks for each driver's chip. Where two share an address, the first listed asks first. */
  public static Scan of(Board board, int bus, List<Driver> drivers, Sleeper sleeper) {
    List<FoundChip> chips = new ArrayList<>();
    List<String> remarks = new ArrayList<>();
    for (Map.Entry<Integer, List<ChipDriver>> entry : byAddress(drivers).entrySet()) {
      Address address = new Address(bus, entry.getKey());
      Witness device = new Witness(address.on(board));
      Optional<FoundChip> found = identify(device, address, entry.getValue(), sleeper);
      if (found.isPresent()) {
        chips.add(found.get());
      } else if (device.outcome == BusStatus.OK) {
        remarks.add("something answers at " + address + ", but not as a chip with a driver does");
      } else if (device.outcome == BusStatus.ADDRESS_IN_USE) {
        remarks.add(device.outcome.advice(bus, address.device()));
      } else if (device.outcome != BusStatus.NACK) {
        return new Scan(device.outcome, List.of(), List.of());
      }
    }
    return new Scan(BusStatus.OK, List.copyOf(chips), List.copyOf(remarks));
  }

  private static Optional<FoundChip> identify(
      I2cDevice device, Address address, List<ChipDriver> candidates, Sleeper sleeper) {
    for (ChipDriver driver : candidates) {
      Optional<String> description = driver.identify(device, sleeper);
      if (description.isPresent()) {
        return Optional.of(new FoundChip(driver, address, description.get()));
      }
    }
    return Optional.empty();
  }

  private static Map<Integer, List<ChipDriver>> byAddress(List<Driver> drivers) {
    Map<Integer, List<ChipDriver>> candidates = new LinkedHashMap<>();
    for (Driver driver : drivers) {
      if (driver instanceof ChipDriver chip) {
        for (int address : chip.addresses()) {
          candidates.computeIfAbsent(address, key -> new ArrayList<>()).add(chip);
        }
      }
    }
    return candidates;
  }

  /** Remembers the last outcome other than a NACK. */
  private static final class Witness implements I2cDevice {
    private final I2cDevice device;
    private BusStatus outcome = BusStatus.NACK;

    Witness(I2cDevice device) {
      this.device = device;
    }

    @Override
    public BusStatus write(byte[] data, int length) {
      return note(device.write(data, length));
    }

    @Override
    public BusStatus read(byte[] into, int length) {
      return note(device.read(into, length));
    }

    private BusStatus note(BusStatus status) {
      outcome = status == BusStatus.NACK ? outcome : status;
      return status;
    }
  }
}
