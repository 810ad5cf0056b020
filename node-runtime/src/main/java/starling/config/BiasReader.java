package starling.config;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;
import starling.settings.MatrixSettings;
import starling.settings.Section;

/** Reads a sensor's bias table: the everyday keys, or the matrices that they stand for. */
final class BiasReader {
  private static final String DRIFT = "drift_per_hour";
  private static final double HOUR_NANOS = 3600e9;
  private static final double LARGEST = 1e30;

  /** A bias with no prior is taken to be within so many times the sensor's noise, if it must be. */
  private static final double WIDE = 100;

  private final Section table;
  private final List<String> names;
  private final int[] axes;
  private final long periodNanos;

  private BiasReader(Section table, List<String> names, int[] axes, long periodNanos) {
    this.table = table;
    this.names = names;
    this.axes = axes;
    this.periodNanos = periodNanos;
  }

  /**
   * A sensor's bias model; null if it has none, or after a mistake.
   *
   * @param names the axes that the sensor measures, and {@code axes} their places in the model
   * @param noise the sensor's covariance, over the axes that it measures
   */
  static @Nullable BiasModel read(
      Section sensor, List<String> names, int[] axes, int axisCount, double[] noise, long period) {
    // Only the simulator reads it, but a scenario is a network file too.
    sensor.has("true_bias");
    if (!sensor.has("bias") || axes.length == 0) {
      return null;
    }
    if (!sensor.hasTable("bias")) {
      sensor.problem(
          "bias", "must be a table, such as { " + DRIFT + " = 0.5 }; a known error is an offset");
      return null;
    }
    return new BiasReader(sensor.table("bias"), names, axes, period).read(axisCount, noise);
  }

  private @Nullable BiasModel read(int axisCount, double[] readingNoise) {
    double[][] stated = table.matrix("N");
    int p = stated.length == 0 ? axes.length : stated[0].length;
    if (stated.length > 0 && (stated.length != axes.length || p > BiasModel.MAX_SIZE)) {
      table.problem(
          "N",
          "needs a row of up to " + BiasModel.MAX_SIZE + " numbers for each entry of measures");
      table.excuse();
      return null;
    }
    double[] n = stated.length == 0 ? Matrices.identity(p) : MatrixSettings.flatten(stated);
    double[] effect = new double[axisCount * p];
    for (int i = 0; i < axes.length; i++) {
      System.arraycopy(n, i * p, effect, axes[i] * p, p);
    }
    refuseBoth(DRIFT, "S");
    refuseBoth("memory", "F");
    refuseBoth("initial_sd", "initial_covariance");
    if (Stream.of(DRIFT, "S", "G").noneMatch(table::has)) {
      table.require(DRIFT, "0.5");
    }
    double[] f = Matrices.identity(p);
    double share = periodNanos / HOUR_NANOS;
    if (table.has("memory")) {
      double steps = (double) table.nanos("memory", periodNanos) / periodNanos;
      Matrices.scale(f, StrictMath.exp(-1 / steps), f.length);
      share *= -StrictMath.expm1(-2 / steps) * steps / 2;
    }
    double[] s = squares(DRIFT, p, stated.length == 0);
    Matrices.scale(s, share, s.length);
    s = MatrixSettings.covariance(table, "S", p, false, s);
    boolean hasPrior = table.has("initial_sd") || table.has("initial_covariance");
    double[] spread =
        hasPrior ? squares("initial_sd", p, stated.length == 0) : wide(n, p, readingNoise, s);
    double[] gain = inputGain(p);
    return new BiasModel(
        p,
        effect,
        stated.length == 0 ? axes : new int[0],
        MatrixSettings.square(table, "F", p, f),
        s,
        gain.length / p,
        gain,
        MatrixSettings.vector(table, "initial", p, new double[p]),
        MatrixSettings.covariance(table, "initial_covariance", p, false, spread),
        hasPrior);
  }

  private void refuseBoth(String everyday, String matrix) {
    if (table.has(everyday) && table.has(matrix)) {
      table.problem(matrix, "says the same as " + everyday + "; keep one of them");
    }
  }

  /** A diagonal covariance, from one standard deviation or a table with one for each axis. */
  private double[] squares(String key, int p, boolean entriesAreAxes) {
    boolean byAxis = entriesAreAxes && table.hasTable(key);
    double[] matrix = new double[p * p];
    for (int i = 0; i < p; i++) {
      Section from = byAxis ? table.table(key) : table;
      double deviation = from.number(byAxis ? names.get(i) : key, 0, 0, LARGEST);
      matrix[i * p + i] = deviation * deviation;
    }
    return matrix;
  }

  /** A flat list is one column, for an input of one number. */
  private double[] inputGain(int p) {
    double[][] rows = table.matrix("G");
    int count = rows.length == 0 || table.hasMatrix("G") ? rows.length : rows[0].length;
    double[] gain = MatrixSettings.flatten(rows);
    if (count > 0 && (count != p || gain.length / p > BiasModel.MAX_SIZE)) {
      table.problem(
          "G",
          "needs a row for each of the bias's %d entries, with a number for each of up to %d inputs"
              .formatted(p, BiasModel.MAX_SIZE));
      return new double[0];
    }
    return gain;
  }

  private double[] wide(double[] n, int p, double[] readingNoise, double[] s) {
    int m = axes.length;
    double[] variances = new double[p];
    for (int j = 0; j < p; j++) {
      double information = 0;
      for (int i = 0; i < m; i++) {
        double variance = readingNoise[i * m + i];
        information += n[i * p + j] * n[i * p + j] / (variance > 0 ? variance : 1);
      }
      variances[j] = s[j * p + j] + (information > 0 ? 1 / information : 0);
    }
    double largest = Arrays.stream(variances).max().orElse(0);
    double[] matrix = new double[p * p];
    for (int j = 0; j < p; j++) {
      matrix[j * p + j] = WIDE * WIDE * (variances[j] > 0 ? variances[j] : Math.max(largest, 1));
    }
    return matrix;
  }
}
