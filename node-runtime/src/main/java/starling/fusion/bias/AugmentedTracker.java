package starling.fusion.bias;

import java.nio.DoubleBuffer;
import starling.filter.bias.AugmentedFilter;
import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;
import starling.fusion.Readings;

/**
 * The augmented-state filter. If its stack has an input, that is an unknown at every step, which
 * makes it the decoupled filter. A bias with no prior is an unknown at its sensor's first reading.
 */
class AugmentedTracker extends Tracker {
  /**
   * A {@link RoughStart}'s covariance is multiplied by this. It then weighs so little that the
   * readings behind it can be used a second time without making the filter overconfident.
   */
  static final double VAGUE = 100;

  final AugmentedFilter filter;
  protected final StackedRows scalars;

  private final double[] initial;
  private final double[] initialCovariance;
  private final double[][] pushes;

  /** By sensor: whether its bias has neither a prior nor a reading yet. */
  private final boolean[] diffuse;

  /** By sensor: whether a bias from before this boot is its prior. */
  private final boolean[] recalled;

  /** By open unknown: the prior variance that it gets if the readings do not determine it. */
  private final double[] bounds;

  private int unknowns;

  AugmentedTracker(SensorStack stack) {
    super(stack);
    int size = stack.size;
    scalars = new StackedRows(stack);
    initial = new double[size];
    initialCovariance =
        stack.diagonal(new double[stack.states * stack.states], BiasModel::initialCovariance);
    int most = stack.inputs;
    for (int i = 0; i < stack.sensors.length; i++) {
      BiasModel bias = stack.bias(i);
      if (bias != null) {
        System.arraycopy(bias.initial(), 0, initial, stack.offsets[i], bias.size());
        most += bias.priorStated() ? 0 : bias.size();
      }
    }
    pushes = new double[stack.inputs][];
    for (int input = 0; input < stack.inputs; input++) {
      pushes[input] = stack.push(input);
      initialCovariance[(stack.states + input) * (size + 1)] = stack.inputVariances[input];
    }
    filter = new AugmentedFilter(size, stack.transition(), stack.processNoise(), most);
    diffuse = new boolean[stack.sensors.length];
    recalled = new boolean[diffuse.length];
    bounds = new double[most];
  }

  @Override
  protected final void setPrior(int sensor, BiasModel bias) {
    super.setPrior(sensor, bias);
    int at = stack.offsets[sensor];
    System.arraycopy(bias.initial(), 0, initial, at, bias.size());
    SensorStack.place(bias.initialCovariance(), bias.size(), initialCovariance, stack.size, at);
    recalled[sensor] = true;
  }

  @Override
  protected void begin(double[] x, double[] p) {
    System.arraycopy(initial, 0, filter.state, 0, stack.size);
    System.arraycopy(x, 0, filter.state, 0, stack.states);
    System.arraycopy(initialCovariance, 0, filter.covariance, 0, initialCovariance.length);
    SensorStack.place(p, stack.states, filter.covariance, stack.size, 0);
    for (int i = 0; i < diffuse.length; i++) {
      BiasModel bias = stack.bias(i);
      diffuse[i] = bias != null && !bias.priorStated() && !recalled[i];
    }
  }

  @Override
  protected void takeAtPrior(Readings readings) {
    for (int i = 0; i < readings.size(); i++) {
      if (isDiffuse(stack.indexOf(readings.get(i)))) {
        openBias(stack.indexOf(readings.get(i)));
        update(-1, readings, i);
      }
    }
    close();
  }

  @Override
  protected void beginRoughly(long step, Readings readings) {
    int n = stack.states;
    if (start.biasedSteps() == 0) {
      begin(start.belief.state, start.belief.covariance);
      return;
    }
    Matrices.scale(start.belief.covariance, VAGUE * start.biasedSteps(), n * n);
    begin(start.belief.state, start.belief.covariance);
    // With x itself so vague, the input and the biases keep their wide priors for this one step.
    for (int input = 0; input < stack.inputs; input++) {
      filter.covariance[(n + input) * (stack.size + 1)] = 0;
      Matrices.addOuter(filter.covariance, stack.inputVariances[input], pushes[input], stack.size);
    }
    update(step, readings);
  }

  @Override
  protected void advance(long step, Readings readings) {
    filter.predict();
    openInput();
    pushInput();
    for (int i = 0; i < readings.size(); i++) {
      int sensor = stack.indexOf(readings.get(i));
      if (isDiffuse(sensor)) {
        openBias(sensor);
      }
    }
    update(step, readings);
    close();
  }

  final boolean isDiffuse(int sensor) {
    return sensor >= 0 && diffuse[sensor];
  }

  /** Makes the inputs the first unknowns. */
  protected final void openInput() {
    for (int input = 0; input < stack.inputs; input++) {
      open(stack.inputVariances[input]);
    }
  }

  protected final void pushInput() {
    for (int input = 0; input < stack.inputs; input++) {
      Matrices.addScaled(filter.effect(input), 1, pushes[input], stack.size);
    }
  }

  private void openBias(int sensor) {
    for (int at = stack.offsets[sensor], j = 0; j < stack.biasSize(sensor); at++, j++) {
      filter.effect(open(initialCovariance[at * (stack.size + 1)]))[at] = 1;
    }
    diffuse[sensor] = false;
  }

  private int open(double bound) {
    bounds[unknowns++] = bound;
    return filter.open();
  }

  protected final void update(long step, Readings readings) {
    for (int i = 0; i < readings.size(); i++) {
      update(step, readings, i);
    }
  }

  private void update(long step, Readings readings, int index) {
    int count = scalars.load(readings.get(index), step);
    for (int i = 0; i < count; i++) {
      filter.update(scalars.rows[i], scalars.values[i], scalars.variance(i));
    }
    int sensor = stack.indexOf(readings.get(index));
    if (sensor >= 0) {
      diffuse[sensor] = false;
    }
  }

  /**
   * Folds the unknowns into the estimate. Those that the readings do not determine get a wide
   * prior, since taking them for zero would understate the error.
   */
  protected final void close() {
    if (unknowns > 0 && !filter.resolve()) {
      for (int i = 0; i < unknowns; i++) {
        filter.bound(i, bounds[i]);
      }
      if (!filter.resolve()) {
        filter.discard();
        noteFallback();
      }
    }
    unknowns = 0;
  }

  @Override
  final double[] state() {
    return filter.state;
  }

  @Override
  final void covariance(double[] out) {
    filter.leadingCovariance(stack.states, out);
  }

  @Override
  final double bias(int sensor, int entry) {
    return diffuse[sensor] ? Double.NaN : filter.state[stack.offsets[sensor] + entry];
  }

  @Override
  final double biasVariance(int sensor, int entry) {
    return variance(stack.offsets[sensor] + entry);
  }

  final double variance(int index) {
    return filter.covariance[index * (stack.size + 1)];
  }

  @Override
  protected final int filterSize() {
    return filter.state.length + filter.covariance.length + diffuse.length;
  }

  @Override
  protected final void saveFilter(DoubleBuffer out) {
    out.put(filter.state).put(filter.covariance);
    for (boolean flag : diffuse) {
      out.put(flag ? 1 : 0);
    }
  }

  @Override
  protected void restoreFilter(DoubleBuffer in) {
    in.get(filter.state).get(filter.covariance);
    for (int i = 0; i < diffuse.length; i++) {
      diffuse[i] = in.get() != 0;
    }
  }
}
