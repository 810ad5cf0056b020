package starling.fusion.bias;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.fusion.Estimate;
import starling.fusion.Payloads;
import starling.fusion.Readings;
import starling.fusion.kalman.BeliefEstimator;
import starling.fusion.kalman.Freshness;

/**
 * The centre of {@code difference-fusion}. It recovers the members' readings from their estimates
 * and runs the stacked difference filter, so it equals centralized fusion whenever nothing is still
 * outstanding. It never waits: what arrives late is filed under its step, which is then run again.
 */
final class FusionCentre extends BeliefEstimator {
  private final FusionPlan plan;
  private final DifferenceTracker tracker;
  private final TrackerReprocessor reprocessor;
  private final MemberReplica[] replicas;
  private final int[][] biasColumns;
  private final Freshness oneSource = new Freshness();
  private final double[] turnShift = new double[n];

  FusionCentre(BiasSetup setup, FusionPlan plan) {
    super(setup.dynamics);
    this.plan = plan;
    tracker = new DifferenceTracker(setup.wholeStack());
    reprocessor = new TrackerReprocessor(tracker, TrackLog.STEPS - 1, tracker.stack.sensors.length);
    replicas =
        Arrays.stream(plan.members())
            .mapToObj(id -> new MemberReplica(setup.stackOf(id)))
            .toArray(MemberReplica[]::new);
    biasColumns = setup.columns().ofBiases(plan.centre(), tracker.stack);
    oneSource.startStep(1);
  }

  @Override
  protected void take(Readings readings) {
    reprocessor.open(step);
    for (int i = 0; i < readings.size(); i++) {
      reprocessor.add(readings.get(i), 0);
    }
    for (MemberReplica replica : replicas) {
      replica.startStep();
    }
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in) {
    int member = plan.indexOf(sender);
    if (round != 1 || member < 0 || !readHead(in) || !replicas[member].heard.read(in)) {
      return false;
    }
    Arrays.fill(turnShift, 0);
    turns.shift(turnShift);
    if (replicas[member].catchUp(reprocessor, turnShift)) {
      freshness.merge(oneSource, true);
    }
    if (replicas[member].answer() == MemberReplica.RESTART) {
      tracker.noteFallback();
    }
    return true;
  }

  @Override
  public void endRound(int round) {
    if (round == 1) {
      reprocessor.settle();
      tracker.show(belief);
    }
  }

  @Override
  public void write(int round, ByteBuffer out) {
    if (round == 1) {
      return;
    }
    writeHead(freshness, out);
    for (MemberReplica replica : replicas) {
      out.put((byte) replica.answer());
    }
    out.put((byte) (belief.known() ? 1 : 0));
    if (!belief.known()) {
      return;
    }
    Payloads.putVector(out, belief.state, n);
    Payloads.putSymmetric(out, belief.covariance, n);
    for (int s = 0; s < biasColumns.length; s++) {
      for (int i = 0; i < tracker.stack.biasSize(s); i++) {
        out.putFloat((float) tracker.bias(s, i));
        out.putFloat((float) Math.sqrt(tracker.biasVariance(s, i)));
      }
    }
  }

  @Override
  public void publish(Estimate out) {
    super.publish(out);
    if (out.status.hasNumber()) {
      BiasColumns.put(out.extras, biasColumns, tracker);
    }
  }

  @Override
  public void reset() {
    super.reset();
    reprocessor.reset();
    tracker.reset();
    for (MemberReplica replica : replicas) {
      replica.reset();
    }
  }

  @Override
  public long fallbacks() {
    return tracker.fallbacks();
  }
}
