package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Matrices;

/** The fit of each order of a model over each horizon, and their weighted blend. */
final class Fits {
  /** In each silent step a fit's variance grows by so many times itself, over its horizon. */
  private static final double GROWTH_IN_SILENCE = 3;

  /** A fit that is this many times as lopsided as the longest one has half of its weight. */
  private static final double LOPSIDED = 30;

  /** One order at one horizon. Between two refits its state is its prediction. */
  static final class Fit {
    final int horizon;
    final double[] state;
    final double[] gain;
    boolean valid;
    private double weight;

    /** Its weight by its predictions alone. It may be right, however little it is used. */
    private double chance;

    private Fit(int horizon, int n) {
      this.horizon = horizon;
      state = new double[n];
      gain = new double[n * n];
    }
  }

  /** By order, from the simplest, and then by horizon. */
  final Fit[] all;

  final Order[] orders;

  /** The blend's G, carried along to the present step. */
  final double[] meanGain;

  private final Model model;
  private final int n;
  private final int horizons;
  private final Kernels kernels;

  /** The mean of G / N. */
  private final double[] gainGrowth;

  /** The gain of each state that the simpler fits hold at zero without knowing that it is. */
  private final double[] heldGain;

  private final double[] scratch;
  private double meanHorizon;

  Fits(Model model, int[] horizons, Kernels kernels) {
    this.horizons = horizons.length;
    this.kernels = kernels;
    this.model = model;
    n = model.states();
    orders =
        Arrays.stream(Orders.of(model))
            .map(states -> new Order(states, n, kernels))
            .toArray(Order[]::new);
    all = new Fit[orders.length * horizons.length];
    Arrays.setAll(all, i -> new Fit(horizons[i % horizons.length], n));
    meanGain = new double[n * n];
    gainGrowth = new double[n * n];
    heldGain = new double[n];
    scratch = new double[n * n + n];
  }

  /** Moves every fit on a step. Those with a horizon under {@code levelBelow} lose their trends. */
  void predict(double[] transition, double[] drive, int levelBelow) {
    for (Fit fit : all) {
      if (fit.valid) {
        for (int i = 0; i < n && fit.horizon < levelBelow; i++) {
          fit.state[i] = orders[0].keeps(i) ? fit.state[i] : 0;
        }
        kernels.transform(transition, fit.state, drive);
      }
    }
    Matrices.sandwich(transition, meanGain, scratch, n);
    Matrices.sandwich(transition, gainGrowth, scratch, n);
  }

  void refit(Windows windows) {
    for (int h = 0; h < horizons; h++) {
      windows.total(h, scratch);
      for (int order = 0; order < orders.length; order++) {
        Fit fit = all[order * horizons + h];
        fit.valid = orders[order].fit(scratch, fit.state, fit.gain);
      }
    }
  }

  /** Whether a fit is the shortest of its order that has an estimate. */
  boolean isShortest(int index) {
    return all[index].valid && (index % horizons == 0 || !all[index - 1].valid);
  }

  /** The first fit that has an estimate, which is the shortest of the simplest order; or -1. */
  int first() {
    for (int i = 0; i < all.length; i++) {
      if (all[i].valid) {
        return i;
      }
    }
    return -1;
  }

  /** The last, which is the longest of the fullest order; or -1. */
  int last() {
    int index = all.length - 1;
    while (index >= 0 && !all[index].valid) {
      index--;
    }
    return index;
  }

  /** Whether any fit of the whole model has an estimate. */
  boolean determined() {
    return last() >= all.length - horizons;
  }

  /**
   * Sets the blend's weights. With {@code wholeOnly}, simpler orders are left out if they can be.
   */
  void weigh(double[] shares, boolean wholeOnly) {
    int first = wholeOnly && determined() ? all.length - horizons : 0;
    double chances = 0;
    double sum = 0;
    for (int i = 0; i < all.length; i++) {
      Fit fit = all[i];
      fit.chance = fit.valid && i >= first ? shares[i] + Double.MIN_NORMAL : 0;
      fit.weight = fit.chance;
      if (fit.chance > 0 && model.axes() > 1 && orders.length == 1) {
        double excess = lopsidedness(fit) / LOPSIDED;
        fit.weight /= 1 + excess * excess;
      }
      chances += fit.chance;
      sum += fit.weight;
    }
    meanHorizon = 0;
    for (Fit fit : all) {
      fit.chance = sum > 0 ? fit.chance / chances : 0;
      fit.weight = sum > 0 ? fit.weight / sum : 0;
      meanHorizon += fit.weight * fit.horizon;
    }
    blendGains();
  }

  /**
   * How much more a fit has lost on one axis than on another, against the longest fit. Predictions
   * test only the axes that are measured, and a short fit may get those right and the rest wildly
   * wrong.
   */
  private double lopsidedness(Fit fit) {
    double[] longest = all[last()].gain;
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int axis = 0; axis < model.axes(); axis++) {
      double loss = model.variance(axis, 0, fit.gain) / model.variance(axis, 0, longest);
      least = Math.min(least, loss);
      most = Math.max(most, loss);
    }
    return least > 0 && Double.isFinite(most) ? most / least : 1;
  }

  private void blendGains() {
    Arrays.fill(meanGain, 0);
    Arrays.fill(gainGrowth, 0);
    Arrays.fill(heldGain, 0);
    Fit whole = all[all.length - 1];
    for (int h = horizons - 1; h >= 0; h--) {
      Fit wholeHere = all[all.length - horizons + h];
      whole = wholeHere.valid ? wholeHere : whole;
      for (int order = 0; order < orders.length; order++) {
        Fit fit = all[order * horizons + h];
        if (fit.weight > 0) {
          Matrices.addScaled(meanGain, fit.weight, fit.gain, n * n);
          Matrices.addScaled(gainGrowth, fit.weight / fit.horizon, fit.gain, n * n);
          for (int i = 0; i < n && order < orders.length - 1; i++) {
            double gain = whole.valid ? whole.gain[i * n + i] : fit.gain[0];
            heldGain[i] += orders[order].keeps(i) ? 0 : fit.weight * gain;
          }
        }
      }
    }
  }

  /** Writes the weighted mean of the fits; false, writing zeros, if there are none. */
  boolean blendStates(double[] out) {
    Fit origin = null;
    Arrays.fill(out, 0);
    for (Fit fit : all) {
      if (fit.weight > 0) {
        origin = origin == null ? fit : origin;
        for (int i = 0; i < n; i++) {
          out[i] += fit.weight * (fit.state[i] - origin.state[i]);
        }
      }
    }
    if (origin != null) {
      Matrices.addScaled(out, 1, origin.state, n);
    }
    return origin != null;
  }

  /** Writes the covariance about the blend, given the variance of a reading of weight 1. */
  void blendCovariance(double[] blend, double variance, int silentSteps, double[] out) {
    for (int i = 0; i < n * n; i++) {
      out[i] = variance * (meanGain[i] + GROWTH_IN_SILENCE * silentSteps * gainGrowth[i]);
    }
    for (int i = 0; i < n; i++) {
      out[i * n + i] += variance * heldGain[i];
    }
    for (Fit fit : all) {
      if (fit.weight > 0) {
        for (int i = 0; i < n; i++) {
          scratch[i] = fit.state[i] - blend[i];
        }
        Matrices.addOuter(out, fit.chance, scratch, n);
      }
    }
  }

  double meanHorizon() {
    return meanHorizon;
  }

  void clear() {
    for (Fit fit : all) {
      fit.valid = false;
      fit.weight = 0;
    }
  }
}
