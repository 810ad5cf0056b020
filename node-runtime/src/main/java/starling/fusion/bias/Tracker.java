package starling.fusion.bias;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;
import starling.fusion.LearntStateCodec;
import starling.fusion.Readings;
import starling.fusion.kalman.Belief;

/**
 * A filter over x and the biases of a {@link SensorStack}, which also finds its own first estimate.
 * The file's prior is the state at step -1, so it is taken only if the first step is 0, or is that
 * step itself; any other start is from readings.
 */
abstract class Tracker {
  /** A covariance beyond this says nothing, and would soon overflow. */
  private static final double LARGEST_VARIANCE = 1e90;

  private enum Phase {
    UNUSED,
    GATHERING,
    RUNNING
  }

  private static final Phase[] PHASES = Phase.values();

  final SensorStack stack;
  final RoughStart start;

  private final double[] marginal;

  // By place in the stack: the biases before this boot; NaN where none was saved.
  private final double[] formerMeans;
  private final double[] formerVariances;
  private Phase phase = Phase.UNUSED;
  private long fallbacks;

  Tracker(SensorStack stack) {
    this.stack = stack;
    start = new RoughStart(stack);
    formerMeans = new double[stack.size];
    Arrays.fill(formerMeans, Double.NaN);
    formerVariances = formerMeans.clone();
    marginal = new double[stack.states * stack.states];
  }

  /** Starts from an estimate of x, with each bias at its prior. */
  protected abstract void begin(double[] x, double[] p);

  /**
   * Takes readings from the time of the prior, which are used only to start the biases that have no
   * prior.
   */
  protected abstract void takeAtPrior(Readings readings);

  /** Starts from {@link #start}, which has just taken these readings. */
  protected abstract void beginRoughly(long step, Readings readings);

  /** Moves on one step and takes its readings. */
  protected abstract void advance(long step, Readings readings);

  /** An array that begins with x. */
  abstract double[] state();

  /** Writes the covariance of x. */
  abstract void covariance(double[] out);

  /** An entry of a sensor's bias; NaN if there is no estimate. */
  abstract double bias(int sensor, int entry);

  abstract double biasVariance(int sensor, int entry);

  protected abstract int filterSize();

  protected abstract void saveFilter(DoubleBuffer out);

  protected abstract void restoreFilter(DoubleBuffer in);

  final boolean running() {
    return phase == Phase.RUNNING;
  }

  /** Takes one step's readings, all of age 0. */
  final void step(long step, Readings readings) {
    Belief rough = start.belief;
    if (phase == Phase.UNUSED && (step == 0 || step == -1) && rough.takePrior()) {
      adopt(rough.state, rough.covariance);
      if (step == -1) {
        takeAtPrior(readings);
        return;
      }
    }
    if (running()) {
      advance(step, readings);
    } else {
      phase = Phase.GATHERING;
      start.gather(step, readings);
      if (rough.known()) {
        phase = Phase.RUNNING;
        beginRoughly(step, readings);
      }
    }
    checkSound();
  }

  /** Starts afresh from an estimate of x. */
  final void adopt(double[] x, double[] p) {
    phase = Phase.RUNNING;
    begin(x, p);
  }

  /** Goes back to gathering readings if the numbers have broken down. */
  final void checkSound() {
    if (!running()) {
      return;
    }
    int n = stack.states;
    covariance(marginal);
    boolean sound = Matrices.isFinite(state(), n);
    for (int i = 0; i < n; i++) {
      sound &= marginal[i * n + i] >= 0 && marginal[i * n + i] < LARGEST_VARIANCE;
    }
    if (!sound) {
      noteFallback();
      reset();
      phase = Phase.GATHERING;
    }
  }

  /** Makes a belief this filter's estimate of x, or none. */
  final void show(Belief out) {
    if (running()) {
      covariance(marginal);
      out.set(state(), marginal);
    } else {
      out.forget();
    }
  }

  final void reset() {
    phase = Phase.UNUSED;
    start.forget();
  }

  /** Saves each bias and its variance, or restores them as its prior. */
  final void keep(LearntStateCodec codec) {
    for (int sensor = 0; sensor < stack.sensors.length; sensor++) {
      BiasModel bias = stack.bias(sensor);
      for (int i = 0; bias != null && i < bias.size(); i++) {
        int at = stack.offsets[sensor] + i;
        boolean known = running() && !Double.isNaN(bias(sensor, i));
        double mean = codec.keep(known ? bias(sensor, i) : formerMeans[at]);
        double variance = codec.keep(known ? biasVariance(sensor, i) : formerVariances[at]);
        if (codec.restoring()) {
          formerMeans[at] = mean;
          formerVariances[at] = variance + codec.stepsOff() * bias.noise()[i * bias.size() + i];
        }
      }
      if (bias != null && codec.restoring()) {
        recall(sensor, bias);
      }
    }
  }

  private void recall(int sensor, BiasModel stated) {
    int size = stated.size();
    int from = stack.offsets[sensor];
    double[] covariance = new double[size * size];
    for (int i = 0; i < size; i++) {
      covariance[i * size + i] = formerVariances[from + i];
    }
    // A bias that an unknown input pushes may have gone anywhere while the node was off.
    if (Matrices.isFinite(covariance, covariance.length) && stated.inputs() == 0) {
      setPrior(
          sensor, stated.withPrior(Arrays.copyOfRange(formerMeans, from, from + size), covariance));
    }
  }

  /** Takes the prior of this model in the place of the file's, for every later start. */
  protected void setPrior(int sensor, BiasModel bias) {
    start.setPrior(sensor, bias);
  }

  final void noteFallback() {
    fallbacks++;
  }

  final long fallbacks() {
    return fallbacks + start.belief.fallbacks();
  }

  final int savedSize() {
    return 1 + Math.max(start.savedSize(), filterSize());
  }

  final void save(DoubleBuffer out) {
    out.clear().put(running() ? 2 : phase == Phase.GATHERING ? 1 : 0);
    if (running()) {
      saveFilter(out);
    } else {
      start.save(out);
    }
  }

  final void restore(DoubleBuffer in) {
    phase = PHASES[(int) in.clear().get()];
    if (running()) {
      restoreFilter(in);
    } else {
      start.restore(in);
    }
  }
}
