package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Matrices;

/** Windows of several horizons over one stream of readings, on time or late. */
final class Windows {
  private final int states;
  private final Joiner joiner;
  private final History history;
  private final Window[] windows;
  private final double[] zero;

  // Readings of one step are summed here first, so that they are carried forward together.
  private final double[] pending;
  private int pendingAge = -1;

  /**
   * Empty windows.
   *
   * @param horizons in rising order
   * @param map the usual map one step back
   * @param varying whether {@link #advance} may be given other maps
   */
  Windows(int states, int[] horizons, double[] map, boolean varying) {
    this.states = states;
    joiner = Joiner.of(states);
    history = new History(horizons[horizons.length - 1], map, varying);
    windows = new Window[horizons.length];
    Arrays.setAll(windows, i -> new Window(horizons[i], joiner, history));
    zero = new double[joiner.size];
    pending = new double[joiner.size];
  }

  History history() {
    return history;
  }

  void advance(double[] map) {
    flush();
    history.advance(map);
    for (Window window : windows) {
      window.advance();
    }
  }

  /** Adds the reading y = h x of {@code age} steps ago, which must be within the history. */
  void add(int age, double[] h, double y, double weight) {
    if (age != pendingAge) {
      flush();
      pendingAge = age;
    }
    Matrices.addOuter(pending, weight, h, states);
    for (int i = 0; i < states; i++) {
      pending[states * states + i] += weight * h[i] * y;
    }
  }

  /** Writes Lambda, then eta, of one window. */
  void total(int window, double[] out) {
    flush();
    windows[window].total(out);
  }

  void clear() {
    Arrays.fill(pending, 0);
    pendingAge = -1;
    history.clear();
    for (Window window : windows) {
      window.clear();
    }
  }

  private void flush() {
    if (pendingAge < 0) {
      return;
    }
    joiner.add(pending, history.sums, history.sumAt(pendingAge));
    for (int at = pendingAge; at >= 0; at--) {
      for (Window window : windows) {
        window.offer(pending, pendingAge, at);
      }
      if (at > 0) {
        joiner.join(pending, 0, history.maps, history.mapAt(at - 1), zero, 0, pending, 0);
      }
    }
    Arrays.fill(pending, 0);
    pendingAge = -1;
  }
}
