package starling.fusion.trust;

/**
 * Maps node ids to small array indices, called slots. When all are taken, a new node gets the slot
 * of the one that has been silent longest.
 */
final class NodeSlots {
  private final int[] nodes;
  private final long[] lastHeard;
  private int size;
  private long visits;

  NodeSlots(int capacity) {
    nodes = new int[capacity];
    lastHeard = new long[capacity];
  }

  /** A node's slot, or -1 if it has none. */
  int find(int node) {
    int slot = size - 1;
    while (slot >= 0 && nodes[slot] != node) {
      slot--;
    }
    return slot;
  }

  /** Assigns a slot to a node that has none, and returns it. */
  int add(int node) {
    int slot = size < nodes.length ? size++ : 0;
    for (int i = 1; i < nodes.length && lastHeard[slot] > 0; i++) {
      slot = lastHeard[i] < lastHeard[slot] ? i : slot;
    }
    nodes[slot] = node;
    return slot;
  }

  void noteHeard(int slot) {
    lastHeard[slot] = ++visits;
  }
}
