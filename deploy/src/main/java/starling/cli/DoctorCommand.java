package starling.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;
import starling.config.KeyFile;
import starling.config.LoraConfig;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.doctor.BoardChecks;
import starling.doctor.BusChecks;
import starling.doctor.Findings;
import starling.doctor.RunningNode;
import starling.doctor.StoppedNode;
import starling.doctor.SystemView;
import starling.host.LogCopy;
import starling.host.PagePortFile;
import starling.input.BadInputException;
import starling.provision.DeviceRules;
import starling.table.TextFiles;

@Command(
    name = "doctor",
    description = {
      "Checks this Pi and its node, and gives the fix for each failure.",
      "A running node is asked. Otherwise its sensors and radio are tested."
    },
    footer = {"  starling doctor", "  starling doctor network.toml --node 1"})
final class DoctorCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "A network file, with --node. Default: the installed one.")
  private @Nullable Path file;

  @Option(names = "--node", paramLabel = "ID", description = "Which node this machine is.")
  private @Nullable Integer id;

  @Option(names = "--state", paramLabel = "DIR", description = "As was given to `starling run`.")
  private @Nullable Path stateFolder;

  @Option(names = "--emulate", description = "Checks an emulated node, and leaves out the board.")
  private boolean emulate;

  /** For tests, which lay a folder out as a Pi's files and programs are. */
  @Option(names = "--root", hidden = true)
  private Path root = Path.of("/");

  @Mixin private Overrides overrides = new Overrides();

  @Override
  public Integer call() throws IOException {
    if ((file == null) != (id == null)) {
      throw new BadInputException(
          "FILE and --node go together; leave both out to check the installed node");
    }
    SystemView system = new SystemView(root);
    Findings findings = new Findings(out());
    boolean installed = file == null;
    Network network = null;
    try {
      if (installed) {
        takeServiceArguments(system);
      }
      network = read(findings);
    } catch (BadInputException e) {
      if (!installed) {
        throw e;
      }
      String.valueOf(e.getMessage()).lines().forEach(line -> findings.fail("file", line));
    }
    BoardChecks board = new BoardChecks(system, findings);
    if (!emulate) {
      board.board();
      board.supply();
      board.wifi(network != null && network.radio().lora() == null && network.nodes().size() > 1);
    }
    board.clock(network != null && checkNode(network, system, installed, findings));
    return findings.finish() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  /** Reads /etc/starling/arguments as `run` will. */
  private void takeServiceArguments(SystemView system) {
    Path arguments = system.path("/etc/starling/arguments");
    if (!Files.exists(arguments)) {
      throw new BadInputException(
          "no node is installed, as there is no /etc/starling/arguments: if this card was provisioned,"
              + " `journalctl -u starling-setup` says why; otherwise name a network file and --node");
    }
    file = system.path("/etc/starling/network.toml");
    List<String> words = new ArrayList<>(List.of(file.toString()));
    TextFiles.read(arguments)
        .lines()
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .forEach(words::add);
    try {
      ParseResult run =
          new CommandLine(new RunCommand())
              .setExpandAtFiles(false)
              .parseArgs(words.toArray(String[]::new));
      id = run.matchedOptionValue("--node", 0);
      emulate |= run.hasMatchedOption("--emulate");
      overrides.assignments.addAll(0, run.matchedOptionValue("--set", List.<String>of()));
    } catch (ParameterException e) {
      throw new BadInputException(arguments + ": " + e.getMessage());
    }
    stateFolder = stateFolder != null ? stateFolder : system.path(StateFolders.SERVICE.toString());
  }

  private Network read(Findings findings) {
    Path named = Objects.requireNonNull(file);
    Network network =
        new NetworkReader(note -> findings.warn("file", note)).read(named, overrides.assignments);
    network.node(Objects.requireNonNull(id));
    findings.ok("file", "%s, as node %d of %s".formatted(named, id, network.name()));
    Path key = network.keyFile();
    if (key == null && !emulate) {
      findings.fail(
          "key",
          "there is none: make one with `starling init --key network.key`, and name it in network.key_file");
    } else if (key != null && Files.exists(key) && !Files.isReadable(key)) {
      findings.unchecked("key", "only root and the group starling may read it: use sudo");
    } else if (key != null) {
      try {
        KeyFile.read(key);
      } catch (BadInputException e) {
        findings.fail("key", String.valueOf(e.getMessage()));
      }
    }
    return network;
  }

  /** Checks the node, and tells whether it runs with sure time stamps. */
  private boolean checkNode(
      Network network, SystemView system, boolean installed, Findings findings) throws IOException {
    int node = Objects.requireNonNull(id);
    LoraConfig lora = network.radio().lora();
    if (!emulate) {
      BusChecks buses = new BusChecks(system, findings);
      buses.run(network.node(node), lora == null ? null : lora.board(node).wiring());
      if (installed) {
        buses.serviceRules(DeviceRules.of(network, node));
      }
    }
    Path folder = stateFolder != null ? stateFolder : StateFolders.of(network, emulate);
    String page = PagePortFile.running(folder).get(node);
    String service = installed || !emulate ? system.run("systemctl", "is-active", "starling") : "";
    String log = "`journalctl -u starling` and " + LogCopy.file(folder, node) + " say why";
    if (page != null) {
      try {
        RunningNode running = new RunningNode(StatusClient.get(page + "status.json"), node);
        running.report(findings);
        return running.isTimeSure();
      } catch (IOException e) {
        findings.fail(
            "node",
            "it runs, but %s does not answer (%s): restart it".formatted(page, e.getMessage()));
      }
    } else if (service.equals("activating")) {
      findings.fail(
          "node",
          "the service is starting, or keeps failing: "
              + log
              + "; to test its hardware, run \"sudo systemctl stop starling\" first");
    } else if (service.equals("active")) {
      findings.unchecked(
          "node",
          "the service runs, but has no status page for this node: to test the hardware, run \"sudo systemctl stop starling\" first");
    } else {
      if (installed) {
        findings.fail(
            "node",
            "the service is not running: run \"sudo systemctl start starling\"; if it does not stay up, "
                + log);
      }
      StoppedNode stopped = new StoppedNode(emulate, findings);
      stopped.sensors(
          ProbeCommand.sensorsUnderTest(
              Objects.requireNonNull(file), overrides.assignments, node, note -> {}));
      stopped.radio(network, node);
      findings.unchecked("neighbour", "only a running node hears them: start it, and ask again");
    }
    return false;
  }
}
