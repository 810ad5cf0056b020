package starling.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import starling.config.NetworkReader;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.node.SensorPlan;
import starling.probe.EmulatedBench;
import starling.probe.Probe;
import starling.sensor.bus.Board;
import starling.sensor.chip.Address;
import starling.sensor.chip.Sleeper;
import starling.sensor.pi4j.Pi4jBoard;
import starling.sensor.probe.SelfTest;
import starling.sensor.sysfs.Sysfs;

@Command(
    name = "probe",
    description = {
      "Finds the chips on an I2C bus and the kernel's sensors, and prints their [[node.sensor]] lines.",
      "Given a network file, it self-tests one node's sensors. Stop the node first."
    },
    footer = {"  starling probe --bus 1", "  starling probe network.toml --node 1 --seconds 600"})
final class ProbeCommand extends Subcommand {
  private static final int MAX_BUS = 255;
  private static final int MAX_SECONDS = 86_400;

  @Parameters(arity = "0..1", paramLabel = "FILE", description = "A network file, with --node.")
  private @Nullable Path file;

  @Option(names = "--node", paramLabel = "ID", description = "Whose sensors to test.")
  private @Nullable Integer id;

  @Option(
      names = "--bus",
      paramLabel = "N",
      description = "Scans /dev/i2c-N alone. Default: bus 1 and the kernel's sensors.")
  private @Nullable Integer bus;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long a sensor must run with no error once it is up. Default: 1.")
  private double seconds = 1;

  @Option(names = "--emulate", description = "Tests emulated chips, on simulated time.")
  private boolean emulate;

  @Mixin private Overrides overrides = new Overrides();

  @Override
  public Integer call() {
    if (!(seconds >= 1 && seconds <= MAX_SECONDS)) {
      throw new BadInputException("--seconds must be from 1 to " + MAX_SECONDS);
    }
    return (file == null ? scan() : testNode(file)) ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private boolean scan() {
    if (id != null || !overrides.assignments.isEmpty()) {
      throw new BadInputException(
          "--node and --set need a network file, as in `starling probe network.toml --node 1`");
    }
    int number = bus == null ? Address.DEFAULT_BUS : bus;
    if (number < 0 || number > MAX_BUS) {
      throw new BadInputException("--bus must be from 0 to " + MAX_BUS + ", the N of /dev/i2c-N");
    }
    return probe(
        emulate ? EmulatedBench.ofEveryChip(number) : null,
        probe ->
            (emulate || bus != null)
                ? probe.bus(number)
                : probe.everything(number, Sysfs.ofThisMachine()));
  }

  private boolean testNode(Path network) {
    if (id == null) {
      throw new BadInputException("say whose sensors to test, as with --node 1");
    }
    if (bus != null) {
      throw new BadInputException("the network file names each sensor's bus; leave out --bus");
    }
    List<SensorPlan> sensors = sensorsUnderTest(network, overrides.assignments, id, this::note);
    if (sensors.isEmpty()) {
      throw new BadInputException("node " + id + " has no sensor to test");
    }
    return probe(
        emulate ? new EmulatedBench(sensors.stream().map(SensorPlan::setup).toList()) : null,
        probe -> probe.sensors(sensors));
  }

  /** The test keeps its own pace, which the network's radio need not be able to. */
  static List<SensorPlan> sensorsUnderTest(
      Path file, List<String> overrides, int id, Consumer<String> notes) {
    List<String> assignments = new ArrayList<>(overrides);
    assignments.add("network.period=" + Durations.format(SelfTest.PERIOD_NANOS));
    return new NetworkReader(notes).untimed().read(file, assignments).node(id).sensors();
  }

  private boolean probe(@Nullable EmulatedBench bench, Predicate<Probe> test) {
    try (Board board = bench == null ? Pi4jBoard.linux() : bench.open()) {
      Sleeper sleeper = bench == null ? Sleeper.real() : bench;
      return test.test(new Probe(board, sleeper, (long) (seconds * 1e9), out(), this::note));
    }
  }
}
