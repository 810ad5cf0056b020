package starling.telemetry.mqtt;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import starling.config.MqttConfig;
import starling.telemetry.Json;
import starling.telemetry.NodeHealth;
import starling.telemetry.Step;

/** The topics of one node, and what goes on each. */
final class Topics {
  private final MqttConfig config;
  private final int id;
  private final long periodNanos;

  Topics(MqttConfig config, int id, long periodNanos) {
    this.config = config;
    this.id = id;
    this.periodNanos = periodNanos;
  }

  String own(String leaf) {
    return config.topic() + "/" + id + "/" + leaf;
  }

  String reading(int node, int sensor, String axis) {
    return config.topic() + "/" + node + "/reading/" + sensor + "/" + MqttConfig.word(axis);
  }

  String link(int node) {
    return config.topic() + "/" + node + "/heard_by/" + id;
  }

  String member(int node) {
    return config.topic() + "/" + node + "/summary/" + id;
  }

  String alert(String name) {
    return own("alert/" + MqttConfig.word(name));
  }

  Message presence(boolean online) {
    return new Message(own("status"), online ? "online" : "offline", true);
  }

  /** A step's estimate, and the readings of this node and of those that it is the gateway for. */
  List<Message> of(Step step) {
    Map<String, Step.Value> axes = new LinkedHashMap<>();
    step.axes().forEach((name, value) -> axes.put(MqttConfig.word(name), value));
    Map<String, Object> estimate = new LinkedHashMap<>();
    estimate.put("time", step.time());
    estimate.put("time_sure", step.timeSure());
    estimate.put("step", step.step());
    estimate.put("node", id);
    estimate.put("status", step.status());
    estimate.put("sources", step.sources());
    estimate.put("axes", axes);
    estimate.put("extras", step.extras());
    estimate.put("unproven", step.unproven());
    List<Message> messages = new ArrayList<>();
    messages.add(new Message(own("estimate"), Json.of(estimate), true));
    for (Step.Reading reading : step.readings()) {
      if (carries(reading.node())) {
        messages.add(of(reading, step));
      }
    }
    return messages;
  }

  /** Whether this node publishes another's readings, or its own. */
  boolean carries(int node) {
    return node == id || config.forwards(node);
  }

  private Message of(Step.Reading reading, Step step) {
    Map<String, Object> payload = new LinkedHashMap<>();
    payload.put("time", step.time().plusNanos((reading.step() - step.step()) * periodNanos));
    payload.put("step", reading.step());
    payload.put("value", reading.value());
    payload.put("verdict", reading.verdict());
    payload.put("via", id);
    payload.put("unproven", step.unproven() && reading.node() != id);
    return new Message(
        reading(reading.node(), reading.sensor(), reading.axis()), Json.of(payload), false);
  }

  /** The node's health and alerts, and what it knows of each node that it is the gateway for. */
  List<Message> of(NodeHealth vitals, long lostSteps) {
    Map<String, Object> health = new LinkedHashMap<>();
    health.put("node", id);
    health.put("listening_only", vitals.listeningOnly());
    health.put("problems", vitals.problemTexts());
    health.put("problem_details", vitals.problems());
    health.put("sensors", vitals.sensors());
    health.put("neighbours", vitals.neighbours());
    health.put("mqtt_lost_steps", lostSteps);
    health.put("counters", vitals.counters());
    List<Message> messages = new ArrayList<>();
    messages.add(new Message(own("health"), Json.of(health), true));
    for (NodeHealth.Neighbour neighbour : vitals.neighbours()) {
      if (config.forwards(neighbour.node())) {
        messages.add(new Message(link(neighbour.node()), Json.of(neighbour), true));
      }
    }
    for (NodeHealth.Member member : vitals.fleet()) {
      if (member.node() != id && config.forwards(member.node())) {
        messages.add(new Message(member(member.node()), Json.of(member), true));
      }
    }
    for (NodeHealth.Alert alert : vitals.alerts()) {
      messages.add(new Message(alert(alert.name()), Json.of(alert), true));
    }
    return messages;
  }
}
