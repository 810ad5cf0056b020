package starling.fusion.kalman;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.Claim;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.fusion.Payloads;
import starling.fusion.Readings;

/**
 * The neighbourhood hybrid. Neighbours' priors are correlated, so their information is averaged;
 * their fresh readings are independent, so theirs is summed. If the model is right, the covariance
 * is never overconfident, whatever is lost. Alone it is the plain Kalman filter.
 *
 * <p>Round 1 carries the prior pair and, if the node has any sources, its readings' pair. Later
 * rounds average the results.
 */
public final class Hybrid extends BeliefEstimator {
  /** The Kalman filter to choose first. */
  public static final EstimatorType KALMAN =
      new EstimatorType(
          "kalman",
          Stream.concat(Stream.of("rounds", "fading"), Fading.KEYS.stream()).toList(),
          Hybrid::configure);

  private final int rounds;
  private final int[] all;
  private final Fading.Settings tuning;
  private final Fading fading;
  private final Information pair;
  private final Information readingSums;
  private final Information heardPair;
  private final Information heardSums;
  private final Cholesky cholesky;
  private final double[] spread;
  private final double[] innovation;
  private final double[] solved;
  private int pairs;
  private boolean ownRejected;

  private Hybrid(Dynamics dynamics, int rounds, Fading.Settings tuning) {
    super(dynamics);
    this.rounds = rounds;
    this.tuning = tuning;
    all = IntStream.range(0, n).toArray();
    fading = new Fading(tuning);
    pair = new Information(n);
    readingSums = new Information(n);
    heardPair = new Information(n);
    heardSums = new Information(n);
    cholesky = new Cholesky(n);
    spread = new double[n * n];
    innovation = new double[n];
    solved = new double[n];
  }

  private static EstimatorSetup configure(EstimatorContext context) {
    Dynamics dynamics = Dynamics.of(context, "kalman");
    int rounds = context.rounds(1, 0);
    Fading.Settings stated = Fading.Settings.read(context.settings(), 2);
    boolean fades = context.settings().flag("fading", false);
    List<String> idle = Fading.KEYS.stream().filter(context.settings()::has).toList();
    if (!fades && !idle.isEmpty()) {
      context.settings().warn(idle.get(0), "has no effect without fading = true");
    }
    Fading.Settings tuning = fades ? stated : Fading.Settings.OFF;
    int bytes = Payloads.pairBytes(dynamics.states()) + seenPairBytes(dynamics);
    return KalmanSetup.inRounds(
        dynamics, rounds, bytes, "", true, place -> new Hybrid(dynamics, rounds, tuning));
  }

  @Override
  protected void take(Readings readings) {
    sum(readings, readingSums);
    if (rounds == 0 && !tuning.on()) {
      belief.update(readingSums);
      return;
    }
    belief.toInformation(pair);
    if (rounds == 0) {
      addReadings();
      belief.fromInformation(pair);
    }
  }

  @Override
  public void write(int round, ByteBuffer out) {
    pairs = 1;
    ownRejected = false;
    writeHead(freshness, out);
    pair.write(out, all, packed);
    if (round == 1 && freshness.sources() > 0) {
      readingSums.write(out, dynamics.seen(), packed);
    }
  }

  private boolean parse(int round, ByteBuffer in) {
    heardSums.clear();
    return readHead(in)
        && heardPair.read(in, all, packed)
        && (round > 1
            || heardFreshness.sources() == 0
            || heardSums.read(in, dynamics.seen(), packed));
  }

  @Override
  public void inspect(int round, int sender, ByteBuffer in, Claim out) {
    if (parse(round, in)) {
      claims.ofEstimate(step, heardPair, heardFreshness, out);
      claims.ofReadings(step, heardSums, out);
    }
  }

  @Override
  public void inspectOwn(int round, Claim out) {
    claims.ofEstimate(step, pair, freshness, out);
    if (round == 1) {
      claims.ofReadings(step, readingSums, out);
    }
  }

  @Override
  public void ruleOnOwn(int round, Claim own) {
    ownRejected = own.rejected != 0;
    if (round == 1 && !claims.correctReadings(step, own, readingSums)) {
      freshness.withdrawReadings();
    }
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in) {
    if (!parse(round, in)) {
      return false;
    }
    boolean measured = claims.correctReadings(step, ruling, heardSums);
    if (measured) {
      turns.shift(heardSums);
      readingSums.add(1, heardSums);
    }
    if (ruling.rejected == 0) {
      if (ownRejected) {
        pair.clear();
        pairs = 0;
        ownRejected = false;
      }
      turns.shift(heardPair);
      pair.add(ruling.informationShare(), heardPair);
      pairs++;
    }
    if (measured || (ruling.rejected == 0 && ruling.rejectedReadings == 0)) {
      freshness.merge(heardFreshness, round == 1);
    }
    return true;
  }

  @Override
  public void endRound(int round) {
    pair.scale(1.0 / pairs);
    if (round == 1) {
      addReadings();
    }
    if (round == rounds) {
      belief.fromInformation(pair);
    }
  }

  private void addReadings() {
    if (tuning.on() && belief.known() && !readingSums.isEmpty()) {
      fade();
    }
    pair.add(1, readingSums);
  }

  /** With A = Y^-1 and g = t - S A y, the whitened innovation's square is g' S^+ g. */
  private void fade() {
    if (!cholesky.factor(pair.matrix, n, 0)) {
      return;
    }
    cholesky.invert(spread);
    System.arraycopy(pair.vector, 0, solved, 0, n);
    cholesky.solve(solved, 0);
    Matrices.multiply(readingSums.matrix, solved, innovation, n, n, 1);
    for (int i = 0; i < n; i++) {
      innovation[i] = readingSums.vector[i] - innovation[i];
      solved[i] = readingSums.matrix[i * n + i];
    }
    int directions = cholesky.factorDropping(readingSums.matrix, n, solved);
    System.arraycopy(innovation, 0, solved, 0, n);
    cholesky.solve(solved, 0);
    double excess = Matrices.dot(innovation, solved, n) - tuning.weakening() * directions;
    pair.scale(1 / fading.factor(excess, 0, Matrices.dot(spread, readingSums.matrix, n * n)));
  }

  @Override
  public void reset() {
    super.reset();
    fading.reset();
  }
}
