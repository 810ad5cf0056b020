package starling.fusion.kalman;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.filter.kernel.Matrices;
import starling.fusion.Claim;
import starling.fusion.Reading;
import starling.fusion.Readings;

/**
 * A Kalman filter, with or without fading, on the network's average readings as a high-pass
 * consensus filter finds them (Olfati-Saber 2007). With no rounds it is the strong tracking filter
 * of one node.
 *
 * <p>The vector that is averaged is the readings' pair (u, U); then, for fading, H'H unless the
 * innovations are whitened, and their excess e. As tr(H X H') = tr(X H'H), the fading factor of the
 * stacked readings is a ratio of these averages.
 */
final class StrongTracking extends BeliefEstimator {
  /**
   * Its settings.
   *
   * @param weight of each link, or {@link Averaging#METROPOLIS}
   * @param leak how much of the consensus filter's state lasts into the next step
   */
  record Tuning(int rounds, double weight, double leak, Fading.Settings fading, boolean whiten) {
    int size(Dynamics dynamics) {
      int seen = dynamics.seen().length;
      int pair = Information.packedSize(seen);
      return !fading.on() ? pair : whiten ? pair + 1 : 2 * pair - seen + 1;
    }
  }

  private final Tuning tuning;
  private final int nodes;
  private final int[] seen;
  private final Averaging averaging;
  private final Fading fading;
  private final Information sums;
  private final Information directions;
  private final double[] input;
  private final double[] remainder;

  StrongTracking(Dynamics dynamics, Tuning tuning, int nodes, int degree) {
    super(dynamics);
    this.tuning = tuning;
    this.nodes = nodes;
    seen = dynamics.seen();
    int size = tuning.size(dynamics);
    averaging = new Averaging(size, tuning.weight, degree);
    fading = new Fading(tuning.fading);
    sums = new Information(n);
    directions = new Information(n);
    input = new double[size];
    remainder = new double[size];
  }

  @Override
  protected void take(Readings readings) {
    sum(readings, sums);
    sums.pack(seen, input);
    if (tuning.fading.on()) {
      weighInnovations(readings);
    }
    for (int i = 0; i < input.length; i++) {
      averaging.values[i] = input[i] + tuning.leak * remainder[i];
    }
    if (tuning.rounds == 0 && readings.size() > 0) {
      finish();
    }
  }

  private void weighInnovations(Readings readings) {
    directions.clear();
    double excess = 0;
    for (int r = 0; r < readings.size() && belief.known(); r++) {
      Reading reading = readings.get(r);
      int count = scalars.load(reading, step, tuning.whiten);
      for (int i = 0; i < count; i++) {
        double innovation = scalars.value(i) - Matrices.dot(scalars.row(i), belief.state, n);
        double noise = tuning.whiten ? 1 : reading.variance(scalars.axis(i));
        excess += scalars.weight(i) * innovation * innovation - tuning.fading.weakening() * noise;
        Matrices.addOuter(directions.matrix, 1, scalars.row(i), n);
      }
    }
    if (!tuning.whiten) {
      directions.packMatrix(seen, input, Information.packedSize(seen.length));
    }
    input[input.length - 1] = excess;
  }

  @Override
  public void write(int round, ByteBuffer out) {
    writeHead(freshness, out);
    averaging.write(out);
  }

  @Override
  public void inspect(int round, int sender, ByteBuffer in, Claim out) {
    if (readHead(in) && averaging.read(in)) {
      claim(round, averaging.heard, heardFreshness, out);
    }
  }

  @Override
  public void inspectOwn(int round, Claim out) {
    claim(round, averaging.values, freshness, out);
  }

  /**
   * In round 1 the vector holds one node's readings, and later a mean of many. With a leak it also
   * holds past steps, and so claims nothing that can be checked.
   */
  private void claim(int round, double[] values, Freshness its, Claim out) {
    sums.unpack(seen, values);
    if (tuning.leak == 0 && round == 1) {
      claims.ofReadings(step, sums, out);
    } else if (tuning.leak == 0) {
      claims.ofEstimate(step, sums, its, out);
    }
  }

  @Override
  public void ruleOnOwn(int round, Claim own) {
    if (own.rejected != 0) {
      averaging.rejectOwn();
    }
    if (!correct(own, averaging.values)) {
      freshness.withdrawReadings();
    }
  }

  /**
   * Applies the ruling on a node's readings; false if none is left. Its zeros still go into the
   * average, which is later multiplied by the number of nodes.
   */
  private boolean correct(Claim checked, double[] values) {
    if (checked.rejectedReadings == 0) {
      return true;
    }
    sums.unpack(seen, values);
    boolean anyLeft = claims.correctReadings(step, checked, sums);
    Arrays.fill(values, 0);
    sums.pack(seen, values);
    return anyLeft;
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in) {
    if (!readHead(in) || !averaging.read(in)) {
      return false;
    }
    if (ruling.rejected != 0) {
      return true;
    }
    if (!correct(ruling, averaging.heard)) {
      averaging.acceptHeard();
      return true;
    }
    Matrices.scale(averaging.heard, ruling.informationShare(), averaging.heard.length);
    if (turns.any()) {
      sums.unpack(seen, averaging.heard);
      turns.shift(sums);
      sums.pack(seen, averaging.heard);
    }
    averaging.acceptHeard();
    freshness.merge(heardFreshness, round == 1);
    return true;
  }

  @Override
  public void endRound(int round) {
    averaging.endRound();
    if (round == tuning.rounds) {
      finish();
    }
  }

  private void finish() {
    double[] average = averaging.values;
    for (int i = 0; i < input.length; i++) {
      remainder[i] = average[i] - input[i];
    }
    if (!Matrices.isFinite(remainder, remainder.length)) {
      Arrays.fill(remainder, 0);
      return;
    }
    sums.unpack(seen, average);
    if (tuning.fading.on() && belief.known()) {
      if (!tuning.whiten) {
        directions.unpackMatrix(seen, average, Information.packedSize(seen.length));
      }
      double[] d = tuning.whiten ? sums.matrix : directions.matrix;
      double ofNoise = Matrices.dot(belief.noise, d, n * n);
      double ofPrior = Matrices.dot(belief.covariance, d, n * n) - ofNoise;
      belief.fade(fading.factor(average[average.length - 1], ofNoise, ofPrior));
    }
    sums.scale(nodes);
    belief.update(sums);
  }

  @Override
  public void reset() {
    super.reset();
    fading.reset();
    Arrays.fill(remainder, 0);
  }
}
