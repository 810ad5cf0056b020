package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.emulation.World;
import starling.sensor.sht.ShtDriver;
import starling.testbed.AxisEstimate;
import starling.testbed.Problem;
import starling.testbed.Testbed;
import starling.testbed.TestbedNode;

/** Uses the promised hardware-in-the-loop classes as a user's test would. */
class TestbedTest {
  private static final Path GREENHOUSE = Path.of("examples/greenhouse.toml");

  private static World at(double celsius) {
    return (quantity, nowNanos) -> quantity.equals("temperature") ? celsius : 60;
  }

  private static List<String> codes(TestbedNode node) {
    return node.problems().stream().map(Problem::code).toList();
  }

  @Test
  void theWorldsClockCountsFromTheFirstStep() {
    Testbed testbed = Testbed.load(GREENHOUSE, (quantity, nowNanos) -> 10 + nowNanos / 1e10);
    assertEquals("starting", testbed.node(1).estimate("temperature").status());
    testbed.run(60);
    testbed.run(41);
    assertEquals(101, testbed.steps());
    for (TestbedNode node : testbed.nodes()) {
      AxisEstimate estimate = node.estimate("temperature");
      assertEquals(20, estimate.value(), 0.08);
      assertEquals(0.1, estimate.rate(), 0.01);
      assertTrue(estimate.sd() > 0 && estimate.sd() < 0.1, estimate.toString());
    }
  }

  @Test
  void oneNodesWorldIsOutvotedAndEveryNodesIsFollowed() {
    Testbed testbed = Testbed.load(GREENHOUSE, at(18));
    testbed.run(30);
    testbed.node(3).setWorld(at(30));
    testbed.run(40);
    assertEquals(18, testbed.node(3).estimate("temperature").value(), 0.1);
    assertEquals(List.of("sensor_outvoted"), codes(testbed.node(1)));
    assertEquals(3, testbed.node(1).problems().get(0).node());
    testbed.setWorld(at(22));
    testbed.run(40);
    assertEquals(22, testbed.node(3).estimate("temperature").value(), 0.1);
  }

  @Test
  void aStoppedNodeIsMissedAndShowsNoOldEstimate() {
    Testbed testbed = Testbed.load(GREENHOUSE, at(18));
    TestbedNode second = testbed.node(2);
    testbed.run(20);
    second.stop();
    testbed.run(60);
    assertFalse(second.isRunning());
    assertThrows(IllegalStateException.class, () -> second.estimate("temperature"));
    assertThrows(IllegalStateException.class, second::problems);
    assertEquals(List.of("neighbour_silent"), codes(testbed.node(1)));
    second.reboot();
    assertEquals("starting", second.estimate("temperature").status());
    testbed.run(20);
    assertEquals(3, second.estimate("temperature").sources());
    assertEquals(List.of(), codes(testbed.node(1)));
  }

  @Test
  void aLearntOffsetOutlivesAReboot() {
    Testbed testbed = Testbed.load(GREENHOUSE, at(18));
    testbed.node(1).setWorld(at(18.3));
    testbed.node(3).setWorld(at(17.7));
    testbed.run(600);
    double agreed = testbed.node(1).estimate("temperature").value();
    testbed.nodes().forEach(TestbedNode::stop);
    testbed.node(1).reboot();
    testbed.run(30);
    assertEquals(1, testbed.node(1).estimate("temperature").sources());
    assertEquals(agreed, testbed.node(1).estimate("temperature").value(), 0.08);
  }

  @Test
  void theSeedAloneDecidesTheRun() {
    assertEquals(withSeed(5), withSeed(5));
    assertNotEquals(withSeed(5), withSeed(6));
  }

  private static AxisEstimate withSeed(long seed) {
    Testbed testbed = Testbed.builder(GREENHOUSE).seed(seed).start(at(18));
    testbed.run(20);
    return testbed.node(1).estimate("temperature");
  }

  @Test
  void aLoraNetworkRunsADriverFromTheClassPath(@TempDir Path folder) throws IOException {
    String text =
        Files.readString(GREENHOUSE).replaceAll("address = \".*\"", "").replace("sht4x", "mine");
    Driver mine =
        new Driver() {
          @Override
          public String name() {
            return "mine";
          }

          @Override
          public SensorSetup configure(Settings keys, List<String> names, DriverContext context) {
            return ShtDriver.SHT4X.configure(keys, names, context);
          }
        };
    Testbed testbed =
        Testbed.builder(Files.writeString(folder.resolve("lora.toml"), text))
            .driver(mine)
            .set("radio.type=sx1276")
            .set("radio.region=EU868")
            .set("network.period=60s")
            .start(at(18));
    testbed.run(15);
    assertEquals(3, testbed.node(1).estimate("temperature").sources());
  }

  @Test
  void mistakesAreNamed() {
    Testbed testbed = Testbed.load(GREENHOUSE, at(18));
    assertRefused("[1, 2, 3]", () -> testbed.node(4));
    assertRefused("no chip 1", () -> testbed.node(1).chip(1));
    assertRefused("[temperature, humidity]", () -> testbed.node(1).estimate("temp"));
    assertRefused("back", () -> testbed.run(-1));
    assertRefused("absent.toml", () -> Testbed.load(Path.of("absent.toml"), at(18)));
    assertRefused("order", () -> Testbed.builder(GREENHOUSE).set("model.order=9").start(at(18)));
  }

  private static void assertRefused(String words, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }
}
