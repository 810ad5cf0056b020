package starling.fusion.cluster;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.filter.kernel.Matrices;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.NodeSpec;
import starling.fusion.Payloads;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.BeliefEstimator;
import starling.fusion.kalman.BeliefReprocessor;
import starling.fusion.kalman.Freshness;
import starling.fusion.kalman.Information;

/**
 * One node of a cluster. Every node filters the cluster's readings that it hears, so any member is
 * ready to take over, but only an acting head speaks in the rounds: first to the other heads, then
 * to its members with the result. A member acts once no node of lower rank has for a few steps, and
 * yields as soon as one does. Should two act at once, other heads use only the first that they
 * hear, so no reading counts twice.
 */
final class ClusterEstimator extends BeliefEstimator {
  private static final int PATIENCE_STEPS = 3;
  private static final int BETWEEN_HEADS = 1;

  private final Clusters clusters;
  private final int cluster;
  private final int rank;
  private final boolean hasMembers;
  private final BeliefReprocessor filter;
  private final HeadExchange exchange;
  private final Information one;
  private final boolean[] heardClusters;

  /** What the heads fused in this step; or, failing that, before it and predicted since. */
  private final Belief result;

  private final Freshness resultFreshness = new Freshness();
  private final Freshness fusedFreshness = new Freshness();
  private final double[] heardState;
  private final double[] heardCovariance;
  private boolean resultIsNew;
  private boolean acting;
  private int silentSteps;

  ClusterEstimator(ClusterSetup setup, NodeSpec nodeSpec) {
    super(setup.dynamics);
    clusters = setup.clusters;
    cluster = clusters.of(nodeSpec.node());
    rank = clusters.rank(nodeSpec.node());
    hasMembers = clusters.members(cluster).size() > 1;
    filter = new BeliefReprocessor(belief, nodeSpec.maxAge());
    exchange =
        setup.method == ClusterSetup.Method.SMF
            ? new MeasurementExchange(setup, belief, filter, turns, claims)
            : new TrackExchange(setup, cluster, belief, filter, turns, claims);
    one = new Information(n);
    heardClusters = new boolean[clusters.count()];
    result = new Belief(dynamics);
    heardState = new double[n];
    heardCovariance = new double[n * n];
  }

  @Override
  protected void predict() {
    acting = rank == 0 || silentSteps >= PATIENCE_STEPS;
    silentSteps = Math.min(silentSteps + 1, PATIENCE_STEPS);
    Arrays.fill(heardClusters, false);
    exchange.begin(acting);
    filter.advance();
    result.predict();
    resultFreshness.startStep(0);
    resultIsNew = false;
  }

  @Override
  protected void take(Readings readings) {
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      one.clear();
      add(reading, one);
      filter.add(reading.age, one);
      exchange.noteOwn(reading.age, one);
    }
    exchange.ownReadingsDone();
    fusedFreshness.set(freshness);
  }

  @Override
  public void write(int round, ByteBuffer out) {
    if (!acting) {
      return;
    }
    if (round == BETWEEN_HEADS) {
      int start = out.position();
      writeHead(freshness, out);
      // A head that is still starting must not yet silence the member that stands in for it.
      out.put((byte) (belief.known() ? 1 : 0));
      if (!exchange.write(out)) {
        out.position(start);
      }
    } else if (hasMembers && resultIsNew) {
      writeHead(resultFreshness, out);
      Payloads.putVector(out, result.state, n);
      Payloads.putSymmetric(out, result.covariance, n);
    }
  }

  @Override
  public void inspect(int round, int sender, ByteBuffer in, Claim out) {
    int from = clusters.of(sender);
    if (from < 0 || !readHead(in) || !in.hasRemaining()) {
      return;
    }
    if (round == BETWEEN_HEADS && from != cluster) {
      exchange.inspect(step, in.position(in.position() + 1), heardFreshness, out);
    } else if (round != BETWEEN_HEADS && from == cluster && readTrack(in)) {
      claims.ofState(step, heardState, heardCovariance, heardFreshness, out);
    }
  }

  @Override
  public void inspectOwn(int round, Claim out) {
    if (round == BETWEEN_HEADS) {
      exchange.inspectOwn(step, freshness, out);
    } else {
      super.inspectOwn(round, out);
    }
  }

  @Override
  public void ruleOnOwn(int round, Claim own) {
    if (round == BETWEEN_HEADS && !exchange.ruleOnOwn(step, own)) {
      fusedFreshness.set(resultFreshness);
    }
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in) {
    int from = clusters.of(sender);
    if (from < 0 || (round != BETWEEN_HEADS && from != cluster)) {
      return true;
    }
    if (!readHead(in) || !in.hasRemaining()) {
      return false;
    }
    if (round != BETWEEN_HEADS) {
      return readResult(sender, in);
    }
    boolean ready = in.get() != 0;
    if (from == cluster) {
      silentSteps = ready && clusters.rank(sender) < rank ? 0 : silentSteps;
    } else if (!heardClusters[from]) {
      if (!exchange.read(step, from, sender, in, ruling)) {
        return false;
      }
      heardClusters[from] = true;
      if (ruling.rejected == 0 && ruling.rejectedReadings == 0) {
        fusedFreshness.merge(heardFreshness, true);
      }
    }
    return true;
  }

  private boolean readTrack(ByteBuffer in) {
    return Payloads.getVector(in, heardState, n) && Payloads.getSymmetric(in, heardCovariance, n);
  }

  private boolean readResult(int sender, ByteBuffer in) {
    if (!readTrack(in)) {
      return false;
    }
    if (ruling.rejected != 0) {
      return true;
    }
    boolean senior = clusters.rank(sender) < rank;
    silentSteps = senior ? 0 : silentSteps;
    if (senior || !resultIsNew) {
      turns.shift(heardState);
      result.set(heardState, heardCovariance);
      resultFreshness.set(heardFreshness);
      resultIsNew = true;
    }
    return true;
  }

  @Override
  public void endRound(int round) {
    if (round == BETWEEN_HEADS && exchange.finish(result)) {
      resultFreshness.set(fusedFreshness);
      resultIsNew = true;
    }
  }

  /** A member that missed the result publishes its own filter, or the last result if better. */
  @Override
  public void publish(Estimate out) {
    if (resultIsNew || (result.known() && !ownIsBetter())) {
      publish(result, resultFreshness, out);
    } else {
      publish(belief, freshness, out);
    }
  }

  private boolean ownIsBetter() {
    return belief.known()
        && (resultFreshness.age() > dynamics.staleAfter()
            || Matrices.trace(belief.covariance, n) < Matrices.trace(result.covariance, n));
  }

  @Override
  public void reset() {
    super.reset();
    filter.reset();
    exchange.reset();
    result.forget();
    resultFreshness.reset();
    silentSteps = 0;
  }

  @Override
  public long fallbacks() {
    return super.fallbacks() + exchange.fallbacks();
  }
}
