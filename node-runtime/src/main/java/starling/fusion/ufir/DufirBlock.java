package starling.fusion.ufir;

import starling.filter.NoisePropagation;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.Block;
import starling.fusion.Estimate;
import starling.fusion.NodeSpec;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.ScalarReadings;

/**
 * Corrects the unweighted fit xc of all readings by its difference from the fit xi of the node's
 * own (Vázquez Olguín 2019, Algorithms 5 and 8). G and Gi are their gains, and V and Vi their
 * sliding sums of H' R H:
 *
 * <pre>
 * alpha = G V G;   beta = Gi Vi Gi;   C = G Vi Gi
 * x = xc - (alpha - C) (alpha - C - C' + beta)^-1 (xc - xi)
 * </pre>
 *
 * The covariance published is that of xc, which the correction can only improve on.
 */
final class DufirBlock {
  private final Block block;
  private final int n;
  private final boolean noiseStated;
  private final BlockFit all;
  private final BlockFit own;
  private final NoisePropagation allNoise;
  private final NoisePropagation ownNoise;
  private final ScalarReadings scalars;
  private final Cholesky cholesky;
  private final double[] state;
  private final double[] covariance;
  private final double[] gain;
  private final double[] ownGain;
  private final double[] alpha;
  private final double[] beta;
  private final double[] cross;
  private final double[] work;
  private final double[] difference;
  private final double[] row;

  DufirBlock(UfirSetup.Part part, NodeSpec nodeSpec) {
    block = part.block();
    n = block.states().length;
    noiseStated = part.noiseStated();
    all = new BlockFit(part, nodeSpec, BlockFit.EVERY_NODE);
    own = new BlockFit(part, nodeSpec, nodeSpec.node());
    int horizon = part.filter().bank()[0];
    allNoise = new NoisePropagation(block.model(), horizon);
    ownNoise = new NoisePropagation(block.model(), horizon);
    scalars = new ScalarReadings(block);
    cholesky = new Cholesky(n);
    state = new double[n];
    covariance = new double[n * n];
    gain = new double[n * n];
    ownGain = new double[n * n];
    alpha = new double[n * n];
    beta = new double[n * n];
    cross = new double[n * n];
    work = new double[n * n];
    difference = new double[n];
    row = new double[n];
  }

  void update(long step, Readings readings) {
    all.update(step, readings);
    own.update(step, readings);
    allNoise.advance();
    ownNoise.advance();
    for (int i = 0; i < readings.size(); i++) {
      addNoise(readings.get(i), step);
    }
    all.filter.copyTo(state, covariance);
    // With equal noise everywhere the correction is zero.
    if (noiseStated && all.filter.gain(gain) && own.filter.gain(ownGain)) {
      correct();
    }
  }

  /**
   * Adds H' R H as a sum of terms c h h', the only form that the sliding sums take. A cross term
   * uses a b' + b a' = (a + b)(a + b)' - a a' - b b'.
   */
  private void addNoise(Reading reading, long step) {
    int count = scalars.load(reading, step, false);
    int axes = reading.values.length;
    for (int a = 0; a < count; a++) {
      double diagonal = reading.variance(scalars.axis(a));
      for (int b = 0; b < count; b++) {
        double entry = b == a ? 0 : reading.covariance[scalars.axis(a) * axes + scalars.axis(b)];
        diagonal -= entry;
        if (b < a && entry != 0) {
          System.arraycopy(scalars.row(a), 0, row, 0, n);
          Matrices.addScaled(row, 1, scalars.row(b), n);
          addSquare(reading, row, entry);
        }
      }
      addSquare(reading, scalars.row(a), diagonal);
    }
  }

  private void addSquare(Reading reading, double[] h, double factor) {
    allNoise.add(reading.age, h, factor);
    if (own.takes(reading)) {
      ownNoise.add(reading.age, h, factor);
    }
  }

  private void correct() {
    allNoise.total(alpha);
    Matrices.sandwich(gain, alpha, work, n);
    ownNoise.total(beta);
    Matrices.multiply(gain, beta, work, n, n, n);
    Matrices.multiply(work, ownGain, cross, n, n, n);
    Matrices.sandwich(ownGain, beta, work, n);
    for (int i = 0; i < n; i++) {
      difference[i] = state[i] - own.filter.state(i);
      row[i] = alpha[i * n + i] + beta[i * n + i];
      for (int j = 0; j < n; j++) {
        work[i * n + j] = alpha[i * n + j] - cross[i * n + j] - cross[j * n + i] + beta[i * n + j];
      }
    }
    // The matrix alpha - C - C' + beta is singular in each direction in which the neighbours add
    // nothing, so those directions are dropped.
    cholesky.factorDropping(work, n, row);
    cholesky.solve(difference, 0);
    Matrices.addScaled(alpha, -1, cross, n * n);
    Matrices.multiply(alpha, difference, row, n, n, 1);
    if (Matrices.isFinite(row, n)) {
      Matrices.addScaled(state, -1, row, n);
    }
  }

  void publish(boolean first, Estimate out) {
    if (all.filter.status().hasNumber()) {
      block.publish(state, covariance, all.filter.age(), out);
    }
    out.merge(first, all.filter.status(), all.filter.age());
  }

  void reset() {
    all.reset();
    own.reset();
    allNoise.reset();
    ownNoise.reset();
  }
}
