package starling.fusion.cluster;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.fusion.Claim;
import starling.fusion.kalman.AngleUnwrapping;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.BeliefEstimator;
import starling.fusion.kalman.BeliefReprocessor;
import starling.fusion.kalman.Dynamics;
import starling.fusion.kalman.Freshness;
import starling.fusion.kalman.Information;
import starling.fusion.kalman.PairClaims;

/**
 * Heads exchange fused measurements, so that each has the exact filter of all that reached it. The
 * body is a byte with a bit for each age, then a pair for each bit: what has come in for that step
 * since the last payload.
 */
final class MeasurementExchange implements HeadExchange {
  private static final int AGES = ClusterSetup.HISTORY_STEPS;

  private final Belief belief;
  private final BeliefReprocessor filter;
  private final AngleUnwrapping turns;
  private final PairClaims claims;
  private final int[] seen;
  private final double[] packed;
  private final Information[] own = new Information[AGES];
  private final Information[] heard = new Information[AGES];
  private final int[] lastSenders;

  MeasurementExchange(
      ClusterSetup setup,
      Belief belief,
      BeliefReprocessor filter,
      AngleUnwrapping turns,
      PairClaims claims) {
    this.claims = claims;
    this.belief = belief;
    this.filter = filter;
    this.turns = turns;
    seen = setup.dynamics.seen();
    packed = new double[Information.packedSize(seen.length)];
    Arrays.setAll(own, i -> new Information(setup.dynamics.states()));
    Arrays.setAll(heard, i -> new Information(setup.dynamics.states()));
    lastSenders = new int[setup.clusters.count()];
    Arrays.fill(lastSenders, -1);
  }

  static int bytes(Dynamics dynamics) {
    return Byte.BYTES + AGES * BeliefEstimator.seenPairBytes(dynamics);
  }

  @Override
  public void begin(boolean acting) {
    for (Information pair : own) {
      pair.clear();
    }
  }

  @Override
  public void noteOwn(int age, Information information) {
    if (age < AGES) {
      own[age].add(1, information);
    }
  }

  @Override
  public boolean write(ByteBuffer out) {
    int ages = 0;
    for (int age = 0; age < AGES; age++) {
      ages |= own[age].isEmpty() ? 0 : 1 << age;
    }
    out.put((byte) ages);
    for (int age = 0; age < AGES; age++) {
      if (!own[age].isEmpty()) {
        own[age].write(out, seen, packed);
      }
    }
    return true;
  }

  /** Reads a body, and returns its bits for the ages; -1 if it is unusable. */
  private int parse(ByteBuffer in) {
    int ages = in.hasRemaining() ? in.get() : -1;
    boolean sane = ages >> AGES == 0;
    for (int age = 0; age < AGES && sane; age++) {
      heard[age].clear();
      sane = (ages >> age & 1) == 0 || heard[age].read(in, seen, packed);
    }
    return sane ? ages : -1;
  }

  @Override
  public void inspect(long step, ByteBuffer in, Freshness freshness, Claim out) {
    if (parse(in) >= 0) {
      claims.ofReadings(step, heard[0], out);
    }
  }

  @Override
  public void inspectOwn(long step, Freshness freshness, Claim out) {
    claims.ofReadings(step, own[0], out);
  }

  @Override
  public boolean ruleOnOwn(long step, Claim ruling) {
    // No other cluster has been read yet, so the filter has only this one's readings of the step.
    return claims.correctReadings(step, ruling, filter.at(0)) || ruling.rejectedReadings == 0;
  }

  @Override
  public boolean read(long step, int cluster, int sender, ByteBuffer in, Claim ruling) {
    int ages = parse(in);
    if (ages < 0) {
      return false;
    }
    claims.correctReadings(step, ruling, heard[0]);
    ages &= ruling.rejectedReadings == 0 ? ages : 1;
    // What is late at a new head may have been on time, and passed on, at the old one.
    int usable = sender == lastSenders[cluster] ? ages : ages & 1;
    lastSenders[cluster] = sender;
    for (int age = 0; age < AGES; age++) {
      if ((usable >> age & 1) != 0) {
        turns.shift(heard[age]);
        filter.add(age, heard[age]);
      }
    }
    return true;
  }

  @Override
  public boolean finish(Belief result) {
    filter.settle();
    if (belief.known()) {
      result.set(belief.state, belief.covariance);
    }
    return belief.known();
  }
}
