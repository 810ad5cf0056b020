package starling.node;

import java.util.Arrays;
import starling.filter.Status;
import starling.fusion.Estimate;
import starling.fusion.EstimatorSetup;
import starling.fusion.Readings;
import starling.fusion.Subject;

/** Works out each axis's own status and number of sources, whatever the estimator. */
final class AxisStatuses {
  private static final int NEVER = Integer.MAX_VALUE;

  private final int staleAfter;
  private final boolean sharesReadings;
  private final int[] firstStates;
  private final int[] readingAges;
  private final int[] sources;
  private final int[] ages;
  private final double[] lastDeviations;
  private final boolean[] everKnown;

  AxisStatuses(Subject subject, EstimatorSetup setup) {
    staleAfter = setup.staleAfter();
    sharesReadings = setup.sharesReadings();
    int axes = subject.axes().size();
    firstStates = new int[axes];
    Arrays.setAll(firstStates, subject::firstState);
    readingAges = new int[axes];
    sources = new int[axes];
    ages = new int[axes];
    lastDeviations = new double[axes];
    everKnown = new boolean[axes];
    reset();
  }

  /** Takes the readings that go to the estimator in one step. */
  void count(Readings readings) {
    for (int axis = 0; axis < sources.length; axis++) {
      sources[axis] = readings.sources(1 << axis);
      readingAges[axis] = sources[axis] > 0 ? 0 : Math.min(readingAges[axis], NEVER - 1) + 1;
    }
  }

  /** Steps since a reading of an axis went to the estimator. */
  int readingAge(int axis) {
    return readingAges[axis];
  }

  /** Fills in the statuses and counts of a result that has its values. */
  void describe(StepResult result) {
    Estimate estimate = result.estimate;
    for (int axis = 0; axis < sources.length; axis++) {
      ages[axis] = age(axis, result);
      lastDeviations[axis] = result.deviations[axis];
      Status status =
          ages[axis] == 0 ? Status.OK : ages[axis] <= staleAfter ? Status.COASTING : Status.STALE;
      if (Double.isNaN(result.values[axis])) {
        status =
            everKnown[axis] && estimate.status == Status.STALE ? Status.STALE : Status.STARTING;
      } else {
        everKnown[axis] = true;
      }
      result.statuses[axis] = status;
      // A neighbour's estimate does not say which axes its sources read, so the total stands in.
      boolean whole =
          sources.length == 1 || (status == Status.OK && (sources[axis] == 0 || !sharesReadings));
      result.sources[axis] = whole ? estimate.sources : sources[axis];
    }
  }

  /**
   * The steps since a reading went into an axis. A Kalman filter of all axes reports one age for
   * them all, so an axis with no reading is taken to age for as long as its variance grows.
   */
  private int age(int axis, StepResult result) {
    int own = result.estimate.stateAges[firstStates[axis]];
    if (own >= 0) {
      return own;
    }
    boolean silent =
        sources[axis] == 0
            && sources.length > 1
            && result.deviations[axis] > lastDeviations[axis] * (1 + 1e-9);
    return Math.max(result.estimate.age, silent ? Math.min(ages[axis], NEVER - 1) + 1 : 0);
  }

  void reset() {
    Arrays.fill(readingAges, NEVER);
    Arrays.fill(sources, 0);
    Arrays.fill(ages, 0);
    Arrays.fill(lastDeviations, Double.NaN);
    Arrays.fill(everKnown, false);
  }
}
