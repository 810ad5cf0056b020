package starling.fusion.bias;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import starling.fusion.BiasModel;
import starling.fusion.Reading;
import starling.fusion.SensorSpec;
import starling.fusion.kalman.Dynamics;

/** The sensors of one filter, and the layout of its state: x, the input, each sensor's bias. */
final class SensorStack {
  final Dynamics dynamics;
  final SensorSpec[] sensors;
  final int states;
  final int inputs;
  final int size;

  /** By sensor, where its bias starts in the state. */
  final int[] offsets;

  /** By input, the variance that it is given in a step whose readings do not show it. */
  final double[] inputVariances;

  private final int[] keys;

  /** With no variances, the input is taken to be zero. */
  SensorStack(Dynamics dynamics, List<SensorSpec> listed, double[] inputVariances) {
    this.dynamics = dynamics;
    this.inputVariances = inputVariances;
    sensors =
        listed.stream()
            .sorted(Comparator.comparingInt(sensor -> key(sensor.node(), sensor.index())))
            .toArray(SensorSpec[]::new);
    keys = Arrays.stream(sensors).mapToInt(sensor -> key(sensor.node(), sensor.index())).toArray();
    states = dynamics.states();
    inputs = inputVariances.length;
    offsets = new int[sensors.length];
    int at = states + inputs;
    for (int i = 0; i < sensors.length; i++) {
      offsets[i] = at;
      at += biasSize(i);
    }
    size = at;
  }

  static int key(int node, int sensor) {
    return node << 8 | sensor;
  }

  /** The place of a reading's sensor; negative if the file does not list it. */
  int indexOf(Reading reading) {
    return Arrays.binarySearch(keys, key(reading.origin, reading.sensor));
  }

  @Nullable BiasModel bias(int sensor) {
    return sensor < 0 ? null : sensors[sensor].bias();
  }

  int biasSize(int sensor) {
    BiasModel bias = bias(sensor);
    return bias == null ? 0 : bias.size();
  }

  /** The input does not carry over from step to step. */
  double[] transition() {
    return diagonal(dynamics.transition(), BiasModel::transition);
  }

  double[] processNoise() {
    return diagonal(dynamics.processNoise(), BiasModel::noise);
  }

  /** A matrix over the state, from a block for x and one for each bias. */
  double[] diagonal(double[] ofStates, Function<BiasModel, double[]> ofBias) {
    double[] matrix = new double[size * size];
    place(ofStates, states, matrix, size, 0);
    for (int i = 0; i < sensors.length; i++) {
      BiasModel bias = bias(i);
      if (bias != null) {
        place(ofBias.apply(bias), bias.size(), matrix, size, offsets[i]);
      }
    }
    return matrix;
  }

  /** Copies a square block onto the diagonal of a larger matrix. */
  static void place(double[] block, int blockSize, double[] matrix, int matrixSize, int at) {
    for (int i = 0; i < blockSize; i++) {
      System.arraycopy(block, i * blockSize, matrix, (at + i) * matrixSize + at, blockSize);
    }
  }

  /** What one unit of an input adds to the state. */
  double[] push(int input) {
    double[] column = new double[size];
    column[states + input] = 1;
    for (int i = 0; i < sensors.length; i++) {
      BiasModel bias = bias(i);
      for (int j = 0; bias != null && bias.inputs() == inputs && j < bias.size(); j++) {
        column[offsets[i] + j] = bias.inputGain()[j * inputs + input];
      }
    }
    return column;
  }

  /**
   * Writes the row [H 0 N] of what a sensor gives for an axis; {@code own} is its own H, if any.
   */
  void row(int sensor, double[] own, int axis, long step, double[] out) {
    Arrays.fill(out, 0);
    if (own.length == 0) {
      dynamics.subject().model().row(axis, step, out);
    } else {
      System.arraycopy(own, axis * states, out, 0, states);
    }
    BiasModel bias = bias(sensor);
    if (bias != null) {
      System.arraycopy(bias.effect(), axis * bias.size(), out, offsets[sensor], bias.size());
    }
  }
}
