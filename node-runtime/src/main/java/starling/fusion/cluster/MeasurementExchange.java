package starling.fusion.cluster;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.BeliefEstimator;
import starling.fusion.kalman.Dynamics;
import starling.fusion.kalman.Information;
import starling.fusion.kalman.RerunFilter;
import starling.fusion.kalman.Turns;

/**
 * Heads exchange fused measurements, so that each has the exact filter of all that reached it. The
 * body is a byte with a bit for each age, then a pair for each bit: what has come in for that step
 * since the last payload.
 */
final class MeasurementExchange implements HeadExchange {
  private static final int AGES = ClusterSetup.HISTORY_STEPS;

  private final Belief belief;
  private final RerunFilter filter;
  private final Turns turns;
  private final int[] seen;
  private final double[] packed;
  private final Information[] own = new Information[AGES];
  private final Information[] heard = new Information[AGES];
  private final int[] lastSenders;

  MeasurementExchange(ClusterSetup setup, Belief belief, RerunFilter filter, Turns turns) {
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

  @Override
  public boolean read(int cluster, int sender, ByteBuffer in) {
    int ages = in.hasRemaining() ? in.get() : -1;
    boolean sane = ages >> AGES == 0;
    for (int age = 0; age < AGES && sane; age++) {
      sane = (ages >> age & 1) == 0 || heard[age].read(in, seen, packed);
    }
    if (!sane) {
      return false;
    }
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
