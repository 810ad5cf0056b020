package starling.fusion.bias;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.NodeSpec;
import starling.fusion.Payloads;
import starling.fusion.Readings;

/**
 * Covariance intersection on u = [x; d]: each round replaces Y = Pu^-1 and Y u by their means over
 * the neighbourhood. A matrix weight can say that a node is blind in one direction.
 *
 * <p>The body is u and then Y. Sending u in the place of Y u keeps the digits of coordinates far
 * from zero.
 */
final class MatrixConsensus extends InputConsensus {
  private final int size;
  private final Cholesky cholesky;
  private final double[] mean;
  private final double[] information;
  private final double[] heardMean;
  private final double[] heardInformation;

  // Over the round so far: the sums of Y and of Y (u - mean), and how many went in.
  private final double[] sum;
  private final double[] pull;
  private int terms;

  private final double[] work;
  private boolean ownUsable;
  private boolean has;
  private boolean changed;

  MatrixConsensus(BiasSetup setup, NodeSpec nodeSpec) {
    super(setup, nodeSpec);
    size = n + inputs;
    cholesky = new Cholesky(size);
    mean = new double[size];
    information = new double[size * size];
    heardMean = new double[size];
    heardInformation = new double[size * size];
    sum = new double[size * size];
    pull = new double[size];
    work = new double[size * size];
  }

  static int bodyBytes(int states, int inputs) {
    return 1 + Payloads.pairBytes(states + inputs);
  }

  @Override
  protected void filterLocally(Readings readings) {
    tracker.step(step, readings);
    tracker.filter.leadingCovariance(size, information);
    ownUsable = tracker.running() && cholesky.factor(information, size, 0);
    if (ownUsable) {
      cholesky.invert(information);
      System.arraycopy(tracker.state(), 0, mean, 0, size);
    } else if (tracker.running()) {
      tracker.noteFallback();
    }
    has = ownUsable;
    changed = false;
    clearSums();
  }

  private void clearSums() {
    Arrays.fill(sum, 0);
    Arrays.fill(pull, 0);
    terms = 0;
  }

  @Override
  protected boolean speaks(int round) {
    return has;
  }

  @Override
  protected void writeBody(int round, ByteBuffer out) {
    Payloads.putVector(out, mean, size);
    Payloads.putSymmetric(out, information, size);
  }

  private boolean parse(ByteBuffer in) {
    return Payloads.getVector(in, heardMean, size)
        && Payloads.getSymmetric(in, heardInformation, size)
        && cholesky.factor(heardInformation, size, 0);
  }

  @Override
  protected boolean inspectBody(int round, ByteBuffer in, WeightedEstimate out) {
    if (!parse(in)) {
      return false;
    }
    cholesky.invert(work);
    System.arraycopy(heardMean, 0, out.mean, 0, n);
    for (int i = 0; i < n; i++) {
      System.arraycopy(work, i * size, out.covariance, i * n, n);
    }
    return true;
  }

  @Override
  protected boolean readBody(int round, int sender, ByteBuffer in) {
    if (!parse(in)) {
      return false;
    }
    Matrices.scale(heardInformation, ruling.informationShare(), size * size);
    turns.shift(heardMean);
    if (!has && terms == 0) {
      System.arraycopy(heardMean, 0, mean, 0, size);
    }
    Matrices.addScaled(heardMean, -1, mean, size);
    Matrices.multiply(heardInformation, heardMean, work, size, size, 1);
    Matrices.addScaled(pull, 1, work, size);
    Matrices.addScaled(sum, 1, heardInformation, size * size);
    terms++;
    return true;
  }

  @Override
  protected void merge(int round) {
    if (terms == 0) {
      return;
    }
    if (has) {
      Matrices.addScaled(sum, 1, information, size * size);
      terms++;
    }
    if (cholesky.factor(sum, size, 0)) {
      cholesky.solve(pull, 0);
      Matrices.addScaled(mean, 1, pull, size);
      System.arraycopy(sum, 0, information, 0, size * size);
      Matrices.scale(information, 1.0 / terms, size * size);
      has = true;
      changed = true;
    } else {
      tracker.noteFallback();
    }
    clearSums();
  }

  @Override
  protected void feedBack() {
    if (!changed || !cholesky.factor(information, size, 0)) {
      return;
    }
    cholesky.invert(work);
    if (!ownUsable) {
      // The identity is a placeholder for x's covariance, which the agreed one replaces.
      Matrices.setIdentity(sum, n);
      tracker.adopt(mean, sum);
    }
    tracker.filter.condition(size, mean, work);
  }
}
