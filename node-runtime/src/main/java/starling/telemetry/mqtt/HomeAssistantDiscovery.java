package starling.telemetry.mqtt;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import starling.config.MqttConfig;
import starling.config.Network;
import starling.telemetry.AxisLabel;
import starling.telemetry.Json;
import starling.telemetry.NodeHealth;
import starling.telemetry.Step;

/**
 * Home Assistant's discovery messages for one connection: a device for each node. Users' names
 * reach its ids and templates only through {@link MqttConfig#word}.
 */
final class HomeAssistantDiscovery {
  /** Bounds what nodes that the file does not list can make a gateway remember and announce. */
  private static final int MAX_ENTITIES = 4096;

  private static final int EXPIRE_AFTER_SENDS = 10;
  private static final long LEAST_EXPIRY_SECONDS = 60;
  private static final int EXPIRE_AFTER_STEPS = 3;
  private static final long LEAST_STEP_EXPIRY_SECONDS = 30;

  private final MqttConfig config;
  private final Network network;
  private final int id;
  private final Topics topics;
  private final List<AxisLabel> axes;
  private final Set<String> announced = new HashSet<>();
  private final List<Message> pending = new ArrayList<>();

  HomeAssistantDiscovery(MqttConfig config, Network network, int id, Topics topics) {
    this.config = config;
    this.network = network;
    this.id = id;
    this.topics = topics;
    axes = AxisLabel.of(network);
  }

  /** The entities of the node itself. */
  List<Message> ofNode() {
    String estimate = topics.own("estimate");
    for (AxisLabel axis : axes) {
      String word = MqttConfig.word(axis.name());
      Map<String, Object> entity =
          entity(axis.name(), estimate, "value_json.axes['" + word + "'].value");
      measure(entity, axis);
      entity.put("json_attributes_topic", estimate);
      entity.put(
          "json_attributes_template",
          "{{ {'status': %1$s.status, 'sources': %1$s.sources, 'expected': %1$s.expected} | tojson }}"
              .formatted("value_json.axes['" + word + "']"));
      announceOfStep("estimate_" + word, entity);
    }
    announceOfStep("status", diagnostic("Status", estimate, "value_json.status"));
    announceOfStep("sources", diagnostic("Sources", estimate, "value_json.sources"));
    Map<String, Object> problem =
        diagnostic("Problem", topics.own("health"), "'ON' if value_json.problems else 'OFF'");
    problem.put("device_class", "problem");
    problem.put("json_attributes_topic", topics.own("health"));
    problem.put(
        "json_attributes_template", "{{ {'problems': value_json.problem_details} | tojson }}");
    announce("binary_sensor", id, "problem", problem);
    return drain();
  }

  /** A node that hangs may keep its connection, so the will alone would leave its last value up. */
  private void announceOfStep(String object, Map<String, Object> entity) {
    entity.put("expire_after", expirySeconds(EXPIRE_AFTER_STEPS, LEAST_STEP_EXPIRY_SECONDS));
    announce("sensor", id, object, entity);
  }

  private long expirySeconds(int steps, long leastSeconds) {
    return Math.max(leastSeconds, Math.round(steps * (network.periodNanos() / 1e9)));
  }

  /** The entities of those of a step's readings that are the first of their kind. */
  List<Message> of(Step step) {
    for (Step.Reading reading : step.readings()) {
      String object = "reading_" + reading.sensor() + "_" + MqttConfig.word(reading.axis());
      if (!topics.carries(reading.node()) || !isNew(reading.node(), object)) {
        continue;
      }
      Map<String, Object> entity =
          entity(
              reading.axis() + " (sensor " + reading.sensor() + ")",
              topics.reading(reading.node(), reading.sensor(), reading.axis()),
              "value_json.value");
      int axis = network.subject().axes().indexOf(reading.axis());
      measure(entity, axis < 0 ? AxisLabel.ofPart(reading.axis()) : axes.get(axis));
      // Any gateway may bring a reading, so it depends on its age and not on this one's presence.
      entity.remove("availability_topic");
      entity.put(
          "expire_after",
          expirySeconds(EXPIRE_AFTER_SENDS * network.radio().batch(), LEAST_EXPIRY_SECONDS));
      announce("sensor", reading.node(), object, entity);
    }
    return drain();
  }

  /** The entities of the alerts, and of the nodes and links that are new to a gateway. */
  List<Message> of(NodeHealth vitals) {
    for (NodeHealth.Neighbour neighbour : vitals.neighbours()) {
      if (config.forwards(neighbour.node())) {
        Map<String, Object> entity =
            diagnostic(
                "Heard by node " + id,
                topics.link(neighbour.node()),
                "'ON' if value_json.state == 'ok' else 'OFF'");
        entity.put("device_class", "connectivity");
        announce("binary_sensor", neighbour.node(), "heard_by_" + id, entity);
      }
    }
    vitals.fleet().stream()
        .filter(member -> member.node() != id && config.forwards(member.node()))
        .forEach(this::announceMember);
    for (NodeHealth.Alert alert : vitals.alerts()) {
      // Home Assistant shows "None" as unknown, where OFF would be an all-clear.
      String state =
          "'ON' if value_json.state == 'firing' else 'None' if value_json.state == 'unknown' else 'OFF'";
      Map<String, Object> entity = entity(alert.name(), topics.alert(alert.name()), state);
      entity.put("device_class", "problem");
      announce("binary_sensor", id, "alert_" + MqttConfig.word(alert.name()), entity);
    }
    return drain();
  }

  /** What a node with no uplink of its own would otherwise lack. */
  private void announceMember(NodeHealth.Member member) {
    String topic = topics.member(member.node());
    String via = config.nodes().size() == 1 ? "" : " (via node " + id + ")";
    Map<String, Object> problem =
        diagnostic("Problem" + via, topic, "'ON' if value_json.problems else 'OFF'");
    problem.put("device_class", "problem");
    problem.put("json_attributes_topic", topic);
    announce("binary_sensor", member.node(), "problem_via_" + id, problem);
    announce(
        "sensor",
        member.node(),
        "link_via_" + id,
        diagnostic("Link" + via, topic, "value_json.link"));
    if (!Double.isNaN(member.rssiDbm())) {
      Map<String, Object> signal = diagnostic("Signal" + via, topic, "value_json.rssi_dbm");
      signal.put("device_class", "signal_strength");
      signal.put("unit_of_measurement", "dBm");
      announce("sensor", member.node(), "signal_via_" + id, signal);
    }
  }

  private Map<String, Object> entity(String name, String topic, String expression) {
    Map<String, Object> entity = new LinkedHashMap<>();
    entity.put("name", name);
    entity.put("state_topic", topic);
    entity.put("value_template", "{{ " + expression + " }}");
    entity.put("availability_topic", topics.own("status"));
    return entity;
  }

  private Map<String, Object> diagnostic(String name, String topic, String expression) {
    Map<String, Object> entity = entity(name, topic, expression);
    entity.put("entity_category", "diagnostic");
    return entity;
  }

  private void measure(Map<String, Object> entity, AxisLabel axis) {
    if (!axis.angle()) {
      // Home Assistant's statistics would average 359 and 1 to 180.
      entity.put("state_class", "measurement");
    }
    if (!axis.unit().isEmpty()) {
      entity.put("unit_of_measurement", axis.unit());
    }
    String deviceClass =
        switch (axis.unit()) {
          case "°C" -> "temperature";
          // Every driver's per cent is humidity, but a stated one may be of soil or a battery.
          case "%" -> network.labels().units().containsKey(axis.name()) ? "" : "humidity";
          case "V" -> "voltage";
          case "ppm" -> gas(axis.name().toLowerCase(Locale.ROOT));
          default -> "";
        };
    if (!deviceClass.isEmpty()) {
      entity.put("device_class", deviceClass);
    }
  }

  private static String gas(String name) {
    return name.equals("co") ? "carbon_monoxide" : name.contains("co2") ? "carbon_dioxide" : "";
  }

  private boolean isNew(int node, String object) {
    return !config.discoveryPrefix().isEmpty()
        && announced.size() < MAX_ENTITIES
        && !announced.contains(node + "/" + object);
  }

  private void announce(String component, int node, String object, Map<String, Object> entity) {
    if (!isNew(node, object)) {
      return;
    }
    announced.add(node + "/" + object);
    String name = network.labels().name(node);
    String device = Publisher.identifier(network, node);
    entity.put("unique_id", device + "_" + object);
    entity.put(
        "device",
        Map.of(
            "identifiers",
            List.of(device),
            "name",
            name.isEmpty() ? network.name() + " node " + node : name,
            "model",
            "Starling node"));
    entity.put("origin", Map.of("name", "Starling"));
    String topic = String.join("/", config.discoveryPrefix(), component, device, object, "config");
    pending.add(new Message(topic, Json.of(entity), true));
  }

  private List<Message> drain() {
    List<Message> messages = List.copyOf(pending);
    pending.clear();
    return messages;
  }
}
