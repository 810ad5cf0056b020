package starling.filter;

import starling.filter.kernel.Matrices;

/**
 * The weights of a bank's fits, by Bayes's rule on their predictions. The best fit changes whenever
 * the signal does, so at each step a little weight flows back to the fits that have usually been
 * best, to the neighbouring horizons, and to all the rest.
 */
final class FitWeights {
  private static final int HABIT_STEPS = 1000;

  /** Of the weight that flows back, the part that goes by the prior and not by habit. */
  private static final double TO_PRIOR = 0.02;

  /** The part of the difference between neighbouring horizons that is evened out at each step. */
  private static final double TO_NEIGHBOUR = 0.002;

  private static final double TO_NEIGHBOUR_IN_MOTION = 0.02;

  /** The longest horizon also stands for the longer ones that the bank has no room for. */
  private static final double LONGEST_PRIOR = 4;

  /** By order and then by horizon. They sum to 1. */
  final double[] values;

  private final int horizons;
  private final double flow;
  private final double toNeighbour;
  private final double[] prior;
  private final double[] habit;
  private int steps;

  /**
   * Shares of which the part {@code flow} is dealt again at each step.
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
    habit = prior.clone();
  }

  /**
   * Takes each fit's likelihood, which is negative for one that made no prediction. Such a fit
   * keeps its share, since it may be the best once its window has filled.
   *
   * @return the mean likelihood
   */
  double update(double[] likelihoods) {
    double before = 0;
    double after = 0;
    double[] weights = values;
    double[] usual = habit;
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
    steps = Math.min(steps + 1, HABIT_STEPS);
    double normaliser = before / after;
    double habitRate = 1.0 / (steps + 1);
    for (int i = 0; i < weights.length; i++) {
      double likelihood = likelihoods[i];
      double weight = likelihood >= 0 ? weights[i] * (likelihood * normaliser) : weights[i];
      weights[i] = weight;
      usual[i] += (weight - usual[i]) * habitRate;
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
   * Deals each order's share to its horizons afresh. What moved before a jump is likely to go on.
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
    System.arraycopy(prior, 0, habit, 0, habit.length);
    steps = 0;
  }
}
