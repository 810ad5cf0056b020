package starling.filter;

import java.util.Arrays;

/** Windows of several horizons over one stream of readings, on time or late. */
class Windows {

  final Kernels kernels;

  final History history;
  final Window[] windows;
  final double[] store;

  // Readings of one step are summed here first, so that they are carried forward together.
  private final double[] pending;
  private int pendingAge = -1;

  /**
   * Empty windows.
   *
   * @param horizons in rising order
   * @param map the usual map one step back
   * @param powers its {@link #powers}; or none, if {@link #advance} may be given other maps
   */
  Windows(int states, int[] horizons, double[] map, double[] powers) {
    boolean varying = powers.length == 0;
    kernels = Kernels.of(states, map, varying);
    history = new History(horizons[horizons.length - 1], map, varying);
    int size = kernels.size;
    int suffixesAt = (1 + 2 * horizons.length) * size;
    store = new double[suffixesAt + Arrays.stream(horizons).map(Window::suffixes).sum() * size];
    windows = new Window[horizons.length];
    for (int i = 0; i < windows.length; i++) {
      windows[i] =
          new Window(horizons[i], kernels, history, powers, store, (1 + 2 * i) * size, suffixesAt);
      suffixesAt += Window.suffixes(horizons[i]) * size;
    }
    pending = new double[size];
  }

  /** The maps that lead 0, 1, ... steps back, as far as a window needs. Filters may share them. */
  static double[] powers(int states, double[] map, int horizon) {
    Kernels kernels = new Kernels(states);
    double[] power = kernels.identity();
    double[] all = new double[(Window.block(horizon) + 1) * power.length];
    for (int at = 0; at < all.length; at += power.length) {
      System.arraycopy(power, 0, all, at, power.length);
      kernels.chain(map, 0, power, 0, power);
    }
    return all;
  }

  final void advance(double[] map) {
    flush();
    history.advance(map, kernels);
    advanceWindows();
  }

  void advanceWindows() {
    for (Window window : windows) {
      window.advance();
    }
  }

  /** Adds the reading y = h x of {@code age} steps ago, which must be within the history. */
  final void add(int age, double[] h, double y, double weight) {
    assert age >= 0 && age < windows[windows.length - 1].horizon
        : "the step is outside the history";
    if (age != pendingAge) {
      flush();
      pendingAge = age;
    }
    kernels.addReading(pending, h, y, weight);
  }

  /** Writes Lambda, then eta, of one window. */
  final void total(int window, double[] out) {
    flush();
    windows[window].total(out);
  }

  final void clear() {
    kernels.clear(pending, 0);
    pendingAge = -1;
    history.clear();
    Arrays.fill(store, 0);
  }

  /** Moves the pending readings into the history and every window. */
  final void flush() {
    if (pendingAge < 0) {
      return;
    }
    kernels.add(pending, history.sums, history.sumAt(pendingAge));
    if (pendingAge == 0) {
      addToPresent(pending);
    } else {
      addLate();
    }
    kernels.clear(pending, 0);
    pendingAge = -1;
  }

  /** Adds a sum of this step's readings to every window. */
  void addToPresent(double[] sum) {
    for (Window window : windows) {
      kernels.add(sum, store, window.current);
    }
  }

  private void addLate() {
    for (int at = pendingAge; at >= 0; at--) {
      for (Window window : windows) {
        window.offer(pending, pendingAge, at);
      }
      if (at > 0) {
        kernels.join(
            pending, 0, history.maps, history.mapAt(at - 1), store, Window.ZERO, pending, 0);
      }
    }
  }
}
