package starling.fusion.bias;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import starling.filter.kernel.Matrices;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.LearntStateCodec;
import starling.fusion.NodeSpec;
import starling.fusion.Readings;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.BeliefEstimator;
import starling.fusion.kalman.Information;

/**
 * A decoupled filter on each node's own sensors, whose estimate of x is agreed with the neighbours
 * and fed back. A node needs that feedback, because alone it cannot tell some motions of x from the
 * input.
 *
 * <p>After its head, a payload has a byte for its kind. A node with no estimate takes its
 * neighbours'. If they have none either, they pool in round 1 what little each knows of x.
 */
abstract class InputConsensus extends BeliefEstimator {
  private static final byte GATHERING = 0;
  private static final byte RUNNING = 1;

  protected final AugmentedTracker tracker;
  protected final BiasColumns columns;
  protected final int[][] biasColumns;
  protected final int inputs;

  private final int rounds;
  private final boolean anyBias;
  private final int[] all;
  private final Information pool;
  private final Information heardPool;
  private final WeightedEstimate inspected;
  private int pooled;

  InputConsensus(BiasSetup setup, NodeSpec nodeSpec) {
    super(setup.dynamics);
    tracker = new AugmentedTracker(setup.stackOf(nodeSpec.node()));
    columns = setup.columns();
    biasColumns = columns.ofBiases(nodeSpec.node(), tracker.stack);
    inputs = tracker.stack.inputs;
    rounds = setup.rounds();
    anyBias = setup.anyBias();
    all = IntStream.range(0, n).toArray();
    pool = new Information(n);
    heardPool = new Information(n);
    inspected = new WeightedEstimate(n);
  }

  /** Runs the tracker's step, and readies what the rounds start from. */
  protected abstract void filterLocally(Readings readings);

  /** Whether there is anything to send in a round. */
  protected abstract boolean speaks(int round);

  protected abstract void writeBody(int round, ByteBuffer out);

  /** Takes a neighbour's numbers; false, having changed nothing, if they are unusable. */
  protected abstract boolean readBody(int round, int sender, ByteBuffer in);

  /** Writes the x and its covariance that a body holds; false if it holds none. */
  protected abstract boolean inspectBody(int round, ByteBuffer in, WeightedEstimate out);

  protected abstract void merge(int round);

  /** Gives the tracker what the rounds have agreed, if anything. */
  protected abstract void feedBack();

  @Override
  protected final void take(Readings readings) {
    filterLocally(readings);
    pooled = 1;
    if (!tracker.running()) {
      tracker.start.belief.toInformation(pool);
    }
  }

  @Override
  public final void write(int round, ByteBuffer out) {
    if (speaks(round)) {
      writeHead(freshness, out);
      writeBody(round, out.put(RUNNING));
    } else if (round == 1 && !tracker.running() && !pool.isEmpty()) {
      writeHead(freshness, out);
      pool.write(out.put(GATHERING), all, packed);
    }
  }

  @Override
  public final void inspect(int round, int sender, ByteBuffer in, Claim out) {
    if (readHead(in)
        && in.hasRemaining()
        && in.get() == RUNNING
        && inspectBody(round, in, inspected)) {
      claims.ofState(step, inspected.mean, inspected.covariance, heardFreshness, out);
    }
  }

  @Override
  public final void inspectOwn(int round, Claim out) {
    if (tracker.running()) {
      tracker.covariance(inspected.covariance);
      claims.ofState(step, tracker.state(), inspected.covariance, freshness, out);
    }
  }

  @Override
  public final boolean read(int round, int sender, ByteBuffer in) {
    if (!readHead(in) || !in.hasRemaining()) {
      return false;
    }
    byte kind = in.get();
    if (ruling.rejected != 0) {
      return true;
    }
    if (kind == RUNNING && readBody(round, sender, in)) {
      freshness.merge(heardFreshness, round == 1);
      return true;
    }
    if (kind != GATHERING || round != 1 || !heardPool.read(in, all, packed)) {
      return false;
    }
    if (!tracker.running()) {
      turns.shift(heardPool);
      pool.add(1, heardPool);
      pooled++;
      freshness.merge(heardFreshness, true);
    }
    return true;
  }

  @Override
  public final void endRound(int round) {
    merge(round);
    if (round < rounds) {
      return;
    }
    feedBack();
    if (!tracker.running() && pooled > 1) {
      Belief rough = tracker.start.belief;
      pool.scale(1.0 / pooled);
      if (rough.fromInformation(pool) && rough.known()) {
        double widening = AugmentedTracker.VAGUE * Math.max(1, tracker.start.biasedSteps());
        Matrices.scale(rough.covariance, anyBias ? widening : 1, n * n);
        tracker.adopt(rough.state, rough.covariance);
      }
    }
    tracker.checkSound();
    tracker.show(belief);
  }

  @Override
  public void publish(Estimate out) {
    super.publish(out);
    if (out.status.hasNumber()) {
      BiasColumns.put(out.extras, biasColumns, tracker);
      columns.putInput(out.extras, tracker);
    }
  }

  @Override
  public void reset() {
    super.reset();
    tracker.reset();
  }

  @Override
  public final long fallbacks() {
    return tracker.fallbacks();
  }

  @Override
  public void keep(LearntStateCodec codec) {
    tracker.keep(codec);
  }
}
