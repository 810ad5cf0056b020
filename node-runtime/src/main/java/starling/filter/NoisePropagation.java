package starling.filter;

import java.util.Arrays;
import org.jetbrains.annotations.ApiStatus;

/**
 * What noise does to a fixed-horizon UFIR estimate. An instance slides V = sum (B^d)' H' R H B^d
 * over the horizon in constant time, B being F's inverse; G V G is then the covariance that the
 * readings' noise leaves in an unweighted fit.
 */
@ApiStatus.Internal
public final class NoisePropagation {
  private final int n;
  private final int horizon;
  private final double[] map;
  private final double[] total;
  private final Windows windows;

  /** An empty window. */
  public NoisePropagation(Model model, int horizon) {
    n = model.states();
    this.horizon = horizon;
    map = Arrays.copyOf(Horizons.inverse(model), n * n + n);
    total = new double[map.length];
    windows = new Windows(n, new int[] {horizon}, map, Windows.powers(n, map, horizon));
  }

  /** Starts the next step. */
  public void advance() {
    windows.advance(map);
  }

  /** Adds {@code variance h h'} to the step so many steps ago. */
  public void add(int stepsAgo, double[] h, double variance) {
    if (stepsAgo < horizon) {
      windows.add(stepsAgo, h, 0, variance);
    }
  }

  /** Writes V. */
  public void total(double[] out) {
    windows.total(0, total);
    System.arraycopy(total, 0, out, 0, n * n);
  }

  /** Forgets every reading. */
  public void reset() {
    windows.clear();
  }
}
