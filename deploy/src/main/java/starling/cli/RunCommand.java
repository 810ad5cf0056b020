package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import starling.config.KeyFile;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.host.LiveNode;
import starling.host.LogCopy;
import starling.host.NodeTelemetry;
import starling.host.StateStore;
import starling.input.BadInputException;
import starling.input.IoErrors;
import starling.node.NodePlan;
import starling.radio.Link;
import starling.radio.frame.HmacTagger;
import starling.sensor.bus.Board;
import starling.sensor.chip.Sleeper;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;
import starling.sensor.pi4j.Pi4jBoard;
import starling.telemetry.Counters;

@Command(
    name = "run",
    description = "Runs one node, and prints a CSV row at each step.",
    footer = "  starling run network.toml --node 1 --emulate --steps 10")
final class RunCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The network file.")
  private Path file = Path.of("");

  @Option(names = "--node", paramLabel = "ID", required = true, description = "Which node to be.")
  private int id;

  @Option(
      names = "--emulate",
      description = "Puts emulated chips behind Pi4J, and keeps all traffic on loopback.")
  private boolean emulate;

  @Option(names = "--steps", paramLabel = "K", description = "Stops after K steps.")
  private long steps = Long.MAX_VALUE;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "Where to keep what outlives a boot. Default: ~/.local/state/starling/NAME.")
  private @Nullable Path stateFolder;

  @Mixin private Overrides overrides = new Overrides();

  @Override
  public Integer call() throws IOException {
    if (steps < 1) {
      throw new BadInputException("--steps must be 1 or more");
    }
    List<String> warnings = new ArrayList<>();
    Consumer<String> notes = this::note;
    Network network =
        new NetworkReader(notes.andThen(warnings::add)).read(file, overrides.assignments);
    network.copiesThatFit(List.of(network.node(id)));
    List<byte[]> keys = keys(network);
    Path folder = stateFolder != null ? stateFolder : StateFolders.of(network, emulate);
    try (Termination termination = new Termination();
        LogCopy log = new LogCopy(folder, id)) {
      warnings.forEach(log::add);
      StateStore state = openState(folder);
      log.start();
      try {
        return run(network, keys, state, termination);
      } catch (IOException | RuntimeException e) {
        log.add(
            Instant.now()
                + " node "
                + id
                + " failed: "
                + e
                + (e.getCause() == null ? "" : ", from " + e.getCause()));
        throw e;
      }
    }
  }

  private int run(Network network, List<byte[]> keys, StateStore state, Termination termination)
      throws IOException {
    NodePlan plan = network.plan(id);
    Link link = network.radio().open(network, id, emulate, state::memory);
    state.commit();
    try (RunOutput output = new RunOutput(plan, out(), steps, termination::request);
        NodeTelemetry watch = new NodeTelemetry(network, state, emulate, output);
        LiveNode node =
            new LiveNode(
                plan,
                keys,
                network.radio().encryption(),
                link,
                board(network, plan),
                state,
                watch)) {
      watch.start(node.node());
      watch.pageAddress().ifPresent(address -> Logger.info("status page: {}", address));
      termination.stops(node::stop);
      if (network.keyFile() != null) {
        node.followKeys(() -> keys(network));
      }
      Logger.info("node {} of {} is up{}", id, network.name(), emulate ? ", emulated" : "");
      node.run(steps);
      Logger.info("node {} stopped: {}", id, summary(node));
      return output.failed() ? ExitCode.SOFTWARE : ExitCode.OK;
    }
  }

  private List<byte[]> keys(Network network) {
    Path keyFile = network.keyFile();
    if (keyFile != null) {
      return KeyFile.read(keyFile);
    }
    if (!emulate) {
      throw new BadInputException(
          file
              + ": network.key_file is missing; make a key with `starling init --key network.key`"
              + " and add key_file = \"network.key\" under [network]");
    }
    note("the file names no key; on loopback, its name stands in for one");
    return List.of(Arrays.copyOf(network.name().getBytes(UTF_8), HmacTagger.KEY_BYTES));
  }

  private StateStore openState(Path folder) throws IOException {
    try {
      return StateStore.open(folder, id);
    } catch (IOException e) {
      throw new IOException(
          "cannot keep state in %s: %s; name another folder with --state"
              .formatted(folder, IoErrors.describe(e)),
          e);
    }
  }

  private Board board(Network network, NodePlan plan) {
    if (!emulate) {
      return Pi4jBoard.linux();
    }
    long utcOffsetNanos = System.currentTimeMillis() * 1_000_000 - System.nanoTime();
    World world = World.plausible(nowNanos -> nowNanos + utcOffsetNanos);
    EmulatedBoard chips = new EmulatedBoard(System::nanoTime, new SecureRandom().nextLong());
    chips.spendTransferTime(Sleeper.real()::sleep);
    network.node(id).buses().forEach(load -> chips.setBusHertz(load.bus(), load.hertz()));
    plan.sensors().forEach(sensor -> sensor.setup().emulate(chips, world));
    return Pi4jBoard.emulated(chips);
  }

  private static String summary(LiveNode node) {
    return Counters.of(node.node()).entrySet().stream()
        .filter(counter -> counter.getValue() != 0)
        .map(counter -> counter.getKey() + "=" + counter.getValue())
        .collect(Collectors.joining(" "));
  }
}
