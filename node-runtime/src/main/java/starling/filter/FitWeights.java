package starling.filter;

import starling.filter.kernel.Matrices;

/**
 * The weights of a bank's fits, updated by Bayes's rule from their predictions. The best fit
 * changes whenever the signal does, so no weight may fall to zero. Each step therefore moves a
 * little weight to the fits with a high long-run mean weight, to neighbouring horizons, and to the
 * prior.
 */
final class FitWeights {
  private static final int LONG_RUN_STEPS = 1000;

  /**
   * The fraction of the redistributed weight that follows the prior. The rest follows the long-run
   * mean weights.
   */
  private static final double TO_PRIOR = 0.02;

  /** The part of the difference between neighbouring horizons that is evened out at each step. */
  private static final double TO_NEIGHBOUR = 0.002;

  private static final double TO_NEIGHBOUR_IN_MOTION = 0.02;

  /**
   * The longest horizon's prior is raised by this factor, since it also stands for all longer
   * horizons.
   */
  private static final double LONGEST_PRIOR = 4;

  /** By order and then by horizon. They sum to 1. */
  final double[] values;

  private final int horizons;
  private final double flow;
  private final double toNeighbour;
  private final double[] prior;
  private final double[] longRunMean;
  private int steps;

  /**
   * Creates weights of which the fraction {@code flow} is redistributed in each step.
   *
   * @param steady whether the model can be a steady level, as most sensors see, which favours long
   *     horizons. A model that is always in motion rarely holds for long.
   */
  FitWeights(int[] horizons, int orders, double flow, boolean steady) {
    toNeighbour = steady ? TO_NEIGHBOUR : TO_NEIGHBOUR_IN_MOTION;
    this.horizons = horizons.length;
    this.flow = flow;
    prior = new double[orders * horizons.length];
    double sum = 0;
    for (int i = 0; i < prior.length; i++) {
      int h = i % horizons.length;
      prior[i] =
          !steady ? 1 : Math.sqrt(horizons[h]) * (h == horizons.length - 1 ? LONGEST_PRIOR : 1);
      sum += prior[i];
    }
    for (int i = 0; i < prior.length; i++) {
      prior[i] /= sum;
    }
    values = prior.clone();
    longRunMean = prior.clone();
  }

  /**
   * Multiplies each weight by its fit's likelihood. A negative likelihood marks a fit that made no
   * prediction. Such a fit keeps its weight, since it may be the best once its window has filled.
   *
   * @return the mean likelihood
   */
  double update(double[] likelihoods) {
    double before = 0;
    double after = 0;
    double[] weights = values;
    double[] usual = longRunMean;
    double[] first = prior;
    double rate = flow;
    double evening = toNeighbour;
    for (int from = 0; from < weights.length; from += horizons) {
      int last = from + horizons - 1;
      double weight = weights[from];
      for (int i = from; i <= last; i++) {
        double next = i < last ? weights[i + 1] : weight;
        double moved = evening * (weight - next);
        weight -= moved;
        weight += rate * (usual[i] + TO_PRIOR * (first[i] - usual[i]) - weight);
        weights[i] = weight;
        if (likelihoods[i] >= 0) {
          before += weight;
          after += weight * likelihoods[i];
        }
        weight = next + moved;
      }
    }
    if (!(after > Double.MIN_NORMAL)) {
      return 0;
    }
    steps = Math.min(steps + 1, LONG_RUN_STEPS);
    double normaliser = before / after;
    double longRunRate = 1.0 / (steps + 1);
    for (int i = 0; i < weights.length; i++) {
      double likelihood = likelihoods[i];
      double weight = likelihood >= 0 ? weights[i] * (likelihood * normaliser) : weights[i];
      weights[i] = weight;
      usual[i] += (weight - usual[i]) * longRunRate;
    }
    assert Matrices.sumsToOne(weights) : "the fits' weights do not sum to 1";
    return after / before;
  }

  /** Moves a part of each order's weight to the shortest of its fits that are valid. */
  void favourShortest(double part, boolean[] valid) {
    double[] weights = values;
    double kept = 1 - part;
    for (int from = 0; from < weights.length; from += horizons) {
      int to = from + horizons;
      int shortest = from;
      while (shortest < to && !valid[shortest]) {
        shortest++;
      }
      if (shortest < to) {
        double ofOrder = 0;
        for (int i = from; i < to; i++) {
          ofOrder += weights[i];
          weights[i] *= kept;
        }
        weights[shortest] += part * ofOrder;
      }
    }
  }

  /**
   * Resets the weights of the horizons to their prior after a jump. Each order keeps its total,
   * because a signal that had a trend before the jump probably still has one.
   */
  void restart() {
    int orders = values.length / horizons;
    for (int from = 0; from < values.length; from += horizons) {
      double ofOrder = 0;
      for (int i = from; i < from + horizons; i++) {
        ofOrder += values[i];
      }
      for (int i = from; i < from + horizons; i++) {
        values[i] = prior[i] * (TO_PRIOR + (1 - TO_PRIOR) * orders * ofOrder);
      }
    }
  }

  void clear() {
    System.arraycopy(prior, 0, values, 0, values.length);
    System.arraycopy(prior, 0, longRunMean, 0, longRunMean.length);
    steps = 0;
  }
}
