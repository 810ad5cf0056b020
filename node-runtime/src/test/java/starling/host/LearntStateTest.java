package starling.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.node.AxisStatus;
import starling.node.StepResult;
import starling.settings.Document;
import starling.telemetry.recorder.Recording;
import starling.testkit.Allocation;
import starling.virtual.VirtualNetwork;

/** Three sensors of a steady 20 read 0.9 high, 0.3 low and 0.6 low. Node 1 boots twice. */
class LearntStateTest {
  private static final String NETWORK =
      """
      network.period = "1s"
      status.enabled = false
      recorder.enabled = false
      model = { axes = ["t"], order = 0, process_noise = 1e-8 }
      node = [
        { id = 1, sensor = [{ driver = "recorded", file = "t.csv", noise = 0.1, measures = { t = "A" } }] },
        { id = 2, sensor = [{ driver = "recorded", file = "t.csv", noise = 0.1, measures = { t = "B" } }] },
        { id = 3, sensor = [{ driver = "recorded", file = "t.csv", noise = 0.1, measures = { t = "C" } }] },
      ]
      """;
  private static final String LOCAL = "model.local=[t]";

  /** Only node 1 has a card here, so it must not hear the estimates of the others. */
  private static final String ALONE = "estimator.rounds=0";

  @TempDir Path folder;
  private long allocated;

  /** Runs the nodes whose letters are given, and returns node 1's last result. */
  private StepResult boot(String reading, int steps, String... settings) throws IOException {
    SplittableRandom random = new SplittableRandom(steps);
    StringBuilder csv = new StringBuilder("i,A,B,C\n");
    for (int row = 0; row < steps; row++) {
      csv.append(row);
      for (int i = 0; i < 3; i++) {
        double value = new double[] {20.9, 19.7, 19.4}[i] + 0.1 * random.nextGaussian();
        // A recording needs a number in each column.
        csv.append(',')
            .append(reading.contains("ABC".substring(i, i + 1)) || row == steps - 1 ? value : "");
      }
      csv.append('\n');
    }
    Files.writeString(folder.resolve("t.csv"), csv);
    Document document = Document.parse("n.toml", folder, NETWORK);
    List.of(settings).forEach(document::set);
    Network network = new NetworkReader(note -> {}).read(document);
    VirtualNetwork nodes = new VirtualNetwork(network, 1);
    StepResult last = new StepResult(network.plan(1));
    try (StateStore state = StateStore.open(folder, 1);
        NodeTelemetry watch = new NodeTelemetry(network, state, true, last::set)) {
      nodes.hosts().get(0).setListener(watch);
      nodes.bootAll();
      watch.start(nodes.hosts().get(0).node());
      nodes.runThrough(steps / 2);
      allocated = Allocation.bytes(() -> nodes.runThrough(steps * 3L / 4));
    }
    return last;
  }

  @Test
  void aPlaceWhoseSensorDiedWithThePowerIsStillFilledIn() throws IOException {
    assertEquals(AxisStatus.STARTING, boot("BC", 60, LOCAL).axisStatuses[0]);
    assertEquals(20.9, boot("ABC", 1200, LOCAL).values[0], 0.05);
    StepResult filled = boot("BC", 60, LOCAL);
    assertEquals(AxisStatus.FILLED, filled.axisStatuses[0]);
    assertEquals(20.9, filled.values[0], 0.25);
    StepResult changed = boot("BC", 60, LOCAL, "node.2.sensor.offset=1");
    assertEquals(AxisStatus.STARTING, changed.axisStatuses[0]);
  }

  @Test
  void learningAndSavingAllocateNothing() throws IOException {
    long bytes =
        Allocation.recurring(
            () -> {
              Files.deleteIfExists(folder.resolve("node-1.learnt"));
              boot("ABC", 1200, LOCAL);
              return allocated;
            });
    assertEquals(0, bytes);
  }

  @Test
  void aNodeThatStartsFromWhatItLearntStillReplaysBitForBit() throws IOException {
    boot("ABC", 120, LOCAL);
    boot("BC", 60, LOCAL, "recorder.enabled=true");
    List<String> notes = new ArrayList<>();
    StringWriter rows = new StringWriter();
    new Recording(
            node -> true, List.of(), Recording.Output.REPLAY, new PrintWriter(rows), notes::add)
        .play(folder);
    assertTrue(
        notes.toString().contains("match the node's estimates bit for bit"), notes.toString());
    assertTrue(rows.toString().contains(",filled,2,20."), rows.toString());
  }

  @Test
  void aSharedEstimateStaysWhereItWasWithOneSensorLeft() throws IOException {
    assertEquals(20, boot("ABC", 600, ALONE).values[0], 0.05);
    assertEquals(20, boot("A", 240, ALONE).values[0], 0.1);
    assertEquals(20, boot("A", 240, ALONE).values[0], 0.1);
    Files.write(folder.resolve("node-1.learnt"), new byte[] {1, 2, 3});
    assertEquals(20.9, boot("A", 240, ALONE).values[0], 0.1);
  }

  @Test
  void aBiasIsKnownAfterItsReferenceHasGone() throws IOException {
    for (String type : List.of("askf", "otskf", "difference", "common-input")) {
      Files.deleteIfExists(folder.resolve("node-1.learnt"));
      String[] settings = {
        "estimator.type=" + type,
        "node.1.sensor.bias={drift_per_hour=0.01,initial_sd=5}",
        "node.3.sensor.bias={drift_per_hour=0.01,initial_sd=5}"
      };
      assertEquals(19.7, boot("ABC", 600, settings).values[0], 0.1, type);
      StepResult alone = boot("A", 60, settings);
      assertEquals(19.7, alone.values[0], 0.3, type);
      assertTrue(alone.deviations[0] > 0.04 && alone.deviations[0] < 0.5, type);
    }
  }
}
