package starling.fusion.bias;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.bias.DifferenceFilter;
import starling.filter.bias.DifferenceModel;
import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;

/** The difference filter over the stacked readings of some sensors, with or without biases. */
final class DifferenceTracker extends Tracker {
  final DifferenceFilter filter;

  /** The latest stacked readings, with NaN for those that are missing. */
  final double[] values;

  // By sensor: the axes that it measures, and where they start in the stacked readings.
  private final int[][] axes;
  private final int[] starts;
  private final Reading reading;

  DifferenceTracker(SensorStack stack) {
    super(stack);
    int axisCount = stack.dynamics.subject().axes().size();
    axes = new int[stack.sensors.length][];
    starts = new int[axes.length];
    int p = 0;
    for (int i = 0; i < axes.length; i++) {
      axes[i] = IntStream.range(0, axisCount).filter(stack.sensors[i]::measures).toArray();
      starts[i] = p;
      p += axes[i].length;
    }
    values = new double[p];
    reading = new Reading(axisCount);
    filter = new DifferenceFilter(model(axisCount));
  }

  private DifferenceModel model(int axisCount) {
    int n = stack.states;
    int p = values.length;
    double[] h = new double[p * n];
    double[] a = Matrices.identity(p);
    double[] r = new double[p * p];
    double[] b = new double[p * p];
    double[] rd = new double[p * p];
    double[] row = new double[stack.size];
    for (int s = 0; s < axes.length; s++) {
      SensorSpec sensor = stack.sensors[s];
      BiasModel bias = sensor.bias();
      int m = axes[s].length;
      for (int i = 0; i < m; i++) {
        int at = starts[s] + i;
        stack.row(s, sensor.rows(), axes[s][i], 0, row);
        System.arraycopy(row, 0, h, at * n, n);
        System.arraycopy(row, stack.offsets[s], a, at * p + starts[s], stack.biasSize(s));
        for (int j = 0; j < m; j++) {
          r[at * p + starts[s] + j] = sensor.covariance()[axes[s][i] * axisCount + axes[s][j]];
        }
      }
      if (bias != null) {
        SensorStack.place(bias.transition(), m, b, p, starts[s]);
        SensorStack.place(bias.noise(), m, rd, p, starts[s]);
      }
    }
    return new DifferenceModel(
        n, stack.dynamics.transition(), stack.dynamics.processNoise(), p, h, a, r, b, rd);
  }

  /** Stacks readings into {@link #values}. A sensor that the file does not list has no place. */
  void pack(Readings readings) {
    Arrays.fill(values, Double.NaN);
    for (int r = 0; r < readings.size(); r++) {
      Reading one = readings.get(r);
      int sensor = stack.indexOf(one);
      if (sensor < 0) {
        noteFallback();
        continue;
      }
      for (int i = 0; i < axes[sensor].length; i++) {
        if (one.has(axes[sensor][i])) {
          values[starts[sensor] + i] = one.values[axes[sensor][i]];
        }
      }
    }
  }

  /** The reverse of {@link #pack}. */
  void unpack(double[] stacked, Readings out) {
    out.clear();
    for (int s = 0; s < axes.length; s++) {
      reading.origin = stack.sensors[s].node();
      reading.sensor = stack.sensors[s].index();
      reading.describe(stack.sensors[s]);
      reading.axes = 0;
      for (int i = 0; i < axes[s].length; i++) {
        reading.values[axes[s][i]] = stacked[starts[s] + i];
        reading.axes |= Double.isNaN(stacked[starts[s] + i]) ? 0 : 1 << axes[s][i];
      }
      if (reading.axes != 0) {
        out.add(reading);
      }
    }
  }

  @Override
  protected void begin(double[] x, double[] p) {
    filter.start(x, p);
  }

  @Override
  protected void takeAtPrior(Readings readings) {
    pack(readings);
    filter.remember(values);
  }

  /**
   * Differences of readings may never show the level of x again, so the start's estimate is not
   * widened.
   */
  @Override
  protected void beginRoughly(long step, Readings readings) {
    double[] p = start.belief.covariance;
    Matrices.scale(p, Math.max(1, start.biasedSteps()), p.length);
    begin(start.belief.state, p);
    takeAtPrior(readings);
  }

  @Override
  protected void advance(long step, Readings readings) {
    pack(readings);
    filter.step(values);
  }

  @Override
  double[] state() {
    return filter.state;
  }

  @Override
  void covariance(double[] out) {
    System.arraycopy(filter.covariance, 0, out, 0, filter.covariance.length);
  }

  @Override
  double bias(int sensor, int entry) {
    return filter.bias(starts[sensor] + entry);
  }

  @Override
  double biasVariance(int sensor, int entry) {
    return filter.biasVariance(starts[sensor] + entry);
  }

  @Override
  protected int filterSize() {
    return filter.savedSize();
  }

  @Override
  protected void saveFilter(DoubleBuffer out) {
    filter.save(out.array(), out.position());
  }

  @Override
  protected void restoreFilter(DoubleBuffer in) {
    filter.restore(in.array(), in.position());
  }
}
