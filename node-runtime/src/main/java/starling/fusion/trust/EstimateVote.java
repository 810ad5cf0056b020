package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

import java.util.Arrays;
import starling.filter.Angles;
import starling.fusion.Claim;

/**
 * Judges the estimates of one axis that arrived in a round. Each must agree with a reference, which
 * is the node's own estimate if that rests on recent readings, and otherwise the median. Whatever
 * variance an estimate claims, it gets at most twice the weight of the best of the rest.
 */
final class EstimateVote {
  /** Two estimates agree if their squared difference is under this many times its variance. */
  private static final double LIMIT = 25;

  /** Beyond this many times that variance, their difference is unlikely to be only noise. */
  private static final double DOUBTFUL = 9;

  /** When the estimates all differ, the limit widens by this many median absolute deviations. */
  private static final double SCATTER_LIMIT = 6;

  /** The most weight that an estimate can have, as a multiple of the best of the rest. */
  private static final double MOST_WEIGHT_RATIO = 2;

  /** The largest factor by which that bound may raise the variance of the node's own estimate. */
  private static final double MOST_OWN_DISCOUNT = 8;

  /** Estimates that agree to the last digits must not be told apart by rounding. */
  private static final double ROUNDING = 1e-12;

  private final Claim[] claims;
  private final int[] slots;
  private final Standing[][] standings;
  private final double[] ownDepartures;
  private final boolean[] suspect;
  private final boolean[] voting;
  private final double[] values;
  private final Median median;
  private int count;
  private int axis;
  private double scatter;

  /**
   * Creates a vote among claims, the first of which is the node's own. {@code slots} gives each
   * claim's {@link NodeSlots} number.
   */
  EstimateVote(Claim[] claims, int[] slots, int axes) {
    this.slots = slots;
    standings = new Standing[claims.length][axes];
    for (Standing[] ofNode : standings) {
      Arrays.setAll(ofNode, i -> new Standing());
    }
    ownDepartures = new double[axes];
    this.claims = claims;
    suspect = new boolean[claims.length];
    voting = new boolean[claims.length];
    values = new double[claims.length];
    median = new Median(claims.length);
  }

  /** Forgets a slot's history, because the slot now belongs to another node. */
  void introduce(int slot) {
    for (Standing standing : standings[slot]) {
      standing.reset();
    }
  }

  /**
   * Whether a majority has rejected a node's estimates, and it has not yet agreed for long enough.
   */
  boolean isOut(int slot, int ofAxis) {
    return standings[slot][ofAxis].out();
  }

  /** Marks, before {@link #hold}, whether a claim may rest on a suspect sensor. */
  void setSuspect(int claim, boolean isSuspect) {
    suspect[claim] = isSuspect;
  }

  /**
   * Rules on one axis of the first {@code claimCount} claims.
   *
   * @param measured whether the node's own estimate rests on readings that it has lately judged
   * @param started whether those readings are past the first few, which may all be wrong
   * @return the variance that a conflict leaves, which the published estimate must cover
   */
  double hold(int claimCount, int ofAxis, boolean angle, boolean measured, boolean started) {
    count = claimCount;
    axis = ofAxis;
    suspect[0] = false;
    for (int i = 0; i < count; i++) {
      suspect[i] |= isOut(slots[i], axis);
    }
    int youngest = chooseVoters(angle, measured);
    int reference = median.size() == 0 ? -1 : chooseReference(measured);
    int voters = 0;
    int against = 0;
    double furthest = 0;
    median.clear();
    for (int i = 0; i < count; i++) {
      if (Double.isNaN(values[i])) {
        continue;
      }
      // A suspect estimate is rejected if the node has recent readings of its own. Otherwise it
      // must agree within one standard deviation, not five.
      double most = !suspect[i] ? 1 : reference == 0 && measured ? -1 : 1 / LIMIT;
      boolean agrees = reference >= 0 && distance(i, reference) <= most;
      claims[i].rejected |= agrees || (i == 0 && reference < 0) ? 0 : 1 << axis;
      voters += voting[i] ? 1 : 0;
      if (voting[i] && !agrees) {
        against++;
        median.add(square(values[i] - values[reference]));
      } else if (voting[i] && distance(i, reference) > DOUBTFUL / LIMIT) {
        furthest = Math.max(furthest, Math.abs(values[i] - values[reference]));
      }
    }
    // A conflict is settled by a majority or, against a single neighbour, by the node's own
    // estimate if that is at least as recent.
    boolean settled =
        2 * against < voters
            || (against == 1 && reference == 0 && started && claims[0].ages[axis] <= youngest);
    double conflict = against == 0 || settled ? 0 : median.low() / 4;
    // An estimate that barely agrees still pulls the mean, by about its share of the vote.
    conflict += furthest > 0 ? square(furthest / voters) : 0;
    if (reference >= 0) {
      updateStandings(reference, voters > 2 && 2 * against < voters);
    } else if (suspect[0]) {
      conflict = square(ownDepartures[axis]) / 4;
    }
    claims[0].kept |= measured && voting[0] ? 1 << axis : 0;
    boundWeights();
    return conflict;
  }

  /**
   * Counts a disagreement against a node only if a majority rejects it, but counts any agreement
   * with the reference in its favour.
   */
  private void updateStandings(int reference, boolean majority) {
    for (int i = 0; i < count; i++) {
      Standing standing = standings[slots[i]][axis];
      if (Double.isNaN(values[i]) || i == reference) {
        continue;
      }
      if (distance(i, reference) <= 1) {
        standing.confirm();
      } else if (majority && (voting[i] || standing.out())) {
        standing.contradict();
      }
    }
    if (!Double.isNaN(values[0])) {
      ownDepartures[axis] = values[0] - values[reference];
    }
  }

  /**
   * Lets the most recent estimates vote, and the node's own if it rests on recent readings. Returns
   * the age of the most recent.
   */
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
    // If the node's own estimate rests on several sensors, they have already voted, so neighbours
    // cannot overrule it.
    boolean outvoted = voters > 2 && claims[0].sources < 2 && distance(0, reference) > 1;
    return outvoted ? reference : 0;
  }

  /** The squared distance of an estimate from the reference, scaled so that they agree up to 1. */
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
    for (int i = 0; i < count && best >= 0; i++) {
      double rest = i == best ? second : variance(best);
      claims[i].leastVariances[axis] = Double.isFinite(rest) ? rest / MOST_WEIGHT_RATIO : 0;
    }
    // The node bounds its own weight too, so that healthy nodes reach exactly the same mean. That
    // bound is capped, so that vague neighbours cannot swamp a good estimate.
    claims[0].leastVariances[axis] =
        Math.min(claims[0].leastVariances[axis], MOST_OWN_DISCOUNT * variance(0));
  }
}
