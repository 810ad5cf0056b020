package starling.telemetry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.config.MqttConfig;

/** The [recorder], [status] and [mqtt] tables, in the commands that only read them. */
class TablesTest {
  private static final String FILE =
      """
      network = { period = "1s" }
      model = { axes = ["t"] }
      recorder = { enabled = true, megabytes = 8, flush = "1min" }
      status = { enabled = true, bind = "0.0.0.0", port = 8080 }
      node = [{ id = 1, sensor = [{ driver = "sht4x", measures = { t = "temperature" } }] }]
      [mqtt]
      broker = "mqtts://127.0.0.1"
      username = "pi"
      password_file = "mqtt.password"
      topic = "farm/north"
      nodes = [1]
      gateway = true
      discovery = true
      discovery_prefix = "ha"
      buffer = 100
      """;

  @TempDir Path folder;

  @Test
  void everyCommandAcceptsThem() {
    Path file = Cli.write(folder, "n.toml", FILE);
    Cli.ok(
        "replay",
        Cli.write(folder, "log.csv", "time,t\n0,1\n1,2\n2,3\n"),
        "--value",
        "t",
        "--config",
        file);
    Cli.ok("simulate", file, "--runs", 1, "--set", "simulation.steps=30");
    assertTrue(Cli.refused("check", file).contains("mqtt.password"));
    Cli.write(folder, "mqtt.password", "\uFEFFsecret\r\n\r\n");
    assertTrue(Cli.ok("check", file).out().contains("mqtts://127.0.0.1:8883 under farm/north/"));
    assertTrue(Cli.refused("check", file, "--set", "mqtt.ca_file=n.toml").contains("certificate"));
  }

  @Test
  void mistakesAreNamedAndSecretsAreNotShown() {
    String text =
        FILE.replace("mqtts://", "mqtts://pi:hunter2@")
            .replace("buffer = 100", "password = 'hunter2'")
            .replace("farm/north", "farm/#")
            .replace("nodes = [1]", "nodes = [9]")
            .replace("0.0.0.0", "0.0.0.0:80")
            .replace("megabytes", "megabyte");
    String said = Cli.refused("check", Cli.write(folder, "n.toml", text));
    assertFalse(said.contains("hunter2"), said);
    Stream.of("mqtt.broker", "mqtt.password:", "no + or #", "no node 9", "status.bind", "megabytes")
        .forEach(part -> assertTrue(said.contains(part), part + " in\n" + said));
  }

  @Test
  void namesStayApartInTopics() {
    assertEquals("air_quality-2", MqttConfig.word("air_quality-2"));
    assertEquals(
        7,
        Stream.of("a/b", "a+b", "a#b", "a_b", "", "温度", "湿度")
            .map(MqttConfig::word)
            .filter(word -> word.matches("[A-Za-z0-9_-]+"))
            .distinct()
            .count());
  }
}
