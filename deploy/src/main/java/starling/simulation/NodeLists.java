package starling.simulation;

import java.util.Arrays;
import starling.config.Network;
import starling.radio.frame.Frame;
import starling.settings.Section;

/** Reads a table's {@code nodes}, a list of ids. */
final class NodeLists {
  private NodeLists() {}

  /** By place in the file, whether a node is listed; all are, if there is no list. */
  static boolean[] read(Section table, Network network) {
    boolean[] listed = new boolean[network.nodes().size()];
    Arrays.fill(listed, !table.has("nodes"));
    for (int id : table.integers("nodes", 0, Frame.MAX_NODE_ID)) {
      int place = network.topology().indexOf(id);
      if (place < 0) {
        table.problem("nodes", "there is no node " + id);
      } else {
        listed[place] = true;
      }
    }
    return listed;
  }
}
