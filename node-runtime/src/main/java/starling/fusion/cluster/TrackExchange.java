package starling.fusion.cluster;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import starling.filter.kernel.Matrices;
import starling.fusion.Claim;
import starling.fusion.Payloads;
import starling.fusion.kalman.AngleUnwrapping;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.BeliefReprocessor;
import starling.fusion.kalman.Dynamics;
import starling.fusion.kalman.Freshness;
import starling.fusion.kalman.Information;
import starling.fusion.kalman.PairClaims;

/**
 * Heads exchange the tracks of their own clusters. The body is x and P; then, where cross-
 * covariances are used, the information matrix of each of the last steps, from which the others
 * learn this head's gains. The fused track is only output and is never fed back.
 */
final class TrackExchange implements HeadExchange {
  /** How far a replayed variance may be from the one received before the replay is distrusted. */
  private static final double TOLERANCE = 0.01;

  private static final int FRESH_STEPS = 8;

  private final ClusterSetup setup;
  private final int n;
  private final int own;
  private final Belief belief;
  private final BeliefReprocessor filter;
  private final AngleUnwrapping turns;
  private final PairClaims claims;
  private final Information inspected;
  private final @Nullable CrossCovariances joint;
  private final TrackFusion fusion;
  private final double[][] states;
  private final double[][] covariances;
  private final double[] shares;
  private final boolean[] present;
  private final int[] order;
  private final int triangle;
  private final double[] history;
  private final Information unpacked;
  private boolean acting;
  private long fallbacks;

  TrackExchange(
      ClusterSetup setup,
      int own,
      Belief belief,
      BeliefReprocessor filter,
      AngleUnwrapping turns,
      PairClaims claims) {
    this.claims = claims;
    this.setup = setup;
    this.own = own;
    this.belief = belief;
    this.filter = filter;
    this.turns = turns;
    Dynamics dynamics = setup.dynamics;
    n = dynamics.states();
    int heads = setup.clusters.count();
    boolean cross = setup.method.needsCrossCovariances();
    joint =
        cross
            ? new CrossCovariances(
                n, dynamics.errorTransition(), dynamics.processNoise(), setup.nominal)
            : null;
    fusion = new TrackFusion(n, cross ? heads : 1);
    states = new double[heads][n];
    covariances = new double[heads][n * n];
    shares = new double[heads];
    present = new boolean[heads];
    order = new int[heads];
    triangle = triangle(dynamics);
    history = new double[cross ? ClusterSetup.HISTORY_STEPS * triangle : 0];
    unpacked = new Information(n);
    inspected = new Information(n);
  }

  static int bytes(Dynamics dynamics, ClusterSetup.Method method) {
    int steps = method.needsCrossCovariances() ? ClusterSetup.HISTORY_STEPS : 0;
    return Payloads.pairBytes(dynamics.states()) + Double.BYTES * steps * triangle(dynamics);
  }

  private static int triangle(Dynamics dynamics) {
    return dynamics.seen().length * (dynamics.seen().length + 1) / 2;
  }

  @Override
  public void begin(boolean isActing) {
    acting = isActing;
    Arrays.fill(present, false);
    if (joint == null) {
      return;
    }
    // The recursion forgets its start, so this head's covariance serves. At step 0 it is exact.
    if (!acting) {
      joint.stop();
    } else if (!joint.running() && belief.known()) {
      joint.start(belief.covariance);
    }
    joint.advance();
  }

  @Override
  public void ownReadingsDone() {
    filter.settle();
    present[own] = belief.known();
    System.arraycopy(belief.state, 0, states[own], 0, n);
    System.arraycopy(belief.covariance, 0, covariances[own], 0, n * n);
    for (int age = 0; joint != null && acting && age < ClusterSetup.HISTORY_STEPS; age++) {
      joint.learn(own, age, filter.at(age).matrix);
      filter.at(age).packMatrix(setup.dynamics.seen(), history, age * triangle);
    }
  }

  @Override
  public boolean write(ByteBuffer out) {
    if (present[own]) {
      Payloads.putVector(out, states[own], n);
      Payloads.putSymmetric(out, covariances[own], n);
      Payloads.putVector(out, history, history.length);
    }
    return present[own];
  }

  @Override
  public void inspect(long step, ByteBuffer in, Freshness freshness, Claim out) {
    if (Payloads.getVector(in, inspected.vector, n)
        && Payloads.getSymmetric(in, inspected.matrix, n)) {
      claims.ofState(step, inspected.vector, inspected.matrix, freshness, out);
      countAsFresh(out);
    }
  }

  @Override
  public void inspectOwn(long step, Freshness freshness, Claim out) {
    if (present[own]) {
      claims.ofState(step, states[own], covariances[own], freshness, out);
      countAsFresh(out);
    }
  }

  /**
   * A track rests on its own cluster alone, so it stays independent evidence for a few steps after
   * its last reading, and may vote.
   */
  private static void countAsFresh(Claim claim) {
    for (int axis = 0; axis < claim.ages.length; axis++) {
      claim.ages[axis] = Math.max(0, claim.ages[axis] - FRESH_STEPS);
    }
  }

  @Override
  public boolean ruleOnOwn(long step, Claim ruling) {
    present[own] &= ruling.rejected == 0;
    return ruling.rejected == 0;
  }

  @Override
  public boolean read(long step, int cluster, int sender, ByteBuffer in, Claim ruling) {
    if (!acting || ruling.rejected != 0) {
      return true;
    }
    present[cluster] =
        Payloads.getVector(in, states[cluster], n)
            && Payloads.getSymmetric(in, covariances[cluster], n)
            && Payloads.getVector(in, history, history.length)
            && fusion.isDefinite(covariances[cluster]);
    if (!present[cluster]) {
      return false;
    }
    turns.shift(states[cluster]);
    shares[cluster] = ruling.informationShare();
    for (int age = 0; joint != null && age < ClusterSetup.HISTORY_STEPS; age++) {
      unpacked.unpackMatrix(setup.dynamics.seen(), history, age * triangle);
      joint.learn(cluster, age, unpacked.matrix);
    }
    return true;
  }

  @Override
  public boolean finish(Belief result) {
    int count = 0;
    for (int cluster = 0; cluster < present.length && acting; cluster++) {
      if (present[cluster]) {
        order[count++] = cluster;
      }
    }
    if (count == 0) {
      return false;
    }
    if (count == 1 || joint == null || !fuseJointly(joint, count)) {
      fallbacks += count > 1 && joint != null ? 1 : 0;
      // Without cross-covariances nothing has checked the claimed variances, so the rulings bound
      // them.
      for (int i = 0; i < count; i++) {
        Matrices.scale(covariances[order[i]], order[i] == own ? 1 : 1 / shares[order[i]], n * n);
      }
      fusion.intersect(count, order, states, covariances);
    }
    result.set(fusion.state, fusion.covariance);
    return true;
  }

  /** Fuses in the order of the heads' ids, so that heads that heard the same agree. */
  private boolean fuseJointly(CrossCovariances cross, int count) {
    if (!cross.replay()) {
      return false;
    }
    for (int i = 0; i < count; i++) {
      double[] replayed = cross.blocks[order[i]][order[i]];
      double[] received = covariances[order[i]];
      for (int at = 0; at < n * n; at += n + 1) {
        if (!(Math.abs(replayed[at] - received[at]) <= TOLERANCE * received[at])) {
          return false;
        }
      }
    }
    if (setup.method == ClusterSetup.Method.BSF) {
      fusion.batch(count, order, states, cross.blocks);
    } else {
      fusion.sequential(count, order, states, cross.blocks);
    }
    return fusion.isDefinite(fusion.covariance);
  }

  @Override
  public long fallbacks() {
    return fallbacks;
  }

  @Override
  public void reset() {
    if (joint != null) {
      joint.stop();
    }
  }
}
