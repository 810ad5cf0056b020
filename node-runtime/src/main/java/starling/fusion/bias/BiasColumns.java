package starling.fusion.bias;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import starling.fusion.BiasModel;
import starling.fusion.SensorSpec;

/**
 * The output columns for biases and the input, each followed by its standard deviation. All nodes
 * have the same columns, and each fills in those of its own sensors. Immutable.
 */
public final class BiasColumns {
  private final List<String> names = new ArrayList<>();
  private final Map<Integer, int[]> bySensor = new HashMap<>();
  private final boolean all;
  private final int inputs;
  private final int firstInput;

  /** With {@code all}, each node's sensors have columns of their own, which any node may fill. */
  BiasColumns(List<String> axes, List<SensorSpec> sensors, int inputs, boolean all) {
    this.all = all;
    this.inputs = inputs;
    Map<String, Integer> uses = new HashMap<>();
    Map<String, Integer> places = new HashMap<>();
    for (SensorSpec sensor : sensors) {
      BiasModel bias = sensor.bias();
      int[] columns = new int[bias == null ? 0 : bias.size()];
      for (int i = 0; bias != null && i < columns.length; i++) {
        String name =
            bias.axisOfEntry().length > 0
                ? axes.get(bias.axisOfEntry()[i]) + "_bias"
                : "bias" + (i + 1);
        int use = uses.merge(sensor.node() + " " + name, 1, Integer::sum);
        String prefix = all ? "node" + sensor.node() + "_" : "";
        columns[i] = places.computeIfAbsent(prefix + name + (use > 1 ? "_" + use : ""), this::add);
      }
      bySensor.put(SensorStack.key(sensor.node(), sensor.index()), columns);
    }
    firstInput = names.size();
    for (int i = 1; i <= inputs; i++) {
      add(inputs == 1 ? "input" : "input" + i);
    }
  }

  private int add(String name) {
    names.addAll(List.of(name, name + "_sd"));
    return names.size() - 2;
  }

  List<String> names() {
    return List.copyOf(names);
  }

  /** The columns in which a node puts the entries of a sensor's bias; none if it does not. */
  public int[] ofBias(int node, SensorSpec sensor) {
    int[] none = {};
    return all || sensor.node() == node
        ? bySensor.getOrDefault(SensorStack.key(sensor.node(), sensor.index()), none).clone()
        : none;
  }

  /** The number of inputs that have columns. */
  public int inputs() {
    return inputs;
  }

  /** The column of an input. */
  public int ofInput(int input) {
    return firstInput + 2 * input;
  }

  /** {@link #ofBias} for each sensor of a stack. */
  int[][] ofBiases(int node, SensorStack stack) {
    return List.of(stack.sensors).stream().map(s -> ofBias(node, s)).toArray(int[][]::new);
  }

  /** Fills in a column and the one after it; both are empty if the value is NaN. */
  static void put(double[] extras, int column, double value, double variance) {
    extras[column] = value;
    extras[column + 1] = Double.isNaN(value) ? value : Math.sqrt(Math.max(0, variance));
  }

  /** Fills in a tracker's biases, at the columns that {@link #ofBiases} gave for its stack. */
  static void put(double[] extras, int[][] columns, Tracker tracker) {
    for (int s = 0; s < columns.length; s++) {
      for (int i = 0; i < columns[s].length; i++) {
        put(extras, columns[s][i], tracker.bias(s, i), tracker.biasVariance(s, i));
      }
    }
  }

  /** Fills in the input of a tracker. */
  void putInput(double[] extras, AugmentedTracker tracker) {
    for (int i = 0; i < inputs; i++) {
      int at = tracker.stack.states + i;
      put(extras, ofInput(i), tracker.filter.state[at], tracker.variance(at));
    }
  }
}
