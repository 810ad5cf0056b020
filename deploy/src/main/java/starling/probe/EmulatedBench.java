package starling.probe;

import java.util.ArrayList;
import java.util.List;
import starling.sensor.Driver;
import starling.sensor.SensorSetup;
import starling.sensor.bus.Board;
import starling.sensor.chip.Address;
import starling.sensor.chip.BootAddress;
import starling.sensor.chip.ChipDriver;
import starling.sensor.chip.Sleeper;
import starling.sensor.driver.Drivers;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;
import starling.sensor.pi4j.Pi4jBoard;
import starling.sensor.probe.FoundChip;
import starling.sensor.probe.SelfTest;

/** Emulated chips on simulated time, so that a warm-up or a long soak costs no wait. */
public final class EmulatedBench implements Sleeper {
  private long nowNanos;
  private final EmulatedBoard chips = new EmulatedBoard(() -> nowNanos, 1);

  /** Wires up the chips that these sensors talk to. */
  public EmulatedBench(List<SensorSetup> sensors) {
    World world = World.plausible(nanos -> nanos);
    sensors.forEach(sensor -> sensor.emulate(chips, world));
  }

  /**
   * One chip of each kind that a scan can find, each at the first of its addresses that is free.
   */
  public static EmulatedBench ofEveryChip(int bus) {
    List<Integer> taken = new ArrayList<>();
    List<SensorSetup> sensors = new ArrayList<>();
    for (Driver driver : Drivers.withPlugins(fault -> {})) {
      if (driver instanceof ChipDriver chip) {
        int device =
            chip.addresses().stream().filter(at -> !taken.contains(at)).findFirst().orElse(-1);
        // Two rangers would both wake at 0x29, whatever addresses they are to be given.
        boolean second =
            chip.addresses().get(0) == BootAddress.DEVICE && device != BootAddress.DEVICE;
        if (device < 0 || second) {
          continue;
        }
        taken.add(device);
        sensors.add(new FoundChip(chip, new Address(bus, device), "").setup(SelfTest.PERIOD_NANOS));
      }
    }
    return new EmulatedBench(sensors);
  }

  /** Opens the chips through Pi4J. */
  public Board open() {
    return Pi4jBoard.emulated(chips);
  }

  @Override
  public void sleep(long nanos) {
    nowNanos += nanos;
  }
}
