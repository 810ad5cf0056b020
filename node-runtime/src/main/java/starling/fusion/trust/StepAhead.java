package starling.fusion.trust;

import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.Model;
import starling.filter.kernel.Matrices;
import starling.fusion.Estimate;

/**
 * Carries the last estimate one step ahead by the model, whichever estimator made it. The zeros of
 * F are skipped, so that an axis with no estimate does not spoil the others with its NaN.
 */
final class StepAhead {
  /** The state after {@link #predict}. */
  final double[] state;

  private final Model model;
  private final int n;
  private final double[] transition;

  /** By state, the states that F moves into it. */
  private final int[][] sources;

  /** By axis: its row h F, which reads the last state, and where that can be other than zero. */
  private final double[][] rows;

  private final int[][] statesRead;
  private final double[] row;

  StepAhead(Model model) {
    this.model = model;
    n = model.states();
    transition = model.transition();
    state = new double[n];
    row = new double[n];
    sources = new int[n][];
    Arrays.setAll(sources, i -> states().filter(j -> transition[i * n + j] != 0).toArray());
    rows = new double[model.axes()][n];
    statesRead = new int[model.axes()][];
    for (int axis = 0; axis < rows.length; axis++) {
      int of = axis;
      IntStream read = states().filter(i -> model.reads(of, i));
      statesRead[axis] = read.flatMap(i -> Arrays.stream(sources[i])).distinct().toArray();
      findRow(axis, 0);
    }
  }

  private IntStream states() {
    return IntStream.range(0, n);
  }

  private void findRow(int axis, long step) {
    model.row(axis, step, row);
    Matrices.multiply(row, transition, rows[axis], 1, n, n);
  }

  void predict(Estimate last) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j : sources[i]) {
        sum += transition[i * n + j] * last.state[j];
      }
      state[i] = sum;
    }
  }

  /** The variance of an axis's prediction for a step. An unknown covariance counts as zero. */
  double variance(int axis, long step, Estimate last) {
    if (model.variesByStep()) {
      findRow(axis, step);
    }
    double[] h = rows[axis];
    double sum = 0;
    for (int i : statesRead[axis]) {
      for (int j : statesRead[axis]) {
        double entry = last.covariance[i * n + j];
        sum += Double.isNaN(entry) ? 0 : h[i] * entry * h[j];
      }
    }
    return sum < 0 ? 0 : sum;
  }
}
