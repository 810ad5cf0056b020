package starling.fusion.trust;

/**
 * Numbers the nodes that are heard. A new one takes the place of the longest silent, if it must.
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

  /** A node's number; -1 if it has none. */
  int find(int node) {
    int slot = size - 1;
    while (slot >= 0 && nodes[slot] != node) {
      slot--;
    }
    return slot;
  }

  /** Gives a node that has no number one. */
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
