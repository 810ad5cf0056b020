package starling.fusion.ranging;

import java.util.Arrays;
import starling.filter.Model;
import starling.filter.kernel.Matrices;
import starling.fusion.Subject;

/**
 * The target's estimated state. It also keeps the position of each recent step, because a late
 * reading is linearised at the position of its own step.
 */
final class TargetTrack {
  /** For each step: x, y, and their covariance as xx, xy, yy. */
  private static final int POINT = 5;

  /**
   * The filter's first estimate replaces the starting fix only if it has at most this multiple of
   * the fix's variance, or after {@link #MOST_STEPS_AT_FIX} steps.
   */
  private static final double WORST_FIRST_FIT = 4;

  private static final int MOST_STEPS_AT_FIX = 8;
  private static final int SPEED_MEMORY_STEPS = 300;

  final double[] state;
  final double[] covariance;

  /** The indices of x and y in the state. */
  final int xState;

  final int yState;

  private final LinearFilter filter;
  private final double[] transition;
  private final double[] fitState;
  private final double[] fitCovariance;
  private final double[] scratch;
  private final double[] row;
  private final double[] points;
  private final int n;
  private int newest;
  private boolean started;
  private boolean estimated;
  private int stepsAtFix;
  private double meanSquaredMove;
  private int moves;

  TargetTrack(Subject subject, int xAxis, LinearFilter filter, int maxAge) {
    Model model = subject.model();
    this.filter = filter;
    n = model.states();
    xState = subject.firstState(xAxis);
    yState = subject.firstState(1 - xAxis);
    transition = model.transition();
    state = new double[n];
    covariance = new double[n * n];
    fitState = new double[n];
    fitCovariance = new double[n * n];
    scratch = new double[n * n];
    row = new double[n];
    points = new double[(maxAge + 1) * POINT];
  }

  /** Whether there is a point to linearise at. */
  boolean started() {
    return started;
  }

  /** Whether the filter has given an estimate since the start. */
  boolean estimated() {
    return estimated;
  }

  /** Moves on one step. */
  void predict() {
    newest = (newest + POINT) % points.length;
    if (started) {
      Matrices.transform(transition, state, scratch, n);
      Matrices.sandwich(transition, covariance, scratch, n);
      remember(newest);
    }
  }

  /** Starts again at rest, from a point whose covariance is given as xx, xy, yy. */
  void start(double x, double y, double[] spread) {
    drop();
    started = true;
    Arrays.fill(state, 0);
    Arrays.fill(covariance, 0);
    state[xState] = x;
    state[yState] = y;
    covariance[xState * n + xState] = spread[0];
    covariance[xState * n + yState] = spread[1];
    covariance[yState * n + xState] = spread[1];
    covariance[yState * n + yState] = spread[2];
    for (int at = 0; at < points.length; at += POINT) {
      remember(at);
    }
  }

  void drop() {
    filter.reset();
    started = false;
    estimated = false;
    stepsAtFix = 0;
  }

  void reset() {
    drop();
    meanSquaredMove = 0;
    moves = 0;
  }

  /** Linearises an observation at the position of {@code age} steps ago. */
  void linearise(Observation observation, int age) {
    observation.linearise(points[at(age)], points[at(age) + 1]);
  }

  /** The variance of the position of {@code age} steps ago, along an observation's row. */
  double variance(Observation linearised, int age) {
    int at = at(age);
    double rowX = linearised.rowX;
    double rowY = linearised.rowY;
    return rowX * rowX * points[at + 2]
        + 2 * rowX * rowY * points[at + 3]
        + rowY * rowY * points[at + 4];
  }

  void openStep() {
    filter.advance();
  }

  /** Gives the filter the pseudo-reading h p + e, with p the point of {@link #linearise}. */
  void add(Observation linearised, int age, double weight) {
    row[xState] = linearised.rowX;
    row[yState] = linearised.rowY;
    double along = linearised.rowX * points[at(age)] + linearised.rowY * points[at(age) + 1];
    filter.add(age, row, along + linearised.innovation, weight);
  }

  /**
   * Ends the step, and returns false if the state is still only the prediction.
   *
   * @param severalSensors whether at least two sensors are current; a fit to one alone diverges
   */
  boolean closeStep(boolean severalSensors) {
    boolean fitted = filter.update(fitState, fitCovariance) && severalSensors;
    // A first fit may hardly determine the velocity, and then is far worse than the fix.
    fitted &=
        estimated
            || ++stepsAtFix > MOST_STEPS_AT_FIX
            || spread(fitCovariance) <= WORST_FIRST_FIT * spread(covariance);
    if (fitted) {
      System.arraycopy(fitState, 0, state, 0, n);
      System.arraycopy(fitCovariance, 0, covariance, 0, n * n);
      estimated = true;
    }
    remember(newest);
    if (!Matrices.isFinite(state, n) || !Matrices.isFinite(covariance, n * n)) {
      drop();
    }
    return fitted && started;
  }

  /** Learns how far the target moves in a step. Call it only while the state is reliable. */
  void learnSpeed() {
    Matrices.multiply(transition, state, scratch, n, n, 1);
    double east = scratch[xState] - state[xState];
    double north = scratch[yState] - state[yState];
    moves = Math.min(moves + 1, SPEED_MEMORY_STEPS);
    meanSquaredMove += (east * east + north * north - meanSquaredMove) / moves;
  }

  /** The mean square of the distance that the target moves in a step. */
  double meanSquaredMove() {
    return meanSquaredMove;
  }

  /** The correlation between the errors of x and y, given a covariance of the state. */
  double correlation(double[] p) {
    double product = p[xState * n + xState] * p[yState * n + yState];
    return product > 0 ? p[xState * n + yState] / Math.sqrt(product) : 0;
  }

  private double spread(double[] p) {
    return p[xState * n + xState] + p[yState * n + yState];
  }

  private int at(int age) {
    return Math.floorMod(newest - age * POINT, points.length);
  }

  private void remember(int at) {
    points[at] = state[xState];
    points[at + 1] = state[yState];
    points[at + 2] = covariance[xState * n + xState];
    points[at + 3] = covariance[xState * n + yState];
    points[at + 4] = covariance[yState * n + yState];
  }
}
