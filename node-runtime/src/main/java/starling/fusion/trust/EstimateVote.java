package starling.fusion.trust;

import static starling.fusion.trust.Signed.square;

import starling.filter.Angles;
import starling.fusion.Claim;

/**
 * Rules on the estimates of one axis that a round has brought. Each must agree with a reference:
 * the node's own estimate while that rests on its own recent readings, and otherwise the median.
 * Whatever variance one claims, it counts for at most twice as much as the best of the rest.
 */
final class EstimateVote {
  /** Two estimates agree within the root of this many times the variance of their difference. */
  private static final double LIMIT = 25;

  /** Estimates that all differ widen that limit, by this many of their median deviations. */
  private static final double SCATTER_LIMIT = 6;

  private static final double MOST_LEAD = 2;

  /** Estimates that agree to the last digits must not be told apart by rounding. */
  private static final double ROUNDING = 1e-12;

  private final Claim[] claims;
  private final boolean[] suspect;
  private final boolean[] voting;
  private final double[] values;
  private final Median median;
  private int count;
  private int axis;
  private double scatter;

  /** A vote among claims of which the first is the node's own. */
  EstimateVote(Claim[] claims) {
    this.claims = claims;
    suspect = new boolean[claims.length];
    voting = new boolean[claims.length];
    values = new double[claims.length];
    median = new Median(claims.length);
  }

  /** Says, before {@link #hold}, whether a claim may rest on a sensor that is not believed. */
  void setSuspect(int claim, boolean isSuspect) {
    suspect[claim] = isSuspect;
  }

  /**
   * Rules on one axis of the first {@code claimCount} claims.
   *
   * @param measured whether the node's own estimate rests on readings that it has lately judged
   * @return the variance that a conflict leaves, which the published estimate must cover
   */
  double hold(int claimCount, int ofAxis, boolean angle, boolean measured) {
    count = claimCount;
    axis = ofAxis;
    int youngest = chooseVoters(angle, measured);
    int reference = median.size() == 0 ? -1 : chooseReference(measured);
    int voters = 0;
    int against = 0;
    median.clear();
    for (int i = 0; i < count; i++) {
      if (Double.isNaN(values[i])) {
        continue;
      }
      // A suspect is heard only where that can do no harm.
      boolean agrees = reference >= 0 && distance(i, reference) <= (suspect[i] ? 1 / LIMIT : 1);
      claims[i].rejected |= agrees || (i == 0 && reference < 0) ? 0 : 1 << axis;
      voters += voting[i] ? 1 : 0;
      if (voting[i] && !agrees) {
        against++;
        median.add(square(values[i] - values[reference]));
      }
    }
    // The node's own fresh readings settle a conflict with one neighbour, and nothing else does.
    boolean settled =
        2 * against < voters
            || (against == 1 && reference == 0 && claims[0].ages[axis] <= youngest);
    double conflict = against == 0 || settled ? 0 : median.low() / 4;
    boundWeights();
    return conflict;
  }

  /** The youngest estimates vote, and so does the node's own if it is measured. */
  private int chooseVoters(boolean angle, boolean measured) {
    int youngest = Integer.MAX_VALUE;
    double first = Double.NaN;
    for (int i = 0; i < count; i++) {
      double value = claims[i].values[axis];
      first = Double.isNaN(first) ? value : first;
      values[i] = angle ? Angles.unwrap(value, first) : value;
      if (!Double.isNaN(value) && !suspect[i]) {
        youngest = Math.min(youngest, claims[i].ages[axis]);
      }
    }
    median.clear();
    for (int i = 0; i < count; i++) {
      boolean young = claims[i].ages[axis] <= youngest || (i == 0 && measured);
      voting[i] = young && !Double.isNaN(values[i]) && !suspect[i];
      if (voting[i]) {
        median.add(values[i]);
      }
    }
    return youngest;
  }

  private int chooseReference(boolean measured) {
    int voters = median.size();
    double low = median.low();
    double high = median.highAfterLow();
    double middle = Math.abs(high - values[0]) < Math.abs(low - values[0]) ? high : low;
    int reference = 0;
    median.clear();
    for (int i = count - 1; i >= 0; i--) {
      if (voting[i]) {
        median.add(Math.abs(values[i] - middle));
        reference = values[i] == middle ? i : reference;
      }
    }
    scatter = voters > 2 ? median.low() : 0;
    if (!voting[0] || !measured) {
      return reference;
    }
    // An estimate that several sensors stand behind has been through a vote already.
    boolean outvoted = voters > 2 && claims[0].sources < 2 && distance(0, reference) > 1;
    return outvoted ? reference : 0;
  }

  /** The squared distance of an estimate from the reference, as a share of the most allowed. */
  private double distance(int claim, int reference) {
    double variance = variance(claim) + variance(reference);
    double limit =
        LIMIT * variance + square(SCATTER_LIMIT * scatter + ROUNDING * Math.abs(values[reference]));
    double apart = square(values[claim] - values[reference]);
    return apart > 0 && !Double.isNaN(limit) ? apart / limit : 0;
  }

  private double variance(int claim) {
    double variance = claims[claim].variances[axis];
    return Double.isNaN(variance) ? claims[0].variances[axis] : variance;
  }

  private void boundWeights() {
    int best = -1;
    double second = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      if (voting[i] && (claims[i].rejected >> axis & 1) == 0) {
        boolean better = best < 0 || variance(i) < variance(best);
        second = Math.min(second, best < 0 ? second : variance(better ? best : i));
        best = better ? i : best;
      }
    }
    for (int i = 1; i < count && best >= 0; i++) {
      double rest = i == best ? second : variance(best);
      claims[i].leastVariances[axis] = Double.isFinite(rest) ? rest / MOST_LEAD : 0;
    }
  }
}
