package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Matrices;

/**
 * The fit of each order of a model over each horizon, and their weighted blend. Fits are numbered
 * by order, from the simplest, and then by horizon. Their numbers lie in a few flat arrays, because
 * a simulation of many nodes is bound by the processor's cache.
 */
class Fits {
  /**
   * In each step without a reading, a fit's variance grows by this multiple of itself, divided by
   * its horizon.
   */
  private static final double GROWTH_IN_SILENCE = 3;

  /** A fit whose {@link #imbalance} is this large has half of its weight. */
  private static final double HALVING_IMBALANCE = 30;

  final Windows windows;
  final int count;
  final int[] horizons;
  final Order[] orders;

  /** Whether each fit's readings determine its state. */
  final boolean[] valid;

  /** Each fit's state. Between two refits it is that fit's prediction. */
  final double[] states;

  /** Each fit's G, the inverse of its window's information. */
  final double[] gains;

  /** Each fit's posterior probability. They sum to 1, or are all 0. */
  final double[] probabilities;

  /** Each fit's weight in the blend: its probability, less a penalty for its imbalance. */
  final double[] weights;

  /** The blend's G, carried along to the present step. */
  final double[] meanGain;

  /**
   * The weighted mean of G / horizon, which sets how fast the blend's variance grows in a silence.
   */
  final double[] gainGrowth;

  /**
   * By state, the variance factor to add for fits that hold the state at zero, and so would claim
   * to know it exactly.
   */
  final double[] heldGain;

  double meanHorizon;

  private final Model model;
  private final int n;
  private final Kernels kernels;
  private final double[] total;
  private final double[] state;
  private final double[] gain;

  Fits(Model model, int[] horizons, Windows windows) {
    this.horizons = horizons;
    this.windows = windows;
    kernels = windows.kernels;
    this.model = model;
    n = model.states();
    orders =
        Arrays.stream(Orders.of(model))
            .map(kept -> new Order(kept, n, kernels))
            .toArray(Order[]::new);
    count = orders.length * horizons.length;
    valid = new boolean[count];
    states = new double[count * n];
    gains = new double[count * n * n];
    probabilities = new double[count];
    weights = new double[count];
    meanGain = new double[n * n];
    gainGrowth = new double[n * n];
    heldGain = new double[n];
    total = new double[n * n + n];
    state = new double[n];
    gain = new double[n * n];
  }

  /** The fastest fits for a model, with their windows. Arguments are as for {@link Windows}. */
  static Fits of(Model model, int[] horizons, double[] map, double[] powers) {
    return TrendFits.suits(model, horizons, powers.length == 0)
        ? new TrendFits(model, horizons, new TrendWindows(horizons, map, powers))
        : new Fits(model, horizons, new Windows(model.states(), horizons, map, powers));
  }

  final int horizon(int fit) {
    return horizons[fit % horizons.length];
  }

  /** Moves every fit on a step. Those with a horizon under {@code levelBelow} lose their trends. */
  void predict(double[] transition, double[] drive, int levelBelow) {
    for (int fit = 0; fit < count; fit++) {
      if (valid[fit]) {
        boolean level = horizon(fit) < levelBelow;
        for (int i = 0; i < n; i++) {
          state[i] = level && !orders[0].keeps(i) ? 0 : states[fit * n + i];
        }
        kernels.transform(transition, state, drive);
        System.arraycopy(state, 0, states, fit * n, n);
      }
    }
    Matrices.sandwich(transition, meanGain, total, n);
    Matrices.sandwich(transition, gainGrowth, total, n);
  }

  /** Writes each fit's {@link Innovation#error}; that of a fit with no estimate means nothing. */
  void errors(Innovation innovation, double[] out) {
    for (int fit = 0; fit < count; fit++) {
      out[fit] = valid[fit] ? innovation.error(states, fit * n) : 0;
    }
  }

  void refit() {
    for (int h = 0; h < horizons.length; h++) {
      windows.total(h, total);
      for (int order = 0, fit = h; order < orders.length; order++, fit += horizons.length) {
        valid[fit] = orders[order].fit(total, states, fit * n, gains, fit * n * n);
      }
    }
  }

  /** The first fit that has an estimate, which is the shortest of the simplest order; or -1. */
  final int first() {
    for (int fit = 0; fit < count; fit++) {
      if (valid[fit]) {
        return fit;
      }
    }
    return -1;
  }

  /** The last, which is the longest of the fullest order; or -1. */
  final int last() {
    int fit = count - 1;
    while (fit >= 0 && !valid[fit]) {
      fit--;
    }
    return fit;
  }

  /** Whether any fit of the whole model has an estimate. */
  final boolean determined() {
    return last() >= count - horizons.length;
  }

  /**
   * Sets the blend's weights from the posterior over all fits, of which only those that have an
   * estimate count. With {@code wholeOnly}, simpler orders are left out if they can be.
   */
  final void weigh(double[] posterior, boolean wholeOnly) {
    int first = wholeOnly && determined() ? count - horizons.length : 0;
    boolean[] usable = valid;
    double[] p = probabilities;
    double sum = 0;
    for (int fit = 0; fit < p.length; fit++) {
      double probability = usable[fit] && fit >= first ? posterior[fit] + Double.MIN_NORMAL : 0;
      p[fit] = probability;
      sum += probability;
    }
    Matrices.scale(p, sum > 0 ? 1 / sum : 0, count);
    System.arraycopy(p, 0, weights, 0, count);
    if (model.axes() > 1 && orders.length == 1 && sum > 0) {
      penaliseImbalance();
    }
    assert sum == 0 || Matrices.sumsToOne(weights) : "the blend's weights do not sum to 1";
    blendGains();
  }

  private void penaliseImbalance() {
    double sum = 0;
    for (int fit = 0; fit < count; fit++) {
      double excess = weights[fit] > 0 ? imbalance(fit) / HALVING_IMBALANCE : 0;
      weights[fit] /= 1 + excess * excess;
      sum += weights[fit];
    }
    Matrices.scale(weights, sum > 0 ? 1 / sum : 0, count);
  }

  /**
   * By what factor a fit has lost more precision on one axis than on another, against the longest
   * fit. Predictions test only the axes that are measured, and a short fit may get those right and
   * the rest wildly wrong.
   */
  private double imbalance(int fit) {
    System.arraycopy(gains, last() * n * n, total, 0, n * n);
    System.arraycopy(gains, fit * n * n, gain, 0, n * n);
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int axis = 0; axis < model.axes(); axis++) {
      double loss = model.variance(axis, 0, gain) / model.variance(axis, 0, total);
      least = Math.min(least, loss);
      most = Math.max(most, loss);
    }
    return least > 0 && Double.isFinite(most) ? most / least : 1;
  }

  /** Works out the means of the gains and of the horizons, under the weights. */
  void blendGains() {
    Arrays.fill(meanGain, 0);
    Arrays.fill(gainGrowth, 0);
    Arrays.fill(heldGain, 0);
    meanHorizon = 0;
    int size = n * n;
    // A held state's gain comes from the nearest fit of the whole model that is at least as long.
    int whole = count - 1;
    for (int h = horizons.length - 1; h >= 0; h--) {
      whole = valid[count - horizons.length + h] ? count - horizons.length + h : whole;
      for (int order = 0, fit = h; order < orders.length; order++, fit += horizons.length) {
        double weight = weights[fit];
        if (weight > 0) {
          meanHorizon += weight * horizons[h];
          double growth = weight / horizons[h];
          for (int i = 0; i < size; i++) {
            meanGain[i] += weight * gains[fit * size + i];
            gainGrowth[i] += growth * gains[fit * size + i];
          }
          for (int i = 0; i < n && order < orders.length - 1; i++) {
            double held = gains[valid[whole] ? whole * size + i * n + i : fit * size];
            heldGain[i] += orders[order].keeps(i) ? 0 : weight * held;
          }
        }
      }
    }
  }

  /** Writes the weighted mean of the fits; false, writing zeros, if there are none. */
  final boolean blendStates(double[] out) {
    int origin = 0;
    while (origin < count && weights[origin] == 0) {
      origin++;
    }
    if (origin == count) {
      Arrays.fill(out, 0);
      return false;
    }
    blendStates(origin, out);
    return true;
  }

  /** Sums differences from the first fit that has weight, so large coordinates lose nothing. */
  void blendStates(int origin, double[] out) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int fit = origin + 1; fit < count; fit++) {
        if (weights[fit] > 0) {
          sum += weights[fit] * (states[fit * n + i] - states[origin * n + i]);
        }
      }
      out[i] = sum + states[origin * n + i];
    }
  }

  /** Writes the covariance about the blend, given the variance of a reading of weight 1. */
  final void blendCovariance(double[] blend, double variance, int silentSteps, double[] out) {
    for (int i = 0; i < n * n; i++) {
      out[i] = variance * (meanGain[i] + GROWTH_IN_SILENCE * silentSteps * gainGrowth[i]);
    }
    for (int i = 0; i < n; i++) {
      out[i * n + i] += variance * heldGain[i];
    }
    addScatter(blend, out);
  }

  /**
   * Adds the fits' scatter about the blend. It uses their probabilities and not their weights,
   * because a fit that is penalised for imbalance may still be right.
   */
  void addScatter(double[] blend, double[] out) {
    for (int fit = 0; fit < count; fit++) {
      if (weights[fit] > 0) {
        for (int i = 0; i < n; i++) {
          state[i] = states[fit * n + i] - blend[i];
        }
        Matrices.addOuter(out, probabilities[fit], state, n);
      }
    }
  }

  /** G of the longest fit of the whole model, in a reused array. */
  final double[] longestGain() {
    System.arraycopy(gains, (count - 1) * n * n, gain, 0, n * n);
    return gain;
  }

  final void clear() {
    Arrays.fill(valid, false);
    Arrays.fill(weights, 0);
  }
}
