package starling.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.input.BadInputException;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.StepResult;
import starling.sensor.bus.Board;
import starling.sensor.bus.OutputPin;
import starling.settings.Document;
import starling.telemetry.HealthFeed;
import starling.telemetry.NodeHealth;
import starling.virtual.VirtualNetwork;

/** Node 1 reads a file and watches it; node 2 only hears it. */
class AlertsTest {
  private static final String NETWORK =
      """
      network.period = "1s"
      model = { axes = ["t"], order = 0 }
      estimator = { horizon = 1, gate = false, stale_after = 2, rounds = 0 }
      node = [
        { id = 1, name = "Shed", sensor = [{ driver = "recorded", file = "t.csv", measures = { t = "T" } }] },
        { id = 2 },
      ]
      [[alert]]
      """;
  private static final String FROST =
      "name = 'Frost'\naxis = 't'\nbelow = 2\nfor = '2s'\nhysteresis = 1\nnodes = [1]\npin = 17\n";

  @TempDir Path folder;
  private final List<String> log = new ArrayList<>();
  private final StringBuilder states = new StringBuilder();
  private final StringBuilder levels = new StringBuilder();
  private char level = '-';
  private boolean pinWorks = true;
  private NodeHealth atGateway;

  private Network read(String alert, String readings) throws IOException {
    StringBuilder csv = new StringBuilder("i,T\n");
    for (String reading : readings.split(" ", -1)) {
      csv.append("0,").append(reading.replace("_", "")).append('\n');
    }
    Files.writeString(folder.resolve("t.csv"), csv);
    return new NetworkReader(note -> {}).read(Document.parse("n.toml", folder, NETWORK + alert));
  }

  private void run(String alert, String readings) throws IOException {
    Network network = read(alert, readings);
    VirtualNetwork nodes = new VirtualNetwork(network, 1);
    nodes
        .hosts()
        .get(0)
        .setListener(
            new NodeListener() {
              @Override
              public void onStep(StepResult result) {}

              @Override
              public void onEvent(NodeEvent event, int subject, long detail, String text) {
                log.add(event.describe(subject, detail, text));
              }
            });
    nodes.bootAll();
    OutputPin pin =
        high -> {
          level = high ? '1' : '0';
          return pinWorks;
        };
    Board board =
        (Board)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Board.class},
                (self, method, gpio) -> pin);
    var watcher = nodes.hosts().get(0).node();
    watcher.problems().add(new AlertPins(watcher, board));
    for (int step = 0; step < readings.split(" ", -1).length; step++) {
      nodes.runThrough(step);
      states.append(watcher.alerts().state(0).name().charAt(0));
      levels.append(level);
    }
    atGateway = new HealthFeed(nodes.hosts().get(1).node(), network).read();
  }

  @Test
  void firesAfterItsTimeAndClearsOnlyPastItsHysteresis() throws IOException {
    run(FROST, "5 1 1 5 1 2.5 1 1 2.9 3 2.5");
    assertEquals("CPPCPPPFFCC", states.toString());
    assertEquals("00000001100", levels.toString());
    assertTrue(log.contains("problem alert: Frost: t is below 2"), log.toString());
  }

  @Test
  void silenceIsNoAllClear() throws IOException {
    run(FROST + "active_low = true\n", "_ _ 1 1 1 _ _ _ _ _ 5 _ _ _ _");
    assertEquals("UUPPFFFFFFCCCUU", states.toString());
    assertEquals("--1100000011111", levels.toString());
  }

  @Test
  void aNeighbourLearnsOfItAndOfAPinThatFails() throws IOException {
    pinWorks = false;
    run(FROST, "1 1 1 1 1 1 1 1 1 1 1 1");
    NodeHealth.Member shed = atGateway.fleet().get(0);
    assertEquals("Shed", shed.name());
    assertEquals(
        List.of("pin_fault", "alert"),
        shed.problems().stream().map(NodeHealth.MemberProblem::code).toList());
    assertEquals("Frost: t is below 2", shed.problems().get(1).text());
  }

  @Test
  void mistakesAreNamedTogether() {
    String wrong =
        "axis = 'tt'\nnodes = [7]\n[[alert]]\naxis = 't'\nabove = 1\nbelow = 0\nhysteresis = -1\n";
    String said = assertThrows(BadInputException.class, () -> read(wrong, "1")).getMessage();
    for (String part : List.of("tt", "no node 7", "above or below", "one limit", "hysteresis")) {
      assertTrue(said.contains(part), said);
    }
  }
}
