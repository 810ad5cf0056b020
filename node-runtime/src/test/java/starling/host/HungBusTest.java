package starling.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import starling.config.NetworkReader;
import starling.node.Node;
import starling.node.NodeCounter;
import starling.node.NodePlan;
import starling.radio.Link;
import starling.radio.frame.Encryption;
import starling.sensor.Health;
import starling.sensor.chip.Sleeper;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.pi4j.Pi4jBoard;
import starling.settings.Document;
import starling.testkit.Stalls;

/** A live node, on the real clock, with a chip on each of two buses of which one hangs. */
@Timeout(60)
class HungBusTest {
  private static final String FILE =
      """
      network.period = '300ms'
      model.axes = ['a', 'b']
      [[node]]
      id = 1
      sensor = [
        { driver = 'sht4x', measures.a = 'temperature' },
        { driver = 'sht4x', bus = 3, measures.b = 'temperature' }]
      """;

  @Test
  void noStepIsMissedAndTheOtherBusGoesOn(@TempDir Path state) throws IOException {
    NodePlan plan =
        new NetworkReader(note -> {}).read(Document.parse("test", Path.of(""), FILE)).plan(1);
    EmulatedBoard chips = new EmulatedBoard(System::nanoTime, 1);
    chips.spendTransferTime(Sleeper.real()::sleep);
    plan.sensors().forEach(sensor -> sensor.setup().emulate(chips, (quantity, nanos) -> 20));
    List<Long> steps = new ArrayList<>();
    try (Stalls stalls = new Stalls();
        LiveNode live =
            new LiveNode(
                plan,
                List.of(new byte[32]),
                Encryption.OFF,
                new NoNeighbours(),
                Pi4jBoard.emulated(chips),
                StateStore.open(state, 1),
                result -> steps.add(result.step))) {
      Node node = live.node();
      runUntil(live, () -> steps.size() >= 2 && isOk(node, 0) && isOk(node, 1));
      long missedAtStart = node.count(NodeCounter.MISSED_STEPS);
      chips.setHung(1, true);
      live.run(steps.size() + 1);
      int first = steps.size();
      long before = node.count(NodeCounter.OWN_READINGS);
      runUntil(
          live,
          () -> steps.size() >= first + 4 && node.sensor(0).problem().contains("bus 1 is hung"));
      int hungSteps = steps.size() - first;
      double readings = (double) (node.count(NodeCounter.OWN_READINGS) - before);
      assertEquals(Health.OK, node.sensor(1).health());
      chips.setHung(1, false);
      runUntil(live, () -> isOk(node, 0));
      stalls.judge(
          plan.schedule().periodNanos(),
          () -> {
            assertEquals(4, hungSteps, "the problem was named late");
            assertEquals(hungSteps, readings, 1);
            assertEquals(missedAtStart, node.count(NodeCounter.MISSED_STEPS));
          });
      assertEquals(steps.size() - 1, steps.get(steps.size() - 1) - steps.get(0));
    }
  }

  private static boolean isOk(Node node, int sensor) {
    return node.sensor(sensor).health() == Health.OK;
  }

  private static void runUntil(LiveNode live, BooleanSupplier done) {
    for (int step = 0; !done.getAsBoolean(); step++) {
      assertTrue(step < 100, "waited in vain");
      live.run(live.node().count(NodeCounter.STEPS) + 1);
    }
  }

  private static final class NoNeighbours implements Link {
    @Override
    public int maxFrameBytes() {
      return 256;
    }

    @Override
    public int receive(long nowNanos, byte[] frame) {
      return -1;
    }

    @Override
    public void send(long nowNanos, byte[] frame, int length) {}
  }
}
