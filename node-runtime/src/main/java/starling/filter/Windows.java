package starling.filter;

import java.util.Arrays;

/** Windows of several horizons over one stream of readings, on time or late. */
final class Windows {

  final Kernels kernels;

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
    kernels = Kernels.of(states, map, varying);
    history = new History(horizons[horizons.length - 1], map, varying);
    double[] powers = varying ? new double[0] : powers(map, horizons[horizons.length - 1] / 2 + 1);
    windows = new Window[horizons.length];
    Arrays.setAll(windows, i -> new Window(horizons[i], kernels, history, powers));
    zero = new double[kernels.size];
    pending = new double[kernels.size];
  }

  /** The maps that lead 0, 1, ... {@code most} steps back. */
  private double[] powers(double[] map, int most) {
    double[] power = kernels.identity();
    double[] all = new double[(most + 1) * power.length];
    for (int at = 0; at < all.length; at += power.length) {
      System.arraycopy(power, 0, all, at, power.length);
      kernels.chain(map, 0, power, 0, power);
    }
    return all;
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
    kernels.addReading(pending, h, y, weight);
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
    kernels.add(pending, history.sums, history.sumAt(pendingAge));
    for (int at = pendingAge; at >= 0; at--) {
      for (Window window : windows) {
        window.offer(pending, pendingAge, at);
      }
      if (at > 0) {
        kernels.join(pending, 0, history.maps, history.mapAt(at - 1), zero, 0, pending, 0);
      }
    }
    Arrays.fill(pending, 0);
    pendingAge = -1;
  }
}
