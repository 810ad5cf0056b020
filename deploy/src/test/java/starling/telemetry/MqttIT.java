package starling.telemetry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.config.MqttConfig;
import starling.testkit.Eventually;

/** Real nodes against a real Mosquitto. What arrives is compared with the node's own CSV. */
@Tag("live")
class MqttIT {
  private static final String AXIS = MqttConfig.word(Live.AXIS);
  private static final String LOGIN = "username = 'pi', password_file = 'mqtt.password'";

  @TempDir Path folder;

  private Path network(String broker, String more) throws Exception {
    return Live.network(
        folder, "25ms", "mqtt = { broker = '%s', %s%s }".formatted(broker, LOGIN, more));
  }

  private static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }

  /** Each estimate's step and value, in order, without the repeats that QoS 1 allows. */
  private static List<String> estimates(Broker broker) {
    return broker.on("/1/estimate").stream()
        .map(MqttIT::json)
        .map(
            m -> m.get("step") + " " + m.getAsJsonObject("axes").getAsJsonObject(AXIS).get("value"))
        .map(text -> text.replace("null", ""))
        .distinct()
        .toList();
  }

  private static void awaitLast(Broker broker, String presence) throws Exception {
    Eventually.holds(
        () -> {
          String all = String.join(" ", broker.on("/1/status"));
          assertTrue(all.endsWith(presence), all);
        });
  }

  @Test
  void neitherAnOutageNorAStallLosesAnEstimate() throws Exception {
    try (Broker broker = new Broker(folder)) {
      broker.start();
      try (Live node = new Live(network("mqtt://127.0.0.1:" + broker.port, ""), 1)) {
        node.await("estimates", () -> estimates(broker).size() > 5);
        broker.stop();
        node.awaitSteps(60);
        node.await(
            "the problem", () -> node.get("status.txt").contains("PROBLEM    the MQTT broker"));
        broker.start();
        int sofar = node.rows().size();
        node.await("the backlog", () -> estimates(broker).size() > sofar);
        broker.signal("STOP");
        node.awaitSteps(60);
        broker.signal("CONT");
        int more = node.rows().size();
        node.await("the second backlog", () -> estimates(broker).size() > more);
        node.stop();
        awaitLast(broker, "offline");
        assertEquals(
            node.rows().stream()
                .map(row -> row.get("step") + " " + row.get("'" + Live.AXIS))
                .toList(),
            estimates(broker));
      }
    }
  }

  @Test
  void aBufferThatRunsOverKeepsTheNewestAndCountsTheRest() throws Exception {
    try (Broker broker = new Broker(folder)) {
      broker.start();
      broker.signal("STOP");
      try (Live node = new Live(network("127.0.0.1:" + broker.port, ", buffer = 20"), 1)) {
        node.awaitSteps(50);
        assertEquals(20, node.status().getAsJsonObject("mqtt").get("waiting_steps").getAsInt());
        broker.signal("CONT");
        node.await("estimates", () -> estimates(broker).size() > 20);
        long first = json(broker.on("/1/estimate").get(0)).get("step").getAsLong();
        long lost = first - Long.parseLong(node.rows().get(0).get("step"));
        assertTrue(lost >= 30, lost + " lost");
        node.awaitLog("its " + lost + " oldest steps are lost");
      }
    }
  }

  @Test
  void aGatewayOverTlsAnnouncesItsNeighbourAndLeavesAWill() throws Exception {
    try (Broker broker = new Broker(folder)) {
      broker.start();
      Path file =
          network("mqtts://127.0.0.1:" + broker.tlsPort, ", ca_file = 'ca.pem', nodes = [1]");
      String alert = "[[alert]]\nname = 'Too warm'\naxis = %s\nabove = 15\n";
      Files.writeString(file, alert.formatted(Live.quoted(Live.AXIS)), StandardOpenOption.APPEND);
      try (Live gateway = new Live(file, 1);
          Live far = new Live(file, 2)) {
        String reading = "/2/reading/1/" + AXIS;
        gateway.await("node 2's readings", () -> broker.on(reading).size() > 3);
        JsonObject heard = json(broker.on(reading).get(0));
        int line = Math.floorMod(heard.get("step").getAsLong(), 5);
        assertEquals(
            List.of(20.2, 19.8, 20.0, 20.1, 19.9).get(line), heard.get("value").getAsDouble());
        assertTrue(far.status().get("mqtt").isJsonNull());
        gateway.await(
            "both alerts",
            () ->
                broker.on("/1/alert/" + MqttConfig.word("Too warm")).toString().contains("firing")
                    && broker.on("/2/summary/1").toString().contains("Too warm"));
        far.stop();
        gateway.await(
            "its silence", () -> broker.on("/2/heard_by/1").toString().contains("\"silent\""));
        assertFalse((gateway.get("status.json") + gateway.log()).contains("s3cret"));
        awaitLast(broker, "online");
        Eventually.holds(() -> checkDiscovery(broker));
      }
      awaitLast(broker, "offline");
      checkDiscovery(broker);
    }
  }

  /** The pattern is the one by which Home Assistant picks up discovery topics. */
  private static void checkDiscovery(Broker broker) {
    Set<String> topics =
        broker.messages.stream().map(Map.Entry::getKey).collect(Collectors.toSet());
    for (String topic : topics) {
      assertTrue(
          topic.matches("homeassistant/\\w+/[\\w-]+/[\\w-]+/config|starling/[\\w-]+/[12]/[\\w/-]+"),
          topic);
    }
    List<JsonObject> entities = broker.on("/config").stream().distinct().map(MqttIT::json).toList();
    assertEquals(10, entities.stream().map(entity -> entity.get("unique_id")).distinct().count());
    for (JsonObject entity : entities) {
      assertTrue(entity.getAsJsonObject("device").get("name").getAsString().startsWith(Live.NAME));
      assertTrue(topics.contains(entity.get("state_topic").getAsString()), entity.toString());
      if (entity.get("state_topic").getAsString().endsWith("/estimate")) {
        assertEquals(30, entity.get("expire_after").getAsInt());
      }
      assertTrue(entity.get("value_template").getAsString().matches("\\{\\{ [^{}\"\\\\]+ }}"));
    }
  }

  @Test
  void aCertificateForAnotherNameIsRefusedAndSaidSo() throws Exception {
    try (Broker broker = new Broker(folder)) {
      broker.start();
      Path file = network("mqtts://localhost:" + broker.tlsPort, ", ca_file = 'ca.pem'");
      try (Live node = new Live(file, 1)) {
        node.awaitLog("No name matching localhost");
        node.awaitSteps(3);
        assertEquals(List.of(), broker.messages);
      }
    }
  }
}
