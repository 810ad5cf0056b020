package starling.fusion;

import java.util.Arrays;
import starling.filter.Status;

/** What an estimator publishes at the end of a step, as a reused record. */
public final class Estimate {
  /** The model's states; NaN where there is no estimate. Angles are unwrapped. */
  public final double[] state;

  /** Their covariance, states by states. */
  public final double[] covariance;

  /** The values of the estimator's {@link EstimatorSetup#extraColumns}; NaN where there is none. */
  public final double[] extras;

  /** The status of the whole. With {@code OK} or {@code COASTING}, every state has a number. */
  public Status status = Status.STARTING;

  /** The number of nodes whose readings went into this step. */
  public int sources;

  /** Steps since a reading last went in. */
  public int age;

  /** Each state's own {@link #age}, where parts of the model are filtered apart; otherwise -1. */
  public final int[] stateAges;

  /** An estimate with no numbers. */
  public Estimate(int states, int extraCount) {
    state = new double[states];
    covariance = new double[states * states];
    extras = new double[extraCount];
    stateAges = new int[states];
    clear();
  }

  /** Becomes a copy of another estimate of the same shape. */
  public void copy(Estimate other) {
    System.arraycopy(other.state, 0, state, 0, state.length);
    System.arraycopy(other.covariance, 0, covariance, 0, covariance.length);
    System.arraycopy(other.extras, 0, extras, 0, extras.length);
    System.arraycopy(other.stateAges, 0, stateAges, 0, stateAges.length);
    status = other.status;
    sources = other.sources;
    age = other.age;
  }

  /** Takes every number away. */
  public void clear() {
    Arrays.fill(state, Double.NaN);
    Arrays.fill(covariance, 0);
    Arrays.fill(extras, Double.NaN);
    Arrays.fill(stateAges, -1);
    status = Status.STARTING;
    sources = 0;
    age = 0;
  }

  /**
   * Folds in the status of one block of the model. The whole has no number if any block has none,
   * and is otherwise as young as its youngest block.
   */
  public void merge(boolean first, Status blockStatus, int blockAge) {
    boolean decides = status.hasNumber() && (!blockStatus.hasNumber() || blockAge < age);
    if (first || decides || blockStatus == Status.STALE) {
      status = blockStatus;
      age = blockAge;
    }
  }

  /**
   * Publishes a filter's state, as {@code OK}, {@code COASTING} or {@code STALE} by its age.
   *
   * @param stepsSinceReading 0 if a reading went in at this step
   */
  public void set(double[] x, double[] p, int stepsSinceReading, int staleAfter) {
    age = stepsSinceReading;
    status = age == 0 ? Status.OK : age <= staleAfter ? Status.COASTING : Status.STALE;
    if (status.hasNumber()) {
      System.arraycopy(x, 0, state, 0, state.length);
      System.arraycopy(p, 0, covariance, 0, covariance.length);
    }
  }
}
