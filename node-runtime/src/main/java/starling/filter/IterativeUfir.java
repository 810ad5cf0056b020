package starling.filter;

import java.util.Arrays;
import org.jetbrains.annotations.ApiStatus;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;

/**
 * The UFIR filter in its published, Kalman-like form (Vázquez Olguín 2019, Algorithms 1 and 3). It
 * gives the same estimate as {@link UfirFilter} with a fixed horizon, but walks the whole horizon
 * at every step. It is the reference for tests and the baseline for benchmarks.
 */
@ApiStatus.Internal
public final class IterativeUfir {
  private final int n;
  private final int horizon;
  private final double[] transition;
  private final double[] map;
  private final Kernels kernels;
  private final History history;
  private final Cholesky cholesky;
  private final double[] start;
  private final double[] gain;
  private final double[] innovation;
  private final double[] scratch;

  /** A filter with no readings. */
  public IterativeUfir(Model model, int horizon) {
    n = model.states();
    this.horizon = horizon;
    transition = model.transition();
    double[] inverse = Horizons.inverse(model);
    Horizons.check(model, inverse, new int[] {horizon});
    map = Arrays.copyOf(inverse, n * n + n);
    kernels = new Kernels(n);
    history = new History(horizon, map, false);
    cholesky = new Cholesky(n);
    start = new double[kernels.size];
    gain = new double[n * n];
    innovation = new double[n];
    scratch = new double[n * n];
  }

  /** Starts the next step. */
  public void advance() {
    history.advance(map, kernels);
  }

  /** Adds this step's reading {@code value = h x}. */
  public void add(double[] h, double value, double weight) {
    int at = history.sumAt(0);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        history.sums[at + i * n + j] += weight * (h[i] * h[j]);
      }
      history.sums[at + n * n + i] += weight * h[i] * value;
    }
  }

  /** Writes the estimate; false if the horizon's readings do not determine it. */
  public boolean estimate(double[] state) {
    // A batch fit over as few of the oldest steps as determine the state starts the iteration.
    Arrays.fill(start, 0);
    int age = horizon;
    do {
      if (--age < 0) {
        return false;
      }
      kernels.join(start, 0, map, 0, history.sums, history.sumAt(age), start, 0);
    } while (!cholesky.factor(start, n));
    System.arraycopy(start, n * n, state, 0, n);
    cholesky.solve(state, 0);
    cholesky.invert(gain);
    while (--age >= 0) {
      if (!iterate(history.sumAt(age), state)) {
        return false;
      }
    }
    return true;
  }

  /** G = (H'H + (F G F')^-1)^-1; x = F x; x += G H' (y - H x). */
  private boolean iterate(int at, double[] state) {
    Matrices.transform(transition, state, scratch, n);
    Matrices.sandwich(transition, gain, scratch, n);
    if (!cholesky.factor(gain, n, 0)) {
      return false;
    }
    cholesky.invert(gain);
    for (int i = 0; i < n; i++) {
      innovation[i] = history.sums[at + n * n + i];
      for (int j = 0; j < n; j++) {
        gain[i * n + j] += history.sums[at + i * n + j];
        innovation[i] -= history.sums[at + i * n + j] * state[j];
      }
    }
    if (!cholesky.factor(gain, n, 0)) {
      return false;
    }
    cholesky.invert(gain);
    cholesky.solve(innovation, 0);
    Matrices.addScaled(state, 1, innovation, n);
    return true;
  }
}
