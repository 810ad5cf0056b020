package starling.filter;

/** Least-squares fits of one stream of readings over several horizons, and a blend of them. */
abstract class Bank {
  /** The blend, valid after {@link #update} has returned true. */
  final double[] state;

  final double[] covariance;

  final int n;
  final Windows windows;
  final Kernels kernels;
  private final double[] presentRow;
  private final double[] earlierRow;

  Bank(int states, Windows windows) {
    n = states;
    this.windows = windows;
    kernels = windows.kernels;
    state = new double[n];
    covariance = new double[n * n];
    presentRow = new double[n];
    earlierRow = new double[n];
  }

  final History history() {
    return windows.history;
  }

  /**
   * Starts the step x = F x + drive. {@code map} is that step's inverse, in the layout of {@link
   * Kernels}.
   */
  abstract void advance(double[] transition, double[] drive, double[] map);

  /** Adds a reading to the windows. */
  final void add(int age, double[] h, double y, double weight) {
    windows.add(age, h, y, weight);
  }

  /** Tests each fit's prediction on a reading that is not yet in it. */
  final void score(int age, double[] h, double y, double weight) {
    // Restating the reading in terms of the present state is cheaper than shifting every estimate.
    History history = windows.history;
    double[] present = h;
    double value = y;
    for (int at = age - 1; at >= 0; at--) {
      int map = history.mapAt(at);
      for (int j = 0; j < n; j++) {
        value -= present[j] * history.maps[map + n * n + j];
        double sum = 0;
        for (int i = 0; i < n; i++) {
          sum += present[i] * history.maps[map + i * n + j];
        }
        earlierRow[j] = sum;
      }
      System.arraycopy(earlierRow, 0, presentRow, 0, n);
      present = presentRow;
    }
    scorePresent(age, present, value, weight);
  }

  /**
   * Tests each fit's prediction on a reading of {@code age} steps ago that has been restated as
   * {@code y = h x} of the present state.
   */
  abstract void scorePresent(int age, double[] h, double y, double weight);

  /** Ends the step; false if no fit's readings determine the state. */
  abstract boolean update();

  /**
   * For how many steps without a reading the blend should be used. After that the filter predicts
   * from its last estimate.
   */
  abstract int silentStepsCovered();

  /** Whether a horizon that has no estimate yet has done far better than all that have one. */
  boolean discredited() {
    return false;
  }

  /** The horizons' mean under the last blend's weights. */
  abstract double meanHorizon();

  /**
   * The gain G (the inverse of the window's information) of the longest horizon. It is valid when
   * that horizon has an estimate.
   */
  abstract double[] gain();

  /**
   * Tells the bank that the quantity has jumped, so that the readings so far no longer describe it.
   */
  void restart() {}

  /** Forgets everything. */
  abstract void clear();
}
