package starling.replay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.radio.frame.Frame;
import starling.settings.Section;

/** Rewrites a network file, or an empty one, so that its nodes and sensors are those of a log. */
final class ReplayNetwork {
  private final Section root;

  ReplayNetwork(Section root) {
    this.root = root;
  }

  /** Whether any sensor is made of parts, which then name the log's columns themselves. */
  boolean hasCompoundSensors() {
    return sensors().stream().anyMatch(sensor -> !parts(sensor).isEmpty());
  }

  boolean hasSensors() {
    return !sensors().isEmpty();
  }

  /** Feeds every sensor from the log: each channel is the column of that name. */
  void feedFromLog() {
    for (Section sensor : sensors()) {
      List<Section> parts = parts(sensor);
      if (parts.isEmpty()) {
        sensor.put("driver", LogDriver.NAME);
        sensor.excuse();
      }
      for (Section part : parts) {
        if (!part.text("driver", "").equals(LogDriver.NAME)) {
          part.problem("driver", "in a replay each part must be \"recorded\", and name a column");
        }
      }
    }
  }

  /**
   * Makes the log's columns the model's axes, and has each of the log's nodes measure them all. A
   * column keeps the settings of the file's axis with its name, with its channel, or in its place.
   *
   * @return the column of each axis, in the model's order
   */
  List<String> measureColumns(List<String> columns, List<Integer> ids) {
    Section model = root.open("model");
    Map<String, String> columnOfAxis = match(model.texts("axes"), columns);
    List<String> stated = model.texts("axes");
    model.put("axes", List.copyOf(columnOfAxis.keySet()));
    keepSettingsOfReplayedAxes(stated, columnOfAxis);
    List<Integer> unlisted = new ArrayList<>(ids);
    for (Section node : root.tables("node")) {
      Integer id = node.integer("id", -1, 0, Frame.MAX_NODE_ID);
      unlisted.remove(id);
      measure(node, columnOfAxis, ids.contains(id));
    }
    for (int id : unlisted) {
      Section node = root.append("node");
      node.put("id", (long) id);
      measure(node, columnOfAxis, true);
    }
    return List.copyOf(columnOfAxis.values());
  }

  /** An axis may be named by its column; a setting of one that is not replayed is no mistake. */
  private void keepSettingsOfReplayedAxes(List<String> stated, Map<String, String> columnOfAxis) {
    Predicate<String> kept = axis -> columnOfAxis.containsKey(axis) || !stated.contains(axis);
    Section model = root.open("model");
    for (String key : List.of("angles", "local")) {
      if (model.has(key)) {
        model.put(
            key,
            model.texts(key).stream()
                .filter(kept)
                .map(axis -> axisOf(axis, columnOfAxis))
                .toList());
      }
    }
    for (String key : List.of("min", "max", "units")) {
      if (model.hasTable(key)) {
        stated.stream().filter(kept.negate()).forEach(model.table(key)::remove);
      }
    }
    if (root.has("alert")) {
      List<Section> alerts = root.tables("alert");
      root.put("alert", alerts.stream().filter(each -> kept.test(each.text("axis", ""))).toList());
    }
  }

  /** Makes an angle of each axis that a sensor reads from one of these columns. */
  void markAngles(List<String> columns) {
    for (String column : columns) {
      Set<String> angles = new LinkedHashSet<>(root.table("model").texts("angles"));
      List<String> axes = axesOf(column);
      if (axes.isEmpty()) {
        throw new BadInputException(
            "--angles %s is not an axis: the network file says how its sensors use that column"
                .formatted(Quoting.quote(column)));
      }
      angles.addAll(axes);
      root.open("model").put("angles", List.copyOf(angles));
    }
  }

  /** Whether the file leaves it to the user to say that this column is an angle. */
  boolean isPlainAxis(String column) {
    List<String> axes = axesOf(column);
    return !axes.isEmpty()
        && axes.stream().noneMatch(root.table("model").texts("angles")::contains);
  }

  private List<String> axesOf(String column) {
    return sensors().stream()
        .filter(sensor -> parts(sensor).isEmpty())
        .map(sensor -> sensor.table("measures"))
        .flatMap(pairs -> pairs.keys().stream().filter(axis -> pairs.text(axis, "").equals(column)))
        .toList();
  }

  private static String axisOf(String name, Map<String, String> columnOfAxis) {
    return columnOfAxis.entrySet().stream()
        .filter(pair -> !columnOfAxis.containsKey(name) && pair.getValue().equalsIgnoreCase(name))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(name);
  }

  private Map<String, String> match(List<String> axes, List<String> columns) {
    List<String> free = new ArrayList<>(columns);
    Map<String, String> named = new LinkedHashMap<>();
    for (String axis : axes) {
      Optional<String> column = free.stream().filter(name -> isNameOf(name, axis)).findFirst();
      column.ifPresent(name -> named.put(axis, name));
      column.ifPresent(free::remove);
    }
    Map<String, String> columnOfAxis = new LinkedHashMap<>();
    for (String axis : axes) {
      if (named.containsKey(axis)) {
        columnOfAxis.put(axis, named.get(axis));
      } else if (axes.size() == columns.size()) {
        columnOfAxis.put(axis, free.remove(0));
      }
    }
    free.forEach(column -> columnOfAxis.put(column, column));
    return columnOfAxis;
  }

  private boolean isNameOf(String column, String axis) {
    return column.equalsIgnoreCase(axis)
        || sensors().stream()
            .anyMatch(sensor -> sensor.table("measures").text(axis, "").equalsIgnoreCase(column));
  }

  /** Gives each column to the node's first sensor of that axis, and what is left to a new one. */
  private static void measure(Section node, Map<String, String> columnOfAxis, boolean inLog) {
    Map<String, String> left = new LinkedHashMap<>(columnOfAxis);
    List<Section> kept = new ArrayList<>();
    for (Section sensor : node.tables("sensor")) {
      Section measures = sensor.table("measures");
      for (String axis : measures.keys()) {
        String column = left.remove(axis);
        if (column == null) {
          measures.remove(axis);
        } else {
          measures.put(axis, column);
        }
      }
      if (!measures.keys().isEmpty()) {
        kept.add(sensor);
      }
    }
    node.put("sensor", kept);
    if (inLog && !left.isEmpty()) {
      Section sensor = node.append("sensor");
      sensor.put("driver", LogDriver.NAME);
      left.forEach(sensor.open("measures")::put);
    }
  }

  private List<Section> sensors() {
    return root.tables("node").stream().flatMap(node -> node.tables("sensor").stream()).toList();
  }

  private static List<Section> parts(Section sensor) {
    return sensor.tablesWith("driver");
  }
}
