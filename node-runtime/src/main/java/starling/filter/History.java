package starling.filter;

import java.util.Arrays;

/**
 * A ring buffer of the last steps. For each it holds the sum of that step's readings, and the map
 * to the step before, as {@link Kernels} defines them.
 */
final class History {
  /** Sums, found by {@link #sumAt}. */
  final double[] sums;

  /** Maps, found by {@link #mapAt}. A model that never changes keeps only one. */
  final double[] maps;

  private final int size;
  private final int length;
  private final boolean varying;
  private int newest;

  History(int length, double[] map, boolean varying) {
    this.size = map.length;
    this.length = length;
    this.varying = varying;
    sums = new double[length * size];
    maps = new double[varying ? length * size : size];
    for (int at = 0; at < maps.length; at += size) {
      System.arraycopy(map, 0, maps, at, size);
    }
  }

  /** Starts a step with no readings. {@code map} leads from it to the step before. */
  void advance(double[] map, Kernels kernels) {
    newest = newest + 1 == length ? 0 : newest + 1;
    kernels.clear(sums, newest * size);
    if (varying) {
      System.arraycopy(map, 0, maps, newest * size, size);
    }
  }

  void clear() {
    Arrays.fill(sums, 0);
  }

  int sumAt(int age) {
    assert age >= 0 && age <= length : "the step is outside the history";
    return (age <= newest ? newest - age : newest - age + length) * size;
  }

  int mapAt(int age) {
    return varying ? sumAt(age) : 0;
  }
}
