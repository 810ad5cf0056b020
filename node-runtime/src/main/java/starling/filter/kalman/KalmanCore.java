package starling.filter.kalman;

import java.util.ArrayList;
import java.util.List;
import starling.filter.kernel.Matrices;

/**
 * The Kalman prediction and update under every filter of that family. Runs of states that neither F
 * nor Q couples, such as a polynomial model's axes, are filtered as separate blocks, which is much
 * faster. Once a reading or a new covariance couples them, they are filtered as one.
 */
public final class KalmanCore {
  /** The estimate x. The caller may change it. */
  public final double[] state;

  /** Its covariance P, exactly symmetric. After changing it, call {@link #covarianceChanged}. */
  public final double[] covariance;

  /** Q. The caller may change those entries that were not zero at first. */
  public final double[] processNoise;

  /** The gain of the last update, over the states of the block that it changed. */
  public final double[] gain;

  final int n;
  final double[] transition;
  private final KalmanBlock whole;
  private final KalmanBlock[] blocks;
  private final KalmanBlock[] blockOfState;
  private boolean apart;

  /** A filter of n states at zero, with zero covariance. F and Q are copied. */
  public KalmanCore(int states, double[] transition, double[] processNoise) {
    this(states, transition, processNoise, true);
  }

  private KalmanCore(int states, double[] f, double[] q, boolean splits) {
    n = states;
    transition = f.clone();
    processNoise = q.clone();
    Matrices.mirror(processNoise, n);
    state = new double[n];
    covariance = new double[n * n];
    gain = new double[n];
    whole = KalmanBlock.of(this, 0, n);
    blockOfState = new KalmanBlock[n];
    List<KalmanBlock> found = new ArrayList<>();
    for (int from = 0, to = 1; to <= n; to++) {
      if (to == n || (splits && !couples(f, to) && !couples(q, to))) {
        KalmanBlock block = to - from == n ? whole : KalmanBlock.of(this, from, to);
        found.add(block);
        while (from < to) {
          blockOfState[from++] = block;
        }
      }
    }
    blocks = found.toArray(KalmanBlock[]::new);
    apart = blocks.length > 1;
  }

  /**
   * A filter that always runs as one block. So its gain covers every state, and its covariance may
   * be changed without {@link #covarianceChanged}.
   */
  public static KalmanCore unsplit(int states, double[] transition, double[] processNoise) {
    return new KalmanCore(states, transition, processNoise, false);
  }

  /** Whether a matrix links any state before {@code boundary} with one at or after it. */
  private boolean couples(double[] matrix, int boundary) {
    for (int i = boundary; i < n; i++) {
      for (int j = 0; j < boundary; j++) {
        if (matrix[i * n + j] != 0 || matrix[j * n + i] != 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** Becomes this estimate, whose covariance must be symmetric. */
  public void set(double[] x, double[] p) {
    System.arraycopy(x, 0, state, 0, n);
    System.arraycopy(p, 0, covariance, 0, n * n);
    covarianceChanged();
  }

  /** Finds out whether the blocks can still, or again, be filtered apart. */
  public void covarianceChanged() {
    apart = blocks.length > 1 && blocksAreIndependent();
  }

  private boolean blocksAreIndependent() {
    for (int b = 1; b < blocks.length; b++) {
      if (couples(covariance, blocks[b].from)) {
        return false;
      }
    }
    return true;
  }

  /** Moves on one step: x = F x; P = F P F' + Q. */
  public void predict() {
    if (apart) {
      assert blocksAreIndependent() : "P was coupled without covarianceChanged()";
      for (KalmanBlock block : blocks) {
        block.predict();
      }
    } else {
      whole.predict();
    }
    assert Matrices.isSymmetric(covariance, n) : "P is not symmetric";
  }

  /**
   * Takes the reading {@code value = h x}, whose noise is independent of all others'.
   *
   * @return the innovation's variance
   */
  public double update(double[] h, double value, double variance) {
    KalmanBlock block = whole;
    if (apart) {
      int first = 0;
      while (first < n - 1 && h[first] == 0) {
        first++;
      }
      block = blockOfState[first];
      for (int i = block.to; i < n; i++) {
        if (h[i] != 0) {
          apart = false;
          block = whole;
        }
      }
    }
    return block.update(h, value, variance);
  }
}
