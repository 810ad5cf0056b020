package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.cli.Cli;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.filter.Status;
import starling.node.StepResult;
import starling.settings.Document;
import starling.testkit.Needs;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/** The files in deploy/examples, on emulated chips and simulated time. */
class ExamplesTest {
  static Path file(String name) {
    return Needs.CHECKOUT.resolve("deploy/examples/" + name + ".toml");
  }

  private static Network read(String name) {
    return new NetworkReader(note -> {}).read(file(name), List.of());
  }

  /** The steps are those of the command in each file's heading. */
  @ParameterizedTest
  @CsvSource({"greenhouse, 10", "air-quality, 12", "robot-tracking, 50"})
  void nodeOneEstimatesAloneAndThenWithTheOthers(String name, int steps) {
    Cli.ok("check", file(name));
    Network network = read(name);
    VirtualNetwork nodes = EmulatedNetwork.of(network);
    VirtualHost first = nodes.hosts().get(0);
    StepResult latest = new StepResult(first.plan());
    first.setListener(latest::set);
    first.boot();
    nodes.runThrough(steps - 1);
    assertNearTheTruth(network, latest);

    nodes.hosts().stream().skip(1).forEach(VirtualHost::boot);
    int mostSources = 0;
    for (int step = steps; step < steps + 60; step++) {
      nodes.runThrough(step);
      mostSources = Math.max(mostSources, latest.estimate.sources);
    }
    assertNearTheTruth(network, latest);
    assertEquals(network.nodes().size(), mostSources);
    nodes.hosts().forEach(host -> assertEquals(List.of(), host.chips().violations()));
  }

  private static void assertNearTheTruth(Network network, StepResult result) {
    assertEquals(Status.OK, result.estimate.status);
    List<String> axes = network.subject().axes();
    for (int axis = 0; axis < axes.size(); axis++) {
      double truth =
          EmulatedNetwork.WORLD.value(axes.get(axis), result.step * network.periodNanos());
      assertEquals(truth, result.values[axis], 0.02 + 0.05 * Math.abs(truth), axes.get(axis));
    }
  }

  @Test
  void allCanRunAtOnce() {
    List<String> addresses =
        Stream.of("ranging", "greenhouse", "air-quality", "robot-tracking")
            .flatMap(name -> Document.read(file(name)).root().tables("node").stream())
            .map(node -> node.text("address", ""))
            .toList();
    assertTrue(addresses.stream().allMatch(address -> address.startsWith("127.0.0.1:")));
    assertEquals(addresses, addresses.stream().distinct().toList());
  }
}
