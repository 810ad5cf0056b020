package starling.cli;

import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import starling.config.BusLoad;
import starling.config.KeyFile;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.config.NodeConfig;
import starling.input.Durations;
import starling.node.Schedule;
import starling.sensor.bus.BusTraffic;
import starling.simulation.Scenario;

@Command(
    name = "check",
    description =
        "Checks a network file: its keys, observability, connectivity, air time and memory.",
    footer = "  starling check network.toml")
final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The network file.")
  private Path file = Path.of("");

  @Mixin private Overrides overrides = new Overrides();

  @Override
  public Integer call() {
    Network network = read();
    Path keyFile = network.keyFile();
    int keys = keyFile == null ? 0 : KeyFile.read(keyFile).size();
    List<NodeConfig> nodes = network.nodes();
    int sensors = nodes.stream().mapToInt(node -> node.sensors().size()).sum();
    line(
        "network",
        "%s: %s, %s, a step every %s",
        network.name(),
        count(nodes.size(), "node"),
        count(sensors, "sensor"),
        Durations.format(network.periodNanos()));
    line(
        "model",
        "%s on %s; observable",
        count(network.subject().model().states(), "state"),
        String.join(", ", network.subject().axes()));
    describeEstimator(network);
    describeLinks(network);
    describeBuses(network);
    RadioSummary.describe(network, (topic, text) -> line(topic, "%s", text));
    long bytes =
        nodes.stream().mapToLong(node -> network.plan(node.id()).memoryBytes()).max().orElse(0);
    line("memory", "about %d kB a node, beside the Java runtime's own", (bytes + 999) / 1000);
    if (keyFile == null) {
      line("key", "none, so it runs only with --emulate; set network.key_file for the field");
    } else {
      line("key", "%s in %s", count(keys, "key"), keyFile);
    }
    TelemetrySummary.describe(network, (topic, text) -> line(topic, "%s", text));
    out().println(file + " is ok");
    return 0;
  }

  /** A scenario is checked as one, and described by its first estimator. */
  private Network read() {
    if (!Scenario.isOne(file)) {
      return new NetworkReader(this::note).strictPins().read(file, overrides.assignments);
    }
    return new Scenario(new Scenario.Request(file, "", "", overrides.assignments), this::note)
        .network();
  }

  private void describeEstimator(Network network) {
    long publishNanos = Schedule.phases(network.estimator()) * network.schedule().phaseNanos();
    line(
        "estimator",
        "%s, %s, gate %s; publishes %s into each step",
        network.estimatorName(),
        count(network.estimator().rounds(), "round"),
        network.gate() ? "on" : "off",
        Durations.format(publishNanos));
  }

  private void describeLinks(Network network) {
    IntSummaryStatistics heard =
        network.nodes().stream()
            .mapToInt(node -> network.topology().heardBy(node.id()).size())
            .summaryStatistics();
    int groups = network.topology().groups().size();
    line(
        "links",
        "%s; each node hears %s%s",
        groups == 1 ? "connected" : "NOT connected: " + groups + " separate groups",
        heard.getMin() == heard.getMax() ? "" : heard.getMin() + " to ",
        count(heard.getMax(), "other"));
  }

  /** For each bus, the node at which it is busiest. */
  private void describeBuses(Network network) {
    Map<Integer, Map.Entry<Integer, BusLoad>> busiest = new TreeMap<>();
    for (NodeConfig node : network.nodes()) {
      for (BusLoad load : node.buses()) {
        busiest.merge(
            load.bus(),
            Map.entry(node.id(), load),
            (a, b) -> b.getValue().cyclesPerSecond() > a.getValue().cyclesPerSecond() ? b : a);
      }
    }
    for (Map.Entry<Integer, BusLoad> entry : busiest.values()) {
      BusLoad load = entry.getValue();
      String text = load.describe(BusTraffic.STANDARD_HERTZ) + " at node " + entry.getKey();
      if (load.hertz() > BusTraffic.STANDARD_HERTZ) {
        text += ", so it needs a faster clock: " + load.describe(load.hertz());
      }
      line("I2C bus " + load.bus(), "%s", text);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void line(String topic, String format, Object... values) {
    out().printf("%-10s %s%n", topic, String.format(format, values));
  }

  private static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
