package starling.telemetry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Ports;

/** Three real nodes with encrypted frames: one reads 25 too high, and the only hygrometer dies. */
@Tag("live")
class ProblemsIT {
  private static final String NETWORK =
      """
      network = { name = "shed", period = "100ms" }
      model.axes = ["t", "rh"]
      radio.encrypt = true
      status.port = 0
      mqtt = { broker = "127.0.0.1:%d", username = "pi", password_file = "mqtt.password", nodes = [1] }
      node = [
        { id = 1, address = "127.0.0.1:%d", sensor = [{ driver = "sht4x", measures = { t = "temperature" } }] },
        { id = 2, address = "127.0.0.1:%d", sensor = [{ driver = "sht4x", measures = { t = "temperature" }, offset = 25 }] },
        { id = 3, address = "127.0.0.1:%d", sensor = [{ driver = "sht4x", measures = { t = "temperature", rh = "humidity" } }] },
      ]
      """;

  @TempDir Path folder;

  private static List<String> codes(Broker broker) {
    List<String> health = broker.on("/1/health");
    if (health.isEmpty()) {
      return List.of("no health yet");
    }
    JsonObject last = JsonParser.parseString(health.get(health.size() - 1)).getAsJsonObject();
    return last.getAsJsonArray("problem_details").asList().stream()
        .map(each -> each.getAsJsonObject())
        .map(each -> each.get("code").getAsString() + " " + each.get("node"))
        .sorted()
        .toList();
  }

  private Path network(Broker broker) {
    return Cli.write(
        folder,
        "network.toml",
        NETWORK.formatted(broker.port, Ports.reserve(), Ports.reserve(), Ports.reserve()));
  }

  @Test
  void eachCauseReachesEveryOutput() throws Exception {
    try (Broker broker = new Broker(folder)) {
      broker.start();
      Path file = network(broker);
      try (Live one = new Live(file, 1, "--emulate");
          Live two = new Live(file, 2, "--emulate")) {
        try (Live three = new Live(file, 3, "--emulate")) {
          three.await("the offset", () -> codes(broker).contains("sensor_outvoted 2"));
        }
        List<String> all = List.of("axis_stale 1", "neighbour_silent 3", "sensor_outvoted 2");
        two.await("the death", () -> codes(broker).containsAll(all));

        assertEquals(0, Cli.run("status", one.page()).status());
        assertEquals(1, Cli.run("status", one.page(), "--check", "--json").status());
        Cli check = Cli.run("status", one.page(), "--check");
        assertEquals(1, check.status());
        assertTrue(check.out().contains("rh = none, stale, 0 sources"), check.out());
        assertTrue(one.get("metrics").contains("code=\"axis_stale\",about=\"1\",axis=\"rh\"} 1"));
        one.awaitLog("problem neighbour_silent: node 3");
        assertTrue(
            one.csv()
                .lines()
                .findFirst()
                .orElseThrow()
                .endsWith(",step,t_status,t_sources,rh_status,rh_sources"));
        one.await(
            "one axis that is ok beside one that is stale",
            () ->
                one.rows().stream()
                    .anyMatch(
                        row ->
                            row.get("t_status").equals("ok")
                                && row.get("rh_status").equals("stale")));
      }
    }
  }
}
