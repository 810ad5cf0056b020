package starling.telemetry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Ports;
import starling.testkit.Stalls;

/**
 * One real node on each kernel interface, a script and a real broker, which all go away and come
 * back.
 */
@Tag("live")
class SourcesIT {
  private static final String NETWORK =
      """
      network = { period = '250ms', key_file = 'network.key' }
      model = { order = 0, axes = ['iio', 'hwmon', 'wire', 'zone', 'script', 'json', 'plain'] }
      estimator.gate = false
      status.port = 0
      mqtt = { broker = '127.0.0.1:%d', username = 'pi', password_file = 'mqtt.password' }
      [[node]]
      id = 1
      address = '127.0.0.1:%d'
      sensor = [
        { driver = 'linux', device = 'sys/iio:device0', measures.iio = 'temperature' },
        { driver = 'linux', device = 'sys/hwmon2', measures.hwmon = 'humidity' },
        { driver = 'linux', device = 'sys/28-0316a2795aff', measures.wire = 'temperature' },
        { driver = 'linux', device = 'sys/thermal_zone0', measures.zone = 'temperature' },
        { driver = 'command', command = ['sh', 'read.sh'], measures.script = 'co2' },
        { driver = 'mqtt', topic = 'tele/shed/SENSOR', measures.json = 'BME280.Pressure' },
        { driver = 'mqtt', topic = 'shed/state', measures.plain = 'value' }]
      """;
  private static final Map<String, Double> TRUTH =
      Map.of(
          "iio", 25.0, "hwmon", 45.5, "wire", 23.125, "zone", 48.312, "script", 612.0, "json",
          1009.5, "plain", -3.5);

  @TempDir Path folder;

  private void put(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text + "\n");
  }

  private static long count(Live node, String health) throws Exception {
    return node.status().getAsJsonArray("sensors").asList().stream()
        .filter(sensor -> sensor.getAsJsonObject().get("health").getAsString().equals(health))
        .count();
  }

  private static long missedSteps(Live node) throws Exception {
    return node.status().getAsJsonObject("counters").get("missed_steps").getAsLong();
  }

  private static void awaitTruth(Live node, Broker broker) throws Exception {
    node.await(
        "every sensor",
        () -> {
          broker.publish(
              "tele/shed/SENSOR", "{\"Time\":\"x\",\"BME280\":{\"Pressure\":1009.5}}", false);
          broker.publish("shed/state", "-3.5", false);
          return count(node, "ok") == TRUTH.size()
              && !node.rows().isEmpty()
              && TRUTH.keySet().stream().noneMatch(axis -> last(node).get(axis).isEmpty());
        });
    node.awaitSteps(1);
    TRUTH.forEach(
        (axis, value) -> assertEquals(value, Double.parseDouble(last(node).get(axis)), 1e-6, axis));
  }

  private static Map<String, String> last(Live node) {
    try {
      List<Map<String, String>> rows = node.rows();
      return rows.get(rows.size() - 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void eachGivesTheRightValueAndNoStepIsMissedWithoutIt() throws Exception {
    put("sys/iio:device0/in_temp_raw", "1200");
    put("sys/iio:device0/in_temp_offset", "-400");
    put("sys/iio:device0/in_temp_scale", "31.250000");
    put("sys/hwmon2/humidity1_input", "45500");
    put(
        "sys/28-0316a2795aff/w1_slave",
        "72 01 4b 46 7f ff 0e 10 57 : crc=57 YES\n72 01 4b 46 7f ff 0e 10 57 t=23125");
    put("sys/thermal_zone0/temp", "48312");
    put("sys/port", "co2=612");
    put("read.sh", "touch ran; while cat sys/port; do sleep 0.1; done; exit 1");
    put("network.key", Live.KEY);
    try (Broker broker = new Broker(folder)) {
      Path file =
          Cli.write(folder, "network.toml", NETWORK.formatted(broker.port, Ports.reserve()));
      Cli.ok("check", file);
      assertFalse(Files.exists(folder.resolve("ran")));
      broker.start();
      broker.publish("shed/state", "99", true);
      try (Live node = new Live(file, 1);
          Stalls stalls = new Stalls()) {
        node.await("all but the topics", () -> count(node, "ok") == 5);
        node.awaitSteps(2);
        assertEquals(2, count(node, "starting"), "a retained message is no reading");
        awaitTruth(node, broker);
        long missedAtStart = missedSteps(node);

        Files.move(folder.resolve("sys"), folder.resolve("away"));
        broker.stop();
        node.await("every failure", () -> count(node, "failed") == TRUTH.size());
        node.awaitSteps(2);
        assertEquals("0", last(node).get("sources"));

        Files.move(folder.resolve("away"), folder.resolve("sys"));
        broker.start();
        awaitTruth(node, broker);
        long missed = missedSteps(node);
        stalls.judge(250_000_000, () -> assertEquals(missedAtStart, missed));
        node.stop();
      }
    }
    Files.delete(folder.resolve("ran"));
    assertTrue(Cli.ok("replay", folder.resolve("state")).out().contains(",23.125,"));
    assertFalse(Files.exists(folder.resolve("ran")));
  }
}
