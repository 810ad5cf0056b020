package starling.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The simpler models inside a model. Holding a polynomial's rate at zero leaves a level, and so
 * does holding a harmonic model's amplitudes at zero. A rotation has no simpler model.
 */
final class Orders {
  /** Each order adds a fit at every horizon, so a model of many harmonics cannot have them all. */
  private static final int MOST = 3;

  private Orders() {}

  /** The states that each order keeps, from the simplest to the whole model. */
  static int[][] of(Model model) {
    int n = model.states();
    boolean[] kept = new boolean[n];
    List<int[]> orders = new ArrayList<>();
    while (orders.size() < MOST - 1 && addStates(model, kept)) {
      int[] states = IntStream.range(0, n).filter(i -> kept[i]).toArray();
      if (states.length < n) {
        orders.add(states);
      }
    }
    orders.add(IntStream.range(0, n).toArray());
    return orders.toArray(int[][]::new);
  }

  /**
   * The index of each axis's level: the one state that the axis reads, and that F keeps constant
   * when the others are zero, as in a polynomial model. The result is empty unless every axis has
   * such a state.
   */
  static int[] levels(Model model) {
    int n = model.states();
    double[] f = model.transition();
    int[] levels = new int[model.axes()];
    for (int axis = 0; axis < levels.length; axis++) {
      int of = axis;
      int[] read = IntStream.range(0, n).filter(i -> model.reads(of, i)).toArray();
      if (model.variesByStep()
          || read.length != 1
          || IntStream.range(0, n).anyMatch(i -> f[i * n + read[0]] != (i == read[0] ? 1 : 0))) {
        return new int[0];
      }
      levels[axis] = read[0];
    }
    return Arrays.stream(levels).distinct().toArray();
  }

  /**
   * Marks one more state of each axis as kept, with every state that F moves it into. Returns false
   * if none was left.
   */
  private static boolean addStates(Model model, boolean[] kept) {
    int n = kept.length;
    double[] f = model.transition();
    boolean[] before = kept.clone();
    for (int axis = 0; axis < model.axes(); axis++) {
      for (int state = 0; state < n; state++) {
        if (!before[state] && affects(model, f, before, axis, state)) {
          keep(f, kept, state);
          break;
        }
      }
    }
    return !Arrays.equals(before, kept);
  }

  private static boolean affects(Model model, double[] f, boolean[] kept, int axis, int state) {
    int n = kept.length;
    return model.reads(axis, state)
        || IntStream.range(0, n)
            .anyMatch(i -> kept[i] && model.reads(axis, i) && f[i * n + state] != 0);
  }

  private static void keep(double[] f, boolean[] kept, int state) {
    kept[state] = true;
    for (int i = 0; i < kept.length; i++) {
      if (!kept[i] && f[i * kept.length + state] != 0) {
        keep(f, kept, i);
      }
    }
  }
}
