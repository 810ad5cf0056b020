package starling.probe;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import starling.node.SensorPlan;
import starling.sensor.Channel;
import starling.sensor.SensorSetup;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.chip.Sleeper;
import starling.sensor.driver.Drivers;
import starling.sensor.probe.FoundChip;
import starling.sensor.probe.Scan;
import starling.sensor.probe.SelfTest;
import starling.sensor.sysfs.KernelDevice;
import starling.sensor.sysfs.LinuxDriver;
import starling.sensor.sysfs.Sysfs;
import starling.settings.Values;

/**
 * Self-tests the chips of one board.
 *
 * @param soakNanos how long each sensor is kept running once it is up
 */
public record Probe(
    Board board, Sleeper sleeper, long soakNanos, PrintWriter out, Consumer<String> notes) {
  private static final MathContext SHOWN_DIGITS = new MathContext(5);
  private static final String RANGERS = "vl53l[01]x";
  private static final String BOARDS_OWN = "cpu_thermal|rpi_volt|rp1_adc|pwmfan|nvme";

  /**
   * Prints each chip on a bus as lines for a network file, under a comment with its reading.
   *
   * @return whether there was a chip, and all passed
   */
  public boolean bus(int bus) {
    return chips(bus, Scan.of(board, bus, Drivers.withPlugins(notes), sleeper));
  }

  /**
   * Does the same for a bus, and then for the sensors that the kernel's own drivers have.
   *
   * @return whether there was a sensor that is not the board's own, and all such passed
   */
  public boolean everything(int bus, Sysfs sysfs) {
    Scan scan = Scan.of(board, bus, Drivers.withPlugins(notes), sleeper);
    boolean passed = chips(bus, scan) || scan.chips().isEmpty();
    boolean found = !scan.chips().isEmpty();
    List<KernelDevice> devices = sysfs.devices();
    List<SensorSetup> setups =
        devices.stream()
            .map(device -> new LinuxDriver(sysfs).setup(device, SelfTest.PERIOD_NANOS))
            .toList();
    List<SelfTest> tests =
        devices.isEmpty() ? List.of() : SelfTest.runTogether(setups, board, sleeper, soakNanos);
    for (int i = 0; i < devices.size(); i++) {
      KernelDevice device = devices.get(i);
      String measures =
          device.channels().stream()
              .map(name -> name + " = \"" + name + "\"")
              .collect(Collectors.joining(", "));
      String lines =
          "[[node.sensor]]\ndriver = \"linux\"\ndevice = %s\nmeasures = { %s }\n"
              .formatted(Values.quote(Sysfs.handle(device, devices)), measures);
      // Pasted with the rest, a processor's temperature would vote on the room's.
      boolean own =
          device.folder().toString().contains("/thermal/") || device.name().matches(BOARDS_OWN);
      out.println(
          "# "
              + device.folder()
              + (own ? ", the board's own: " : ": ")
              + describe(setups.get(i), tests.get(i)));
      out.println(own ? lines.replaceAll("(?m)^", "# ") : lines);
      passed &= own || tests.get(i).passed();
      found |= !own;
    }
    return found && passed;
  }

  private boolean chips(int bus, Scan scan) {
    if (scan.status() != BusStatus.OK) {
      notes.accept(scan.status().advice(bus, 0));
      return false;
    }
    scan.remarks().forEach(notes);
    if (scan.chips().isEmpty()) {
      notes.accept(
          ("no known chip answers on I2C bus %d: check power (3.3 V is pin 1, ground pin 6) and that"
                  + " SDA and SCL are not swapped (on bus 1 they are pins 3 and 5)")
              .formatted(bus));
      return false;
    }
    notes.accept(
        scan.chips().stream()
            .map(chip -> chip.driver().name())
            .collect(Collectors.joining(", ", "found ", "; reading each, which can take 20 s")));
    boolean passed = true;
    for (FoundChip chip : scan.chips()) {
      SensorSetup setup = chip.setup(SelfTest.PERIOD_NANOS);
      SelfTest test = SelfTest.run(setup, board, sleeper, soakNanos);
      out.println("# " + chip.description() + ": " + describe(setup, test));
      out.println(chip.toml());
      out.flush();
      passed &= test.passed();
    }
    if (scan.chips().stream().filter(chip -> chip.driver().name().matches(RANGERS)).count() > 1) {
      notes.accept("several rangers share the bus: add each one's `xshut` pin to its lines");
    }
    return passed;
  }

  /**
   * Prints a line for each of a node's sensors.
   *
   * @return whether all passed
   */
  public boolean sensors(List<SensorPlan> sensors) {
    List<SensorSetup> setups = sensors.stream().map(SensorPlan::setup).toList();
    List<SelfTest> tests = SelfTest.runTogether(setups, board, sleeper, soakNanos);
    for (int i = 0; i < tests.size(); i++) {
      out.printf(
          "sensor %d, %s: %s%n",
          i + 1, sensors.get(i).driver(), describe(setups.get(i), tests.get(i)));
    }
    return tests.stream().allMatch(SelfTest::passed);
  }

  private static String describe(SensorSetup setup, SelfTest test) {
    if (!test.passed()) {
      return "FAILED: " + String.join("; ", test.failures());
    }
    return "ok, " + readings(setup, test) + (test.remark().isEmpty() ? "" : "; " + test.remark());
  }

  /** The last value of each channel, in words. */
  public static String readings(SensorSetup setup, SelfTest test) {
    List<Channel> channels = setup.channels();
    return IntStream.range(0, channels.size())
        .mapToObj(i -> reading(channels.get(i), test.values()[i]))
        .collect(Collectors.joining(", "));
  }

  private static String reading(Channel channel, double value) {
    if (!Double.isFinite(value)) {
      return "no " + channel.name();
    }
    String number = new BigDecimal(value, SHOWN_DIGITS).stripTrailingZeros().toPlainString();
    return (channel.name() + " " + number + " " + channel.unit()).strip();
  }
}
