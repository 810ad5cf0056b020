package starling.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;
import starling.settings.MatrixSettings;
import starling.settings.Section;

/** One run's sensor biases and common input, around the present. They start at step -1. */
final class TrueBiases {
  private static final int KEPT_STEPS = 4;

  /** How a bias really starts and moves. */
  record Drift(BiasModel model, double[] initial, Gaussian spread, Gaussian noise) {
    /** A start is drawn from the stated prior, unless the true_bias table says otherwise. */
    static @Nullable Drift read(Section sensor, @Nullable BiasModel model) {
      if (model == null) {
        if (sensor.has("true_bias")) {
          sensor.problem("true_bias", "needs a bias table beside it");
        }
        return null;
      }
      Section table = sensor.table("true_bias");
      int p = model.size();
      boolean drawn = model.priorStated() && !table.has("initial");
      double[] spread = drawn ? model.initialCovariance() : new double[0];
      return new Drift(
          model,
          MatrixSettings.vector(table, "initial", p, model.initial()),
          new Gaussian(MatrixSettings.covariance(table, "initial_covariance", p, false, spread)),
          new Gaussian(model.noise()));
    }
  }

  /**
   * [simulation.input]: the input that drives the biases into each step.
   *
   * @param values a row for each step, repeated; white noise of {@code deviation} is added
   */
  record Input(int size, double[] values, double deviation) {
    static Input read(Section table, List<TrueSensor> sensors) {
      int size =
          sensors.stream()
              .map(TrueSensor::drift)
              .filter(Objects::nonNull)
              .mapToInt(drift -> drift.model.inputs())
              .max()
              .orElse(0);
      double[][] rows = table.matrix("values");
      if (rows.length > 0 && (table.hasMatrix("values") ? rows[0].length : 1) != size) {
        table.problem(
            "values", "needs as many numbers for each step as bias.G has columns: " + size);
      }
      return new Input(size, MatrixSettings.flatten(rows), table.number("sd", 0, 0, 1e30));
    }
  }

  /** One sensor's bias. */
  final class Path {
    private final Drift drift;
    private final double[][] past;

    private Path(Drift drift) {
      this.drift = drift;
      past = new double[KEPT_STEPS][drift.initial.length];
      System.arraycopy(drift.initial, 0, past[slot(-1)], 0, drift.initial.length);
      drift.spread.add(random, 1, past[slot(-1)]);
    }

    private void moveTo(long step) {
      BiasModel model = drift.model;
      double[] next = past[slot(step)];
      Matrices.multiply(
          model.transition(), past[slot(step - 1)], next, next.length, next.length, 1);
      for (int i = 0; i < next.length; i++) {
        for (int j = 0; j < model.inputs(); j++) {
          next[i] += model.inputGain()[i * model.inputs() + j] * inputs[slot(step)][j];
        }
      }
      drift.noise.add(random, 1, next);
    }

    /** The bias at a step no more than two before the latest so far. */
    double[] at(long step) {
      return past[reach(step)];
    }

    /** Adds the bias of the nearest step to a sensor's values, which are of these axes. */
    void addTo(double[] values, int[] axes, long nanos) {
      double[] bias = at(Math.round((double) nanos / periodNanos));
      for (int i = 0; i < axes.length; i++) {
        for (int j = 0; j < bias.length; j++) {
          values[i] += drift.model.effect()[axes[i] * bias.length + j] * bias[j];
        }
      }
    }
  }

  private final SplittableRandom random;
  private final Input input;
  private final long periodNanos;
  private final double[][] inputs;
  private final @Nullable Path[][] paths;
  private long newest = -1;

  TrueBiases(SimulatedWorld world, SplittableRandom random) {
    this.random = random;
    input = world.input();
    periodNanos = world.network().periodNanos();
    inputs = new double[KEPT_STEPS][input.size];
    paths = new Path[world.sensors().size()][];
    for (int node = 0; node < paths.length; node++) {
      List<TrueSensor> sensors = world.sensors().get(node);
      paths[node] = new Path[sensors.size()];
      for (int i = 0; i < sensors.size(); i++) {
        Drift drift = sensors.get(i).drift();
        if (drift != null) {
          paths[node][i] = new Path(drift);
        }
      }
    }
  }

  /** The bias of a sensor, by its node's place and its own; null if it has none. */
  @Nullable Path of(int node, int sensor) {
    return paths[node][sensor];
  }

  /** The input that drove the biases into a step. */
  double[] inputInto(long step) {
    return inputs[reach(step)];
  }

  private int reach(long step) {
    while (newest < step) {
      double[] next = inputs[slot(++newest)];
      Arrays.fill(next, 0);
      for (int j = 0; j < next.length; j++) {
        if (input.values.length > 0) {
          next[j] = input.values[(int) ((newest * next.length + j) % input.values.length)];
        }
        next[j] += input.deviation * random.nextGaussian();
      }
      for (int node = 0; node < paths.length; node++) {
        for (int sensor = 0; sensor < paths[node].length; sensor++) {
          Path path = of(node, sensor);
          if (path != null) {
            path.moveTo(newest);
          }
        }
      }
    }
    return slot(Math.max(step, -1));
  }

  private static int slot(long step) {
    return Math.floorMod(step, KEPT_STEPS);
  }
}
