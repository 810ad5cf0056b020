package starling.node;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.fusion.Bench;
import starling.radio.frame.FrameCounter;
import starling.radio.frame.HmacTagger;
import starling.sensor.Channel;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.settings.Document;
import starling.testkit.Allocation;
import starling.testkit.Sweep;
import starling.virtual.Medium;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

class AllocationTest {
  private static final int START_STEPS = 100;
  private static final int STEPS = Sweep.size(3000, 100_000, "steps of nine nodes");

  /** All nine nodes run on this thread, with real tags, lost and late frames, and spikes. */
  @Test
  void aNodeWithEightNeighboursAllocatesNothing() {
    // A short run first takes the JVM's own allocations, so that the long one is seldom repeated.
    bytesOver(1000);
    assertEquals(0, Allocation.recurring(() -> bytesOver(STEPS)));
  }

  private static long bytesOver(int steps) {
    StringBuilder toml = new StringBuilder("network.period = \"1s\"\nmodel.axes = [\"t\"]\n");
    for (int id = 0; id <= 8; id++) {
      toml.append(Bench.node(id, id == 0 ? null : List.of(0)));
      toml.append("sensor = [{ driver = \"sht4x\", measures = { t = \"temperature\" } }]\n");
    }
    Network network =
        new NetworkReader(note -> {}).read(Document.parse("", Path.of(""), toml.toString()));
    VirtualNetwork nodes = new VirtualNetwork(network, 1);
    SplittableRandom random = new SplittableRandom(1);
    for (VirtualHost host : nodes.hosts()) {
      NodePlan plan = host.plan();
      host.setPlan(
          plan.with(plan.schedule(), List.of(plan.sensors().get(0).fedBy(new Noisy(random)))));
      host.setTagger(new HmacTagger(List.of(new byte[HmacTagger.KEY_BYTES])));
    }
    nodes.setMedium(
        (from, to, nowNanos, frame, length) -> {
          int fate = random.nextInt(20);
          return fate == 0 ? Medium.LOST : fate == 1 ? 1_500_000_000 : 0;
        });
    nodes.bootAll();
    nodes.runThrough(START_STEPS);

    long bytes = Allocation.bytes(() -> nodes.runThrough(START_STEPS + steps));

    Node centre = nodes.hosts().get(0).node();
    assertTrue(centre.endpoint().count(FrameCounter.RECEIVED) > 14L * steps);
    assertTrue(centre.count(NodeCounter.LATE_READINGS) > 0);
    assertTrue(centre.count(NodeCounter.OUTVOTED_VALUES) > 0);
    return bytes;
  }

  private record Noisy(SplittableRandom random) implements SensorSetup {
    @Override
    public List<Channel> channels() {
      return List.of(new Channel("t", "", 0));
    }

    @Override
    public Sensor open(SensorContext context) {
      return (step, nowNanos, out) ->
          out.set(0, random.nextInt(100) == 0 ? 85 : 20 + 0.1 * random.nextGaussian());
    }
  }
}
