package starling.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import starling.fusion.Subject;
import starling.input.FileLimits;
import starling.node.AlertRule;
import starling.node.ReadingCodec;
import starling.node.SensorPlan;
import starling.radio.frame.Frame;
import starling.sensor.Driver;
import starling.settings.Section;

/** Reads the [[node]] tables. */
final class NodeReader {
  static final int MAX_NODES = FileLimits.NETWORK_NODES;

  static final int MAX_NEIGHBOURS = FileLimits.NEIGHBOURS;

  private final List<Driver> drivers;
  private final Subject subject;
  private final long periodNanos;
  private final List<PinAndBusClaims> claims = new ArrayList<>();
  private List<AlertRule> alerts = List.of();
  private List<Section> alertTables = List.of();

  NodeReader(List<Driver> drivers, Subject subject, long periodNanos) {
    this.drivers = drivers;
    this.subject = subject;
    this.periodNanos = periodNanos;
  }

  /** Has the nodes claim the pins of these alerts, which are those of the file's tables. */
  NodeReader withAlerts(List<AlertRule> rules, List<Section> tables) {
    alerts = rules;
    alertTables = tables;
    return this;
  }

  /** A node for each table, in order; none if there are too many. */
  List<NodeConfig> read(Section root, List<Section> tables) {
    if (tables.isEmpty()) {
      root.problem(
          "node",
          "the file has no node; add a [[node]] table with an id"
              + (root.has("simulation") ? ". Only `simulate` makes nodes from a layout" : ""));
    }
    long open = tables.stream().filter(table -> !table.has("neighbours")).count();
    if (tables.size() > MAX_NODES || (open > 0 && tables.size() > MAX_NEIGHBOURS + 1)) {
      root.problem(
          "node",
          "there are %d nodes; the limit is %d, or %d if each lists its neighbours"
              .formatted(tables.size(), MAX_NEIGHBOURS + 1, MAX_NODES));
      tables.forEach(Section::excuse);
      return List.of();
    }
    Set<Integer> ids = new HashSet<>();
    List<NodeConfig> nodes = new ArrayList<>();
    for (Section table : tables) {
      table.require("id", "1");
      // A node with no usable id still gets one of its own, so that the rest can be checked.
      int id = table.integer("id", -1 - nodes.size(), 0, Frame.MAX_NODE_ID);
      if (!ids.add(id)) {
        table.problem("id", "is used twice; each node needs its own");
      }
      nodes.add(read(table, id));
    }
    for (int i = 0; i < nodes.size(); i++) {
      for (int other : nodes.get(i).neighbours()) {
        if (!ids.contains(other)) {
          tables.get(i).problem("neighbours", "there is no node " + other + " in the file");
        }
      }
    }
    return List.copyOf(nodes);
  }

  /** Sets the pins of the nodes that were read against those of their radios and buses. */
  void checkClaims(
      List<NodeConfig> nodes, Section radio, @Nullable LoraConfig lora, boolean strict) {
    Set<String> said = new HashSet<>();
    for (int i = 0; i < nodes.size(); i++) {
      claims.get(i).check(radio, lora == null ? null : lora.board(nodes.get(i).id()), strict, said);
    }
  }

  private NodeConfig read(Section table, int id) {
    double[] position = table.numbers("position");
    if (position.length == 1 || position.length > 3) {
      table.problem("position", "needs x and y in metres, such as [2.5, 0]");
      position = new double[2];
    }
    int[] neighbours =
        Arrays.stream(table.integers("neighbours", 0, Frame.MAX_NODE_ID))
            .filter(other -> other != id)
            .distinct()
            .sorted()
            .toArray();
    if (neighbours.length > MAX_NEIGHBOURS) {
      table.problem("neighbours", "lists more than the limit of " + MAX_NEIGHBOURS);
    }
    List<Section> sensorTables = table.tables("sensor");
    if (sensorTables.size() > ReadingCodec.MAX_SENSORS) {
      table.problem("sensor", "a node may have up to " + ReadingCodec.MAX_SENSORS + " sensors");
    }
    PinAndBusClaims own = new PinAndBusClaims(table);
    claims.add(own);
    SensorReader reader = new SensorReader(drivers, subject, periodNanos, position, own);
    List<SensorPlan> sensors = new ArrayList<>();
    for (Section sensor : sensorTables) {
      sensors.add(reader.read(sensor, id, sensors.size()));
    }
    own.addAlerts(id, alerts, alertTables);
    return new NodeConfig(
        id,
        position,
        !table.has("neighbours"),
        neighbours,
        List.copyOf(sensors),
        own.buses(),
        own.pins(),
        List.copyOf(own.overlays),
        List.copyOf(own.devices));
  }
}
