package starling.simulation;

import java.util.Arrays;
import java.util.List;
import starling.radio.frame.Frame;
import starling.settings.Section;
import starling.settings.Templates;

/** Gives nodes their sensors from the [[simulation.sensor]] tables. */
final class SensorTemplates {

  private static final List<String> SELECTORS = List.of("nodes", "every", "first");

  private final List<String> axes;
  private final List<Section> templates;

  SensorTemplates(Section root) {
    axes = root.table("model").texts("axes");
    templates = root.table("simulation").tables("sensor");
  }

  /**
   * With no template, a node that the layout added has the sensors of the first one listed, or else
   * one that measures every axis.
   */
  void apply(List<Section> nodes, List<Section> listed) {
    for (int place = 0; place < nodes.size(); place++) {
      Section node = nodes.get(place);
      for (Section template : templates) {
        if (covers(template, node, place)) {
          add(node, template, place);
        }
      }
      if (templates.isEmpty() && listed.isEmpty()) {
        complete(node.append("sensor"));
      } else if (templates.isEmpty() && !listed.contains(node)) {
        listed
            .get(0)
            .tables("sensor")
            .forEach(sensor -> Templates.copy(sensor, node.append("sensor")));
      }
    }
    templates.forEach(Section::excuse);
  }

  private static boolean covers(Section template, Section node, int place) {
    int every = template.integer("every", 1, 1, Frame.MAX_NODE_ID);
    int first = template.integer("first", 1, 1, Frame.MAX_NODE_ID);
    if (!template.has("nodes")) {
      return place + 1 >= first && (place + 1 - first) % every == 0;
    }
    long id = NodeLayout.idOf(node);
    return Arrays.stream(template.integers("nodes", 0, Frame.MAX_NODE_ID))
        .anyMatch(wanted -> wanted == id);
  }

  private void add(Section node, Section template, int place) {
    Section sensor = node.append("sensor");
    Templates.copy(template, sensor);
    SELECTORS.forEach(sensor::remove);
    // noise_by_node = [1, 2] gives the first node a noise of 1, the second 2, the third 1 again.
    Templates.pickFromLists(sensor, "_by_node", place);
    complete(sensor);
  }

  private void complete(Section sensor) {
    if (!sensor.has("driver")) {
      sensor.put("driver", SimulatedDriver.NAME);
    }
    if (!sensor.hasTable("measures")) {
      List<String> measured = sensor.has("measures") ? sensor.texts("measures") : axes;
      sensor.remove("measures");
      measured.forEach(axis -> sensor.open("measures").put(axis, axis));
    }
  }
}
