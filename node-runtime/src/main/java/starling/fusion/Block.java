package starling.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import starling.filter.Model;
import starling.filter.kernel.Matrices;

/**
 * States and axes that nothing couples to the rest, and that can therefore run as a filter of their
 * own, so that units never mix.
 *
 * @param states their indices in the whole model
 * @param axes the axes' indices in the whole model
 * @param model the model of these alone
 */
public record Block(int[] states, int[] axes, Model model) {
  /**
   * Splits a model wherever neither F, nor an axis, nor a sensor's H or correlated noise joins it.
   */
  public static List<Block> split(Model model, List<SensorSpec> sensors) {
    int n = model.states();
    int axisCount = model.axes();
    // States come first in this numbering, then axes.
    int[] group = IntStream.range(0, n + axisCount).toArray();
    double[] f = model.transition();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n + axisCount; j++) {
        if (j < n ? f[i * n + j] != 0 : model.reads(j - n, i)) {
          merge(group, i, j);
        }
      }
    }
    for (SensorSpec sensor : sensors) {
      for (int a = 0; a < axisCount; a++) {
        for (int i = 0; i < n; i++) {
          if (sensor.reads(model, a, i)) {
            merge(group, i, n + a);
          }
        }
        for (int b = 0; b < a; b++) {
          boolean correlated = sensor.varying() || sensor.covariance()[a * axisCount + b] != 0;
          if (correlated && sensor.measures(a) && sensor.measures(b)) {
            merge(group, n + a, n + b);
          }
        }
      }
    }
    List<Block> blocks = new ArrayList<>();
    for (int id : Arrays.stream(group, 0, n).distinct().toArray()) {
      int[] states = IntStream.range(0, n).filter(i -> group[i] == id).toArray();
      int[] axes = IntStream.range(0, axisCount).filter(a -> group[n + a] == id).toArray();
      blocks.add(new Block(states, axes, model.part(states, axes)));
    }
    return blocks;
  }

  /** The whole model as one block. */
  public static Block whole(Model model) {
    return new Block(
        IntStream.range(0, model.states()).toArray(),
        IntStream.range(0, model.axes()).toArray(),
        model);
  }

  /** Copies this block's state and covariance to their places in an estimate of the whole. */
  public void publish(double[] x, double[] p, int age, Estimate out) {
    int n = states.length;
    for (int i = 0; i < n; i++) {
      out.state[states[i]] = x[i];
      out.stateAges[states[i]] = age;
      for (int j = 0; j < n; j++) {
        out.covariance[states[i] * out.state.length + states[j]] = p[i * n + j];
      }
    }
  }

  /**
   * Adds to the variance of one of this block's axes, in a covariance of its states.
   *
   * @param row scratch space, as long as the state
   */
  public void addVariance(int axis, long step, double variance, double[] p, double[] row) {
    if (variance > 0) {
      model.row(axis, step, row);
      double length = Matrices.dot(row, row, states.length);
      Matrices.addOuter(p, length > 0 ? variance / (length * length) : 0, row, states.length);
    }
  }

  private static void merge(int[] group, int first, int second) {
    int from = group[second];
    int to = group[first];
    Arrays.setAll(group, i -> group[i] == from ? to : group[i]);
  }
}
