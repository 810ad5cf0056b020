package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

import java.util.Arrays;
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
   * A vote among claims of which the first is the node's own. {@code slots} numbers their nodes.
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

  /** A number stands for another node from now on. */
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
    suspect[0] = false;
    for (int i = 0; i < count; i++) {
      suspect[i] |= isOut(slots[i], axis);
    }
    int youngest = chooseVoters(angle, measured);
    int reference = median.size() == 0 ? -1 : chooseReference(measured);
    int voters = 0;
    int against = 0;
    median.clear();
    for (int i = 0; i < count; i++) {
      if (Double.isNaN(values[i])) {
        continue;
      }
      // A suspect is heard only where the node needs it, and it can do no harm.
      double most = !suspect[i] ? 1 : reference == 0 && measured ? -1 : 1 / LIMIT;
      boolean agrees = reference >= 0 && distance(i, reference) <= most;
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
    if (reference >= 0) {
      updateStandings(reference, voters > 2 && 2 * against < voters);
    } else if (suspect[0]) {
      conflict = square(ownDepartures[axis]) / 4;
    }
    claims[0].kept |= measured && voting[0] ? 1 << axis : 0;
    boundWeights();
    return conflict;
  }

  /** Only a majority adds doubt, but agreeing with any node that is believed takes some away. */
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
    for (int i = 0; i < count && best >= 0; i++) {
      double rest = i == best ? second : variance(best);
      claims[i].leastVariances[axis] = Double.isFinite(rest) ? rest / MOST_LEAD : 0;
    }
    // A node bounds its own weight too, so that healthy nodes agree exactly, but never by much.
    claims[0].leastVariances[axis] =
        Math.min(claims[0].leastVariances[axis], MOST_OWN_DISCOUNT * variance(0));
  }
}
