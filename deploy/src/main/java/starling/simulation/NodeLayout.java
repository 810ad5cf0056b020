package starling.simulation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.radio.frame.Frame;
import starling.settings.MatrixSettings;
import starling.settings.Section;
import starling.table.NumberTable;

/** Turns [simulation.layout] into the [[node]] tables of a network file, with their links. */
final class NodeLayout {
  private final Section root;
  private final Section table;
  private final Consumer<String> notes;
  private final Map<Long, Section> listed = new HashMap<>();
  private final List<Section> nodes = new ArrayList<>();

  NodeLayout(Section root, Consumer<String> notes) {
    this.root = root;
    this.notes = notes;
    table = root.table("simulation").table("layout");
  }

  static Long idOf(Section node) {
    return (long) node.integer("id", 0, 0, Frame.MAX_NODE_ID);
  }

  static double distance(double[] a, double[] b) {
    double squares = 0;
    for (int i = 0; i < Math.min(a.length, b.length); i++) {
      squares += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(squares);
  }

  void expand() {
    List<Section> stated = root.tables("node");
    stated.forEach(node -> listed.put(idOf(node), node));
    String fallback = table.has("file") ? "csv" : "listed";
    switch (table.choice("type", fallback, List.of("listed", "csv", "random", "grid"))) {
      case "csv" -> placeFromFile();
      case "random" -> placeAtRandom();
      case "grid" -> placeOnGrid();
      default -> nodes.addAll(stated);
    }
    if (nodes.isEmpty() && root.anyProblems()) {
      // A stand-in, so that the mistake in the layout is the only one reported.
      place(1, 0, 0);
    }
    root.put("node", nodes);
    link();
    new SensorTemplates(root).apply(nodes, stated);
  }

  /** A node that the file lists keeps its sensors and settings. */
  private Section place(long id, double... position) {
    Section node = listed.remove(id);
    if (node == null) {
      node = root.detached("node");
      node.put("id", id);
    }
    node.put("position", Arrays.stream(position).boxed().toList());
    node.remove("neighbours");
    nodes.add(node);
    return node;
  }

  private void placeFromFile() {
    table.require("file", "\"nodes.csv\"");
    Path file = table.path("file");
    try {
      if (file != null) {
        readPlaces(file);
      }
    } catch (BadInputException e) {
      table.problem("file", String.valueOf(e.getMessage()));
    }
  }

  private void readPlaces(Path file) {
    List<String> header = NumberTable.header(file);
    List<String> columns = new ArrayList<>(List.of("node", "x", "y"));
    for (String optional : List.of("z", "head")) {
      if (header.stream().anyMatch(optional::equalsIgnoreCase)) {
        columns.add(optional);
      }
    }
    NumberTable rows = NumberTable.read(file, columns, DataNotes.unlessBuiltIn(file, notes));
    if (rows.rows() > FileLimits.NETWORK_NODES) {
      throw new BadInputException("has more nodes than the limit of " + FileLimits.NETWORK_NODES);
    }
    for (int row = 0; row < rows.rows(); row++) {
      double id = rows.value(row, 0);
      double[] position = new double[columns.contains("z") ? 3 : 2];
      for (int i = 0; i < position.length; i++) {
        position[i] = rows.value(row, 1 + i);
      }
      if (id != Math.rint(id) || !Arrays.stream(position).allMatch(Double::isFinite)) {
        throw new BadInputException("data row " + (row + 1) + " needs a whole id and a position");
      }
      Section node = place((long) id, position);
      int head = columns.indexOf("head");
      if (head >= 0 && !Double.isNaN(rows.value(row, head))) {
        node.put("head", rows.value(row, head));
      }
    }
  }

  private void placeAtRandom() {
    table.require("nodes", "50");
    table.require("size", "[100, 100]");
    int count = table.integer("nodes", 1, 1, FileLimits.NETWORK_NODES);
    double[] size = pair("size", 1);
    double[] origin = pair("origin", 0);
    SplittableRandom random = new SplittableRandom(table.integer("seed", 1, 0, Integer.MAX_VALUE));
    for (int id = 1; id <= count; id++) {
      place(
          id, origin[0] + size[0] * random.nextDouble(), origin[1] + size[1] * random.nextDouble());
    }
  }

  private void placeOnGrid() {
    table.require("nodes", "25");
    table.require("spacing", "10");
    int count = table.integer("nodes", 1, 1, FileLimits.NETWORK_NODES);
    int columns = table.integer("columns", (int) Math.ceil(Math.sqrt(count)), 1, count);
    double spacing = table.positive("spacing", 1);
    double[] origin = pair("origin", 0);
    for (int i = 0; i < count; i++) {
      int row = i / columns;
      place(i + 1L, origin[0] + spacing * (i % columns), origin[1] + spacing * row);
    }
  }

  private double[] pair(String key, double fallback) {
    return MatrixSettings.vector(table, key, 2, new double[] {fallback, fallback});
  }

  private void link() {
    double range = table.positive("radio_range", Double.POSITIVE_INFINITY);
    int[] ring = table.integers("ring", 1, FileLimits.NETWORK_NODES);
    double[][] positions = nodes.stream().map(n -> n.numbers("position")).toArray(double[][]::new);
    for (String key : List.of("radio_range", "sensing_range")) {
      if (table.has(key) && Arrays.stream(positions).anyMatch(position -> position.length < 2)) {
        table.problem(key, "needs a position for every node");
      }
    }
    if (range == Double.POSITIVE_INFINITY && ring.length == 0) {
      return;
    }
    List<Long> ids = nodes.stream().map(NodeLayout::idOf).toList();
    for (int i = 0; i < ids.size(); i++) {
      Section node = nodes.get(i);
      boolean open = !node.has("neighbours");
      int[] allowed = node.integers("neighbours", 0, Frame.MAX_NODE_ID);
      Arrays.sort(allowed);
      List<Long> neighbours = new ArrayList<>();
      for (int j = 0; j < ids.size(); j++) {
        if (j != i
            && distance(positions[i], positions[j]) <= range
            && (ring.length == 0 || onRing(ring, Math.abs(i - j), ids.size()))
            && (open || Arrays.binarySearch(allowed, ids.get(j).intValue()) >= 0)) {
          neighbours.add(ids.get(j));
        }
      }
      if (neighbours.size() > FileLimits.NEIGHBOURS) {
        table.problem(
            "radio_range",
            "gives node %d more neighbours than the limit of %d"
                .formatted(ids.get(i), FileLimits.NEIGHBOURS));
        nodes.forEach(each -> each.put("neighbours", List.of()));
        return;
      }
      node.put("neighbours", neighbours);
    }
  }

  private static boolean onRing(int[] offsets, int apart, int count) {
    return Arrays.stream(offsets).anyMatch(offset -> offset == apart || offset == count - apart);
  }
}
