package starling.fusion.bias;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import starling.filter.bias.Detectability;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;
import starling.fusion.Estimate;
import starling.fusion.NodeSpec;
import starling.fusion.Payloads;
import starling.fusion.Readings;

/**
 * The consensus of Zhou et al. (2016). Round 1 finds the input by least squares from how the biases
 * have moved; its body is G' (b - F b_old) and G' G, summed over the node's sensors. Later rounds
 * mix x and d by trace weights; their body is a byte that is 1 in a node's final message of the
 * step, and the two {@link WeightedEstimate}s. A node stops once its traces settle, and its
 * neighbours reuse its final message.
 */
final class TraceConsensus extends InputConsensus {
  private final double tolerance;
  private final int roundsColumn;
  private final Cholesky cholesky;
  private final double[] scratch;
  private final double[] before;
  private final @Nullable RefinedBias[] refined;

  private final WeightedEstimate sums;
  private final WeightedEstimate ownState;
  private final WeightedEstimate ownInput;
  private final WeightedEstimate heardState;
  private final WeightedEstimate heardInput;

  // The estimates of this round. Final ones come first, and stay for the rest of the step.
  private final WeightedEstimate[] states;
  private final WeightedEstimate[] inputOpinions;
  private int lastWords;
  private int count;

  private boolean ownUsable;
  private boolean has;
  private boolean stopped;
  private boolean silent;
  private int mixes;

  TraceConsensus(BiasSetup setup, NodeSpec nodeSpec, double tolerance) {
    super(setup, nodeSpec);
    this.tolerance = tolerance;
    roundsColumn = setup.extraColumns().size() - 1;
    cholesky = new Cholesky(Math.max(n, inputs));
    scratch = new double[Math.max(n, inputs)];
    before = new double[tracker.stack.size];
    refined = new RefinedBias[tracker.stack.sensors.length];
    for (int s = 0; s < refined.length; s++) {
      BiasModel bias = tracker.stack.bias(s);
      // Refinement is open loop, so it suits only a bias that the input drives and that decays.
      if (bias != null
          && bias.inputs() > 0
          && Detectability.isStable(bias.transition(), bias.size())) {
        refined[s] = new RefinedBias(bias);
      }
    }
    sums = new WeightedEstimate(inputs);
    ownState = new WeightedEstimate(n);
    ownInput = new WeightedEstimate(inputs);
    heardState = new WeightedEstimate(n);
    heardInput = new WeightedEstimate(inputs);
    states = new WeightedEstimate[nodeSpec.maxPeers() + 1];
    inputOpinions = new WeightedEstimate[states.length];
    Arrays.setAll(states, i -> new WeightedEstimate(n));
    Arrays.setAll(inputOpinions, i -> new WeightedEstimate(inputs));
  }

  static int bodyBytes(int states, int inputs) {
    return 2 + Payloads.pairBytes(states) + Payloads.pairBytes(inputs);
  }

  @Override
  protected void filterLocally(Readings readings) {
    SensorStack stack = tracker.stack;
    for (int s = 0; s < stack.sensors.length; s++) {
      BiasModel bias = stack.bias(s);
      for (int i = 0; bias != null && i < bias.size(); i++) {
        double first = bias.priorStated() && step == 0 ? bias.initial()[i] : Double.NaN;
        before[stack.offsets[s] + i] = tracker.running() ? tracker.bias(s, i) : first;
      }
    }
    tracker.step(step, readings);
    Arrays.fill(sums.mean, 0);
    Arrays.fill(sums.covariance, 0);
    for (int i = 0; i < readings.size() && tracker.running(); i++) {
      addMove(stack.indexOf(readings.get(i)));
    }
    System.arraycopy(tracker.state(), 0, ownState.mean, 0, n);
    tracker.covariance(ownState.covariance);
    ownUsable = tracker.running() && ownState.weigh(cholesky, scratch);
    has = ownUsable;
    stopped = false;
    silent = false;
    lastWords = 0;
    count = 0;
    mixes = 0;
  }

  private void addMove(int sensor) {
    BiasModel bias = tracker.stack.bias(sensor);
    if (bias == null || bias.inputs() == 0 || Double.isNaN(before[tracker.stack.offsets[sensor]])) {
      return;
    }
    int p = bias.size();
    for (int i = 0; i < p; i++) {
      double move = tracker.bias(sensor, i);
      for (int j = 0; j < p; j++) {
        move -= bias.transition()[i * p + j] * before[tracker.stack.offsets[sensor] + j];
      }
      System.arraycopy(bias.inputGain(), i * inputs, scratch, 0, inputs);
      Matrices.addScaled(sums.mean, move, scratch, inputs);
      Matrices.addOuter(sums.covariance, 1, scratch, inputs);
    }
  }

  @Override
  protected boolean speaks(int round) {
    return has && !silent;
  }

  @Override
  protected void writeBody(int round, ByteBuffer out) {
    if (round == 1) {
      sums.write(out);
    } else {
      ownState.write(out.put((byte) (stopped ? 1 : 0)));
      ownInput.write(out);
    }
  }

  /**
   * Weights are left as claimed: a node with a calibrated sensor rightly outweighs all the rest.
   */
  @Override
  protected boolean inspectBody(int round, ByteBuffer in, WeightedEstimate out) {
    return round > 1 && in.hasRemaining() && out.read(in.position(in.position() + 1));
  }

  @Override
  protected boolean readBody(int round, int sender, ByteBuffer in) {
    if (round == 1) {
      if (!heardInput.read(in) || heardInput.trace() < 0) {
        return false;
      }
      Matrices.addScaled(sums.mean, 1, heardInput.mean, inputs);
      Matrices.addScaled(sums.covariance, 1, heardInput.covariance, inputs * inputs);
      return true;
    }
    int last = in.hasRemaining() ? in.get() : -1;
    if ((last != 0 && last != 1)
        || !heardState.read(in)
        || !heardInput.read(in)
        || !heardState.weigh(cholesky, scratch)
        || !heardInput.weigh(cholesky, scratch)) {
      return false;
    }
    if (!stopped && count < states.length - 1) {
      turns.shift(heardState.mean);
      int at = last == 1 ? lastWords++ : count;
      states[count].set(states[at]);
      inputOpinions[count++].set(inputOpinions[at]);
      states[at].set(heardState);
      inputOpinions[at].set(heardInput);
    }
    return true;
  }

  @Override
  protected void merge(int round) {
    if (round == 1) {
      solveForInput();
    } else if (stopped) {
      silent = true;
    } else if (has || count > 0) {
      mix();
    }
  }

  private void solveForInput() {
    if (cholesky.factor(sums.covariance, inputs)) {
      System.arraycopy(sums.mean, 0, ownInput.mean, 0, inputs);
      cholesky.solve(ownInput.mean, 0);
      cholesky.invert(ownInput.covariance);
    } else {
      Arrays.fill(ownInput.mean, 0);
      Arrays.fill(ownInput.covariance, 0);
      for (int i = 0; i < inputs; i++) {
        ownInput.covariance[i * inputs + i] = tracker.stack.inputVariances[i];
      }
    }
    ownInput.weigh(cholesky, scratch);
  }

  private void mix() {
    if (has) {
      states[count].set(ownState);
      inputOpinions[count++].set(ownInput);
    }
    heardState.mix(states, count, scratch);
    heardInput.mix(inputOpinions, count, scratch);
    count = lastWords;
    if (!heardState.weigh(cholesky, scratch) || !heardInput.weigh(cholesky, scratch)) {
      tracker.noteFallback();
      stopped = true;
      return;
    }
    stopped = has && settled(ownState, heardState) && settled(ownInput, heardInput);
    ownState.set(heardState);
    ownInput.set(heardInput);
    has = true;
    mixes++;
  }

  private boolean settled(WeightedEstimate old, WeightedEstimate next) {
    return Math.abs(next.trace() - old.trace()) <= tolerance * old.trace();
  }

  @Override
  protected void feedBack() {
    if (has && ownUsable) {
      tracker.filter.condition(n, ownState.mean, ownState.covariance);
    } else if (has) {
      tracker.adopt(ownState.mean, ownState.covariance);
    }
    for (RefinedBias bias : refined) {
      if (bias != null && step != -1) {
        bias.advance(ownInput);
      }
    }
  }

  @Override
  public void publish(Estimate out) {
    super.publish(out);
    if (!out.status.hasNumber()) {
      return;
    }
    for (int s = 0; s < refined.length; s++) {
      RefinedBias bias = refined[s];
      int p = biasColumns[s].length;
      for (int i = 0; bias != null && i < p; i++) {
        BiasColumns.put(out.extras, biasColumns[s][i], bias.mean[i], bias.covariance[i * p + i]);
      }
    }
    for (int i = 0; i < inputs; i++) {
      BiasColumns.put(
          out.extras, columns.ofInput(i), ownInput.mean[i], ownInput.covariance[i * inputs + i]);
    }
    out.extras[roundsColumn] = mixes;
  }

  @Override
  public void reset() {
    super.reset();
    for (RefinedBias bias : refined) {
      if (bias != null) {
        bias.reset();
      }
    }
  }
}
