package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.filter.Status;
import starling.node.NodeCounter;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.StepResult;
import starling.sensor.Driver;
import starling.sensor.driver.Drivers;
import starling.sensor.emulation.EmulatedChip;
import starling.settings.Document;
import starling.testkit.Allocation;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/** Pulls each chip from under a running node that has a neighbour, and plugs it back in. */
class UnplugTest {
  /**
   * One sensor.
   *
   * @param chip which of its chips to pull
   * @param tolerance the most that an estimate may be from the truth
   */
  record Case(
      String driver, String channel, String period, int chip, double tolerance, String keys) {}

  private static final String MOUNT =
      "range = { driver = 'vl53l0x' }\nbearing = { driver = 'mpu6050', heading = 90 }";

  static final List<Case> CASES =
      List.of(
          new Case("sht4x", "temperature", "1s", 0, 0.1, ""),
          new Case("sht3x", "humidity", "1s", 0, 0.3, ""),
          new Case("sgp30", "tvoc", "1s", 0, 10, ""),
          new Case("scd4x", "co2", "6s", 0, 20, ""),
          new Case("vl53l0x", "range", "100ms", 0, 0.04, ""),
          new Case("vl53l0x", "range", "100ms", 0, 0.04, "xshut = 17\naddress = 0x30"),
          new Case("vl53l1x", "range", "100ms", 0, 0.04, ""),
          new Case("bme280", "humidity", "1s", 0, 0.3, ""),
          new Case("bmp280", "pressure", "1s", 0, 0.1, ""),
          new Case("linux", "temperature", "1s", 0, 0.1, "device = '28-0316a2795aff'"),
          new Case("command", "temperature", "1s", 0, 0.1, "command = ['never-run']"),
          new Case("mqtt", "humidity", "1s", 0, 0.3, "topic = 'shed'"),
          new Case("mpu6050", "rate_z", "100ms", 0, 0.3, ""),
          new Case("ads1115", "voltage", "100ms", 0, 0.005, ""),
          new Case("adxrs649", "rate_z", "100ms", 0, 5, "supply_input = 1"),
          new Case("co-linear", "co", "1s", 0, 1, "zero_volts = 0.4\nvolts_per_ppm = 0.0032"),
          new Case(
              "co-power-law",
              "co",
              "1s",
              0,
              1,
              "part = 'mics5524'\nsupply = 5\nload_ohms = 1e4\nr0_ohms = 4e5"),
          new Case("range-bearing", "y", "100ms", 0, 0.04, MOUNT),
          new Case("range-bearing", "y", "100ms", 1, 0.04, MOUNT));

  private final List<NodeEvent> events = new ArrayList<>();
  private Network network;
  private VirtualNetwork nodes;
  private VirtualHost host;
  private StepResult latest;
  private long step;

  private void start(Case sensor) {
    StringBuilder text =
        new StringBuilder(
            "mqtt.broker = '127.0.0.1'\nnetwork.period = '%s'\nmodel.axes = ['%s']\n"
                .formatted(sensor.period, sensor.channel));
    for (int id = 1; id <= 2; id++) {
      text.append("[[node]]\nid = %s\nposition = [0, -0.7]\n".formatted(id));
      text.append("[[node.sensor]]\ndriver = '%s'\n%s\n".formatted(sensor.driver, sensor.keys));
      text.append("measures.%1$s = '%1$s'\n".formatted(sensor.channel));
    }
    network =
        new NetworkReader(note -> {}).read(Document.parse("test", Path.of(""), text.toString()));
    nodes = EmulatedNetwork.of(network);
    host = nodes.hosts().get(0);
    latest = new StepResult(host.plan());
    host.setListener(
        new NodeListener() {
          @Override
          public void onStep(StepResult result) {
            latest.set(result);
          }

          @Override
          public void onEvent(NodeEvent event, int subject, long detail, String message) {
            events.add(event);
          }
        });
    nodes.bootAll();
    step = 100;
    nodes.runThrough(step);
  }

  /** Checks that each step is published with a good estimate, and counts the node's readings. */
  private long runChecked(Case sensor, int steps) {
    long before = host.node().count(NodeCounter.OWN_READINGS);
    for (int i = 0; i < steps; i++) {
      nodes.runThrough(++step);
      assertEquals(step, latest.step);
      assertEquals(Status.OK, latest.estimate.status);
      double truth = EmulatedNetwork.WORLD.value(sensor.channel, step * network.periodNanos());
      assertEquals(truth, latest.values[0], sensor.tolerance, "step " + step);
    }
    return host.node().count(NodeCounter.OWN_READINGS) - before;
  }

  @Test
  void everyDriverHasACase() {
    Set<String> drivers = Drivers.all().stream().map(Driver::name).collect(Collectors.toSet());
    drivers.addAll(List.of("command", "mqtt"));
    // These need several nodes, and are unplugged in RangesTest.
    drivers.removeAll(Set.of("range", "bearing"));
    assertEquals(drivers, CASES.stream().map(Case::driver).collect(Collectors.toSet()));
  }

  @ParameterizedTest
  @FieldSource("CASES")
  void noStepIsMissedAndReadingsResume(Case sensor) {
    start(sensor);
    EmulatedChip chip = host.chips().chips().get(sensor.chip);
    assertEquals(20, runChecked(sensor, 20));
    events.clear();

    chip.unplug();
    assertTrue(runChecked(sensor, 1) <= 1, "what was measured before the pull is still given");
    assertEquals(0, runChecked(sensor, 30));
    assertEquals(1, latest.estimate.sources);
    assertTrue(events.contains(NodeEvent.SENSOR_PROBLEM));

    chip.replug();
    runChecked(sensor, 50);
    assertEquals(20, runChecked(sensor, 20));
    assertEquals(2, latest.estimate.sources);
    assertTrue(events.contains(NodeEvent.SENSOR_RECOVERED));
    assertEquals(0, host.node().count(NodeCounter.MISSED_STEPS));
    assertEquals(List.of(), host.chips().violations());
  }

  @ParameterizedTest
  @FieldSource("CASES")
  void theNodesAllocateNothingWithTheirDrivers(Case sensor) {
    long bytes =
        Allocation.recurring(
            () -> {
              start(sensor);
              return Allocation.bytes(() -> nodes.runThrough(step + 200));
            });
    assertEquals(0, bytes);
    assertEquals(2, latest.estimate.sources);
  }
}
