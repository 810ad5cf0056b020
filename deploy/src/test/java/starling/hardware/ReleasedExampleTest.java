package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.node.StepResult;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/**
 * The hardware-in-the-loop example of the first release's manual, word for word. It uses internal
 * classes, but users have copied it, so it must compile and run without being edited.
 */
class ReleasedExampleTest {
  @Test
  void aNodeRidesOutABadChip() {
    Path file = Path.of("examples/greenhouse.toml");
    Network network = new NetworkReader(System.err::println).read(file, List.of());
    VirtualNetwork nodes = new VirtualNetwork(network, 1);
    World world = (quantity, nowNanos) -> quantity.equals("temperature") ? 18 : 60;
    for (VirtualHost host : nodes.hosts()) {
      host.plan().sensors().forEach(sensor -> sensor.setup().emulate(host.chips(), world));
    }
    VirtualHost first = nodes.hosts().get(0);
    StepResult latest = new StepResult(first.plan());
    first.setListener(latest::set);
    nodes.bootAll();
    nodes.runThrough(20);

    EmulatedChip chip = first.chips().chips().get(0);
    chip.inject(Fault.BAD_CRC);
    nodes.runThrough(40);
    assertEquals(2, latest.estimate.sources);
    assertEquals(18, latest.values[0], 0.05);

    chip.heal();
    nodes.runThrough(50);
    assertEquals(3, latest.estimate.sources);
    assertEquals(List.of(), first.chips().violations());
  }
}
