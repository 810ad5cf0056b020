package starling.tune;

import java.util.Arrays;
import java.util.BitSet;
import starling.filter.Angles;

/** The readings of one axis from all nodes, in step order. */
final class Series {
  final int nodeCount;
  int[] steps = new int[1024];
  int[] nodes = new int[steps.length];
  double[] values = new double[steps.length];

  /** The true value at each reading's step; NaN where it is not known. */
  double[] truths = new double[steps.length];

  int size;

  Series(int nodeCount) {
    this.nodeCount = nodeCount;
  }

  void add(int step, int node, double value, double truth) {
    if (size == steps.length) {
      steps = Arrays.copyOf(steps, 2 * size);
      nodes = Arrays.copyOf(nodes, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
      truths = Arrays.copyOf(truths, 2 * size);
    }
    steps[size] = step;
    nodes[size] = node;
    values[size] = value;
    truths[size++] = truth;
  }

  /** Turns headings in degrees into a line that does not wrap. */
  void unwrap() {
    double reference = size == 0 ? 0 : values[0];
    for (int i = 0; i < size; i++) {
      values[i] = Angles.unwrap(values[i], reference);
      truths[i] = Double.isNaN(truths[i]) ? truths[i] : Angles.unwrap(truths[i], reference);
      // Moving only part of the way keeps one wild reading from adding a turn to the rest.
      reference += (values[i] - reference) / 2;
    }
  }

  void remove(BitSet dropped) {
    int total = size;
    size = 0;
    for (int i = dropped.nextClearBit(0); i < total; i = dropped.nextClearBit(i + 1)) {
      add(steps[i], nodes[i], values[i], truths[i]);
    }
  }

  int[] countsByNode() {
    int[] counts = new int[nodeCount];
    for (int i = 0; i < size; i++) {
      counts[nodes[i]]++;
    }
    return counts;
  }

  /** The places of each node's readings, in order. */
  int[][] placesByNode() {
    int[] counts = countsByNode();
    int[][] places = new int[nodeCount][];
    Arrays.setAll(places, node -> new int[counts[node]]);
    for (int i = size - 1; i >= 0; i--) {
      places[nodes[i]][--counts[nodes[i]]] = i;
    }
    return places;
  }
}
