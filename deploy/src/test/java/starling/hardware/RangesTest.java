package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.cli.Cli;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.filter.Status;
import starling.node.StepResult;
import starling.testkit.Allocation;
import starling.testkit.Needs;
import starling.virtual.VirtualNetwork;

/** Whole nodes locate a target from ranges or bearings: recorded ones, and emulated chips'. */
class RangesTest {
  private static final String NODE =
      """
      [[node]]
      id = %s
      position = [%s, %s]
      sensor = [{ driver = "%s", measures = { x = "x", y = "y" }, %4$s = { driver = "recorded" } }]
      """;

  @TempDir Path folder;

  private Path network(String driver, List<Map<String, String>> nodes) {
    StringBuilder text = new StringBuilder("model.axes = [\"x\", \"y\"]\n");
    nodes.forEach(
        node ->
            text.append(NODE.formatted(node.get("node"), node.get("x"), node.get("y"), driver)));
    return Cli.write(folder, "anchors.toml", text.toString());
  }

  private static List<Map<String, String>> labyrinth(String name) throws IOException {
    return Cli.rows(Files.readString(Needs.shared("data/uwb-labyrinth/" + name)));
  }

  /** The period that is found is that of one anchor's ranges; the other is that of all four. */
  @ParameterizedTest
  @ValueSource(strings = {"--node=node", "--period=128ms"})
  void realUwbRangesWithNoSettings(String flag) throws IOException {
    Path network = network("range", labyrinth("nodes.csv"));
    List<Map<String, String>> truth = labyrinth("truth.csv");
    Cli replay =
        Cli.ok("replay", Needs.shared("data/uwb-labyrinth/ranges.csv"), "--config", network, flag);
    assertFalse(replay.err().contains("x: "), replay.err());
    List<Map<String, String>> rows = replay.rows();
    double start = Double.parseDouble(rows.get(0).get("time"));
    double period = Double.parseDouble(rows.get(4).get("time")) - start;
    double squares = 0;
    int covered = 0;
    int count = 0;
    int at = 0;
    for (int row = 4 * (int) Math.ceil(2.5 / period); row < rows.size(); row += 4) {
      double time = Double.parseDouble(rows.get(row).get("time"));
      while (at + 1 < truth.size()
          && Double.parseDouble(truth.get(at).get("time")) < time - 0.064) {
        at++;
      }
      for (String axis : List.of("x", "y")) {
        double error =
            Double.parseDouble(rows.get(row).get(axis))
                - Double.parseDouble(truth.get(at).get(axis));
        squares += error * error;
        covered +=
            Math.abs(error) <= 2 * Double.parseDouble(rows.get(row).get(axis + "_sd")) ? 1 : 0;
      }
      count++;
    }
    double rms = Math.sqrt(squares / count);
    System.out.printf(
        Locale.ROOT,
        "period %.3f, RMS %.3f m, %.0f %% covered, offset %s%n",
        period,
        rms,
        50.0 * covered / count,
        rows.get(rows.size() - 1).get("range_offset"));
    assertTrue(rms <= 0.175 && covered >= 0.9 * 2 * count, rms + " " + covered);
  }

  @Test
  void bearingsThatShareAStepAreAveragedOnTheCircle() {
    Path network = network("bearing", Cli.rows("node,x,y\n1,0,0\n2,5,-5\n"));
    StringBuilder log = new StringBuilder("time,node,bearing\n");
    for (int time = 0; time < 10; time++) {
      log.append("%1$d,1,359\n%1$d,1,1\n%1$d,2,90\n".formatted(time));
    }
    Cli replay =
        Cli.ok("replay", Cli.write(folder, "log.csv", log.toString()), "--config", network);
    assertEquals(5, replay.column("x")[19], 1e-6);
    assertEquals(0, replay.column("y")[19], 1e-6);
  }

  private static Network example() {
    return new NetworkReader(note -> {}).read(ExamplesTest.file("ranging"), List.of());
  }

  @Test
  void theExampleAllocatesNothing() {
    long bytes =
        Allocation.recurring(
            () -> {
              VirtualNetwork nodes = EmulatedNetwork.of(example());
              nodes.bootAll();
              nodes.runThrough(100);
              return Allocation.bytes(() -> nodes.runThrough(500));
            });
    assertEquals(0, bytes);
  }

  @Test
  void theExampleFollowsTheRobotAndIsNotOkOnTwoRanges() {
    Network network = example();
    VirtualNetwork nodes = EmulatedNetwork.of(network);
    StepResult latest = new StepResult(nodes.hosts().get(0).plan());
    nodes.hosts().get(0).setListener(latest::set);
    nodes.bootAll();
    int ok = 0;
    long step;
    for (step = 20; step < 420; step++) {
      nodes.runThrough(step);
      ok += latest.estimate.status == Status.OK ? 1 : 0;
      for (int axis = 0; axis < 2; axis++) {
        double truth =
            EmulatedNetwork.WORLD.value(
                network.subject().axes().get(axis), step * network.periodNanos());
        assertEquals(truth, latest.values[axis], 0.04, "step " + step);
      }
    }
    assertTrue(ok > 380, ok + " steps were ok");
    nodes.hosts().get(1).chips().chips().get(0).unplug();
    nodes.hosts().get(2).halt();
    nodes.runThrough(step += 5);
    assertEquals(Status.COASTING, latest.estimate.status);
    nodes.runThrough(step += 30);
    assertEquals(Status.STALE, latest.estimate.status);
    nodes.hosts().get(2).boot();
    nodes.hosts().get(1).chips().chips().get(0).replug();
    nodes.runThrough(step + 60);
    assertEquals(Status.OK, latest.estimate.status);
  }
}
