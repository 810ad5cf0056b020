package starling.fusion.kalman;

import java.nio.ByteBuffer;
import starling.filter.Status;
import starling.fusion.Block;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.Payloads;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.ScalarReadings;

/**
 * What every estimator around one {@link Belief} does: start, keep track of its readings' age and
 * of angles' whole turns, and publish. The file's prior is the state before step 0, so a node that
 * starts at any other step, as in the field or after a reboot, starts from readings and neighbours
 * alone.
 */
public abstract class BeliefEstimator implements Estimator {
  protected final Dynamics dynamics;
  protected final int n;
  protected final Belief belief;
  protected final Freshness freshness = new Freshness();

  /** The freshness of the payload last passed to {@link #readHead}. */
  protected final Freshness heardFreshness = new Freshness();

  protected final AngleUnwrapping turns;
  protected final ScalarReadings scalars;

  /** Room for one packed pair. */
  protected final double[] packed;

  protected final PairClaims claims;

  /** How much of the payload that is being read may be used. */
  protected Claim ruling;

  private final Claim unchecked;

  protected long step;

  protected BeliefEstimator(Dynamics dynamics) {
    this.dynamics = dynamics;
    n = dynamics.states();
    belief = new Belief(dynamics);
    turns = new AngleUnwrapping(dynamics.subject());
    scalars = new ScalarReadings(Block.whole(dynamics.subject().model()));
    claims = new PairClaims(dynamics.subject().model());
    unchecked = new Claim(dynamics.subject().axes().size());
    ruling = unchecked;
    packed = new double[Information.packedSize(n)];
  }

  /** The bytes that {@link #writeHead} writes. */
  public static int headBytes(Dynamics dynamics) {
    return Freshness.BYTES + AngleUnwrapping.bytes(dynamics.subject());
  }

  /** The bytes of a pair over the states that sensors read. */
  public static int seenPairBytes(Dynamics dynamics) {
    return Payloads.pairBytes(dynamics.seen().length);
  }

  @Override
  public final void update(long newStep, Readings readings) {
    step = newStep;
    if (step == 0 && belief.takePrior()) {
      freshness.notePrior();
    }
    predict();
    turns.follow(belief, readings);
    freshness.startStep(readings.sources());
    take(readings);
  }

  /** Moves the belief on one step. */
  protected void predict() {
    belief.predict();
  }

  /** Takes the step's readings, with the belief predicted. */
  protected abstract void take(Readings readings);

  /** Adds one reading to a pair. */
  protected final void add(Reading reading, Information out) {
    scalars.load(reading, step, true);
    scalars.addTo(out.matrix, out.vector);
  }

  /** Makes a pair the sum of the readings. */
  protected final void sum(Readings readings, Information out) {
    out.clear();
    for (int i = 0; i < readings.size(); i++) {
      add(readings.get(i), out);
    }
  }

  /** Starts a payload with its freshness and turns. */
  protected final void writeHead(Freshness of, ByteBuffer out) {
    of.write(out);
    turns.write(out);
  }

  /** The reverse of {@link #writeHead}; false if it is unusable. */
  protected final boolean readHead(ByteBuffer in) {
    return heardFreshness.read(in) && turns.read(in);
  }

  @Override
  public void inspectOwn(int round, Claim out) {
    if (belief.known()) {
      claims.ofState(step, belief.state, belief.covariance, freshness, out);
    }
  }

  /** Subclasses find the ruling in {@link #ruling}, and must heed it for what they have claimed. */
  @Override
  public final boolean read(int round, int sender, ByteBuffer in, Claim checked) {
    ruling = checked;
    boolean readable = read(round, sender, in);
    ruling = unchecked;
    return readable;
  }

  @Override
  public void publish(Estimate out) {
    publish(belief, freshness, out);
  }

  /** Publishes some belief, with the status that its freshness gives it. */
  protected final void publish(Belief which, Freshness its, Estimate out) {
    out.sources = its.sources();
    if (which.known()) {
      out.set(which.state, which.covariance, its.age(), dynamics.staleAfter());
    } else if (its.started() && its.age() > dynamics.staleAfter()) {
      out.status = Status.STALE;
    }
  }

  @Override
  public void reset() {
    belief.forget();
    freshness.reset();
    turns.reset();
  }

  @Override
  public long fallbacks() {
    return belief.fallbacks();
  }
}
