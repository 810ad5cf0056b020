package starling.filter;

import java.util.Arrays;

/** Fits some of a model's states to a window, with the others held at zero. */
final class Order {
  private final int n;
  private final int[] states;
  private final boolean[] kept;
  private final Kernels kernels;
  private final double[] sum;
  private final double[] x;
  private final double[] gain;

  /**
   * Creates the order that fits the given states of a model of n. If that is all of them, it uses
   * the kernels {@code whole}.
   */
  Order(int[] states, int n, Kernels whole) {
    this.n = n;
    this.states = states;
    int m = states.length;
    kept = new boolean[n];
    Arrays.stream(states).forEach(state -> kept[state] = true);
    kernels = m == n ? whole : m == 2 ? new PairKernels() : new Kernels(m);
    sum = new double[m * m + m];
    x = new double[m];
    gain = new double[m * m];
  }

  boolean keeps(int state) {
    return kept[state];
  }

  /**
   * As {@link Kernels#fit}, writing at offsets. The gain's entries for states that are held at zero
   * are left alone, and so must start as zero.
   */
  boolean fit(double[] total, double[] stateOut, int stateAt, double[] gainOut, int gainAt) {
    int m = states.length;
    if (m == n) {
      boolean determined = kernels.fit(total, x, gain);
      System.arraycopy(x, 0, stateOut, stateAt, n);
      System.arraycopy(gain, 0, gainOut, gainAt, n * n);
      return determined;
    }
    Arrays.fill(stateOut, stateAt, stateAt + n, 0);
    if (m == 1) {
      int at = states[0];
      double information = total[at * n + at];
      double level = total[n * n + at] / information;
      gainOut[gainAt + at * n + at] = 1 / information;
      stateOut[stateAt + at] = level;
      return Kernels.isPivot(information, information) && Double.isFinite(level);
    }
    for (int i = 0; i < m; i++) {
      sum[m * m + i] = total[n * n + states[i]];
      for (int j = 0; j < m; j++) {
        sum[i * m + j] = total[states[i] * n + states[j]];
      }
    }
    boolean determined = kernels.fit(sum, x, gain);
    for (int i = 0; i < m && determined; i++) {
      stateOut[stateAt + states[i]] = x[i];
      for (int j = 0; j < m; j++) {
        gainOut[gainAt + states[i] * n + states[j]] = gain[i * m + j];
      }
    }
    return determined;
  }
}
