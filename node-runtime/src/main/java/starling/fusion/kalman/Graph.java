package starling.fusion.kalman;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import starling.filter.kernel.Matrices;
import starling.fusion.EstimatorContext;

/** What consensus needs to know of the links in the network file. */
final class Graph {
  private static final int POWER_ITERATIONS = 2000;

  private final Map<Integer, Integer> indices = new HashMap<>();
  private final int[][] neighbours;

  Graph(List<EstimatorContext.Member> nodes) {
    for (int i = 0; i < nodes.size(); i++) {
      indices.put(nodes.get(i).id(), i);
    }
    neighbours =
        nodes.stream()
            .map(node -> node.neighbours().stream().mapToInt(this::indexOf).toArray())
            .toArray(int[][]::new);
  }

  private int indexOf(int id) {
    return indices.getOrDefault(id, 0);
  }

  int size() {
    return neighbours.length;
  }

  int degree(int id) {
    return neighbours[indexOf(id)].length;
  }

  int maxDegree() {
    return Arrays.stream(neighbours).mapToInt(list -> list.length).max().orElse(0);
  }

  /** Whether every node hears every other, so that one round finds an exact average. */
  boolean isComplete() {
    return Arrays.stream(neighbours).allMatch(list -> list.length == size() - 1);
  }

  /** The Laplacian's largest eigenvalue, by power iteration. */
  double largestEigenvalue() {
    int n = size();
    double[] x = new SplittableRandom(0).doubles(n, -1, 1).toArray();
    double[] next = new double[n];
    double length = 0;
    for (int pass = 0; pass < POWER_ITERATIONS; pass++) {
      for (int i = 0; i < n; i++) {
        next[i] = neighbours[i].length * x[i];
        for (int j : neighbours[i]) {
          next[i] -= x[j];
        }
      }
      length = Math.sqrt(Matrices.dot(next, next, n));
      if (length == 0) {
        break;
      }
      for (int i = 0; i < n; i++) {
        x[i] = next[i] / length;
      }
    }
    return length;
  }
}
