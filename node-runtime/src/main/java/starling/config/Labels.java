package starling.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import starling.settings.Section;

/**
 * What people call a network's nodes and units. Nothing that is estimated or sent depends on it.
 *
 * @param names by id, of the nodes that have one
 * @param units by axis, where the file states one
 */
public record Labels(Map<Integer, String> names, Map<String, String> units) {
  private static final int LONGEST_NAME = 64;
  private static final int LONGEST_UNIT = 16;

  static Labels read(Section root, List<NodeConfig> nodes, List<String> axes) {
    Map<Integer, String> names = new HashMap<>();
    List<Section> tables = root.tables("node");
    for (int i = 0; i < nodes.size(); i++) {
      String name = name(tables.get(i));
      if (!name.isEmpty()) {
        names.put(nodes.get(i).id(), name);
      }
    }
    Map<String, String> units = new HashMap<>();
    Section stated = root.table("model").table("units");
    for (String axis : stated.keys()) {
      units.put(axis, line(stated, axis, LONGEST_UNIT));
      if (!axes.contains(axis)) {
        stated.unknown(axis, axis, axes);
      }
    }
    return new Labels(Map.copyOf(names), Map.copyOf(units));
  }

  /** A table's name; empty if it has none. */
  static String name(Section table) {
    return line(table, "name", LONGEST_NAME);
  }

  private static String line(Section table, String key, int longest) {
    String text = table.text(key, "").strip();
    if (text.codePointCount(0, text.length()) > longest
        || text.chars().anyMatch(Character::isISOControl)) {
      table.problem(key, "must be one line of up to " + longest + " characters");
    }
    return text;
  }

  /** A node's name; empty if it has none. */
  public String name(int node) {
    return names.getOrDefault(node, "");
  }

  /** What a node is called otherwise, followed by any name in brackets. */
  public String withName(String label, int node) {
    return name(node).isEmpty() || name(node).equals(label)
        ? label
        : label + " (" + name(node) + ")";
  }
}
