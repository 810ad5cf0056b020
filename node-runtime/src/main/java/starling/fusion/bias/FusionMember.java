package starling.fusion.bias;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.filter.kernel.Matrices;
import starling.fusion.Estimate;
import starling.fusion.Readings;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.BeliefEstimator;
import starling.fusion.kalman.Freshness;

/**
 * Any other node of {@code difference-fusion}. It filters its own readings, sends the result until
 * the centre confirms it, and publishes the centre's estimate. If the centre falls silent, it
 * predicts the centre's last estimate until its own has the smaller covariance, and then publishes
 * its own.
 */
final class FusionMember extends BeliefEstimator {
  private final FusionPlan plan;
  private final int place;
  private final DifferenceTracker local;
  private final Belief own;
  private final Freshness centreFreshness = new Freshness();
  private final TrackLog log;
  private final TrackLog[] overheard;
  private final WeightedEstimate heard;
  private final int[][] ownColumns;

  // For each entry of all sensors' biases: its output column on this node or -1, and the value and
  // deviation that the centre sent.
  private final int[] biasColumns;
  private final double[] biases;

  private int unconfirmed;
  private boolean restart;
  private int silentSteps;

  FusionMember(BiasSetup setup, FusionPlan plan, int node) {
    super(setup.dynamics);
    this.plan = plan;
    place = plan.indexOf(node);
    local = new DifferenceTracker(setup.stackOf(node));
    own = new Belief(dynamics);
    log = new TrackLog(n, local.values.length);
    overheard =
        Arrays.stream(plan.readings()).mapToObj(m -> new TrackLog(n, m)).toArray(TrackLog[]::new);
    heard = new WeightedEstimate(n);
    ownColumns = setup.columns().ofBiases(node, local.stack);
    SensorStack whole = setup.wholeStack();
    int[][] columns = setup.columns().ofBiases(node, whole);
    biasColumns = new int[plan.biases()];
    Arrays.fill(biasColumns, -1);
    for (int s = 0; s < columns.length; s++) {
      System.arraycopy(columns[s], 0, biasColumns, whole.offsets[s] - n, columns[s].length);
    }
    biases = new double[2 * plan.biases()];
    reset();
  }

  @Override
  protected void take(Readings readings) {
    if (restart) {
      restart = false;
      local.reset();
      log.newest = -1;
    }
    if (log.newest < 0) {
      log.epoch = step;
    }
    local.step(step, readings);
    local.show(own);
    if (local.running() && local.filter.canBeFollowed()) {
      log.append(true, local.state());
    } else {
      local.pack(readings);
      log.append(false, local.values);
    }
    unconfirmed = Math.min(unconfirmed + 1, TrackLog.STEPS);
    silentSteps = Math.min(silentSteps + 1, TrackLog.STEPS);
    centreFreshness.startStep(0);
  }

  @Override
  public void write(int round, ByteBuffer out) {
    if (round == 1 && place >= 0) {
      writeHead(freshness, out);
      log.write(out, unconfirmed);
    }
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in) {
    if (round == 1) {
      return plan.indexOf(sender) >= 0 && readHead(in) && overheard[plan.indexOf(sender)].read(in);
    }
    int members = plan.members().length;
    if (sender != plan.centre() || !readHead(in) || in.remaining() <= members) {
      return false;
    }
    int answer = place < 0 ? 0 : in.get(in.position() + place) & 0xFF;
    int known = in.position(in.position() + members).get();
    if ((answer > TrackLog.STEPS && answer != MemberReplica.RESTART)
        || (known != 0 && (known != 1 || !readEstimate(in)))) {
      return false;
    }
    restart = answer == MemberReplica.RESTART;
    unconfirmed = restart ? 0 : answer;
    return true;
  }

  private boolean readEstimate(ByteBuffer in) {
    boolean sane = heard.read(in) && in.remaining() >= biases.length * Float.BYTES;
    for (int i = 0; i < n; i++) {
      sane &= heard.covariance[i * n + i] > 0;
    }
    if (sane) {
      turns.shift(heard.mean);
      belief.set(heard.mean, heard.covariance);
      centreFreshness.set(heardFreshness);
      silentSteps = 0;
      for (int i = 0; i < biases.length; i++) {
        biases[i] = in.getFloat();
      }
    }
    return sane;
  }

  @Override
  public void publish(Estimate out) {
    boolean fused = belief.known() && centreFreshness.started();
    if (!fused || (silentSteps > 0 && ownIsBetter())) {
      publish(own, freshness, out);
      if (out.status.hasNumber()) {
        BiasColumns.put(out.extras, ownColumns, local);
      }
      return;
    }
    publish(belief, centreFreshness, out);
    for (int i = 0; i < biasColumns.length && silentSteps == 0 && out.status.hasNumber(); i++) {
      if (biasColumns[i] >= 0) {
        double deviation = biases[2 * i + 1];
        BiasColumns.put(out.extras, biasColumns[i], biases[2 * i], deviation * deviation);
      }
    }
  }

  private boolean ownIsBetter() {
    return own.known()
        && freshness.age() <= centreFreshness.age()
        && (silentSteps == TrackLog.STEPS
            || centreFreshness.age() > dynamics.staleAfter()
            || Matrices.trace(own.covariance, n) < Matrices.trace(belief.covariance, n));
  }

  @Override
  public void reset() {
    super.reset();
    centreFreshness.reset();
    own.forget();
    restart = true;
    unconfirmed = 0;
    silentSteps = TrackLog.STEPS;
  }

  @Override
  public long fallbacks() {
    return local.fallbacks();
  }
}
