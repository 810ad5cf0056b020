package starling.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import starling.filter.Angles;
import starling.filter.Model;
import starling.filter.Status;
import starling.filter.kernel.Cholesky;
import starling.filter.kernel.Matrices;
import starling.fusion.Subject;
import starling.node.AxisStatus;
import starling.node.StepResult;

/** Compares what the nodes of one run publish with the truth. */
final class Scorer {
  private static final double OUTLIER_DEVIATIONS = 5;

  /** Nodes whose clocks differ publish one step's estimates during several. */
  private static final int OPEN_STEPS = 4;

  final ScoreSums tally;

  private final Trial trial;
  private final SimulatedWorld world;
  private final Subject subject;
  private final Truth truth;
  private final BiasScorer extras;
  private final List<Figure> figures;
  private final boolean sameState;
  private final int tracedNode;
  private final Cholesky cholesky;
  private final double[] errors;
  private final double[] stateErrors;
  private final double[] solved;

  // For each open step: how many nodes had a number, the sum of their errors, and of the squares.
  private final int[] counts = new int[OPEN_STEPS];
  private final double[][] errorSums;
  private final double[] squareSums = new double[OPEN_STEPS];

  Scorer(Trial trial, Truth truth, TrueBiases biases, boolean traces) {
    extras = new BiasScorer(trial, biases);
    this.trial = trial;
    this.truth = truth;
    world = trial.world();
    subject = trial.network().subject();
    figures = world.figures();
    tally = new ScoreSums(trial);
    Model model = subject.model();
    sameState =
        world.trajectory().hasState()
            && !truth.places.differ()
            && trial.network().localAxes() == 0
            && Arrays.equals(model.transition(), world.network().subject().model().transition());
    cholesky = new Cholesky(model.states());
    errors = new double[model.axes()];
    stateErrors = new double[model.states()];
    solved = new double[model.states()];
    errorSums = new double[OPEN_STEPS][model.axes()];
    boolean[] scored = figures.get(0).nodes();
    int first = IntStream.range(0, scored.length).filter(i -> scored[i]).findFirst().orElse(0);
    tracedNode = !traces ? -1 : trial.centralized() ? 0 : first;
    List<String> names = new ArrayList<>(subject.axes());
    names.addAll(trial.network().estimator().extraColumns());
    for (int i = 0; i < names.size() && traces; i++) {
      tally.traces.add(new Outcome.Trace(names.get(i), blank(), blank()));
    }
  }

  private double[] blank() {
    double[] points = new double[tally.points];
    Arrays.fill(points, Double.NaN);
    return points;
  }

  /** Scores the estimate of a step that began at a true time. */
  void score(int node, long startNanos, StepResult result) {
    long step = Math.round((double) startNanos / world.network().periodNanos());
    if (step < 0 || step >= world.steps()) {
      return;
    }
    for (AxisStatus status : result.axisStatuses) {
      if (status == AxisStatus.ABSENT) {
        return;
      }
    }
    truth.at(startNanos);
    int point = (int) (step / tally.stepsPerPoint);
    if (node == tracedNode && step % tally.stepsPerPoint == 0) {
      trace(node, point, result);
      extras.trace(node, step, point, tally.traces);
    }
    boolean scored = figures.get(0).covers(step);
    if (scored) {
      tally.coverage.add(0, result.estimate.status.hasNumber() ? 1 : 0);
    }
    if (!result.estimate.status.hasNumber()) {
      return;
    }
    double square = measureErrors(node, result);
    int open = (int) (step % OPEN_STEPS);
    counts[open]++;
    squareSums[open] += square;
    Matrices.addScaled(errorSums[open], 1, errors, errors.length);
    tally.error.add(point, square);
    for (int i = 0; i < figures.size(); i++) {
      if (figures.get(i).covers(step) && counts(figures.get(i), node)) {
        Figure.Quantity of = figures.get(i).of();
        if (of == Figure.Quantity.BIAS) {
          extras.scoreBiases(node, step, result, tally.figures.get(i), point);
        } else if (of == Figure.Quantity.INPUT) {
          extras.scoreInput(step, result, tally.figures.get(i), point);
        } else {
          tally.figures.get(i).add(point, square(of, square, result));
        }
      }
    }
    if (scored) {
      tally.errorByNode.add(node, square);
      judgeCovariance(result);
    }
  }

  private void trace(int node, int point, StepResult result) {
    int axes = errors.length;
    for (int i = 0; i < tally.traces.size(); i++) {
      Outcome.Trace trace = tally.traces.get(i);
      trace.estimate()[point] = i < axes ? result.values[i] : result.estimate.extras[i - axes];
      if (i < axes) {
        trace.truth()[point] =
            subject.isAngle(i) ? Angles.wrap(truth.valueAt(node, i)) : truth.valueAt(node, i);
      }
    }
  }

  private double measureErrors(int node, StepResult result) {
    for (int i = 0; i < stateErrors.length; i++) {
      stateErrors[i] = sameState ? result.estimate.state[i] - truth.state[i] : Double.NaN;
    }
    for (int axis = 0; axis < errors.length; axis++) {
      errors[axis] = result.values[axis] - truth.valueAt(node, axis);
      if (subject.isAngle(axis)) {
        errors[axis] = Angles.unwrap(errors[axis], 0);
        stateErrors[subject.firstState(axis)] = errors[axis];
      }
    }
    return Matrices.dot(errors, errors, errors.length);
  }

  private boolean counts(Figure figure, int node) {
    if (trial.centralized()) {
      return true;
    }
    double[] position = world.network().nodes().get(node).position();
    return figure.nodes()[node]
        && (figure.sight() == Figure.Sight.ANY
            || (figure.sight() == Figure.Sight.SENSING)
                == SimulatedSensor.sees(world, position, truth));
  }

  private double square(Figure.Quantity of, double ofAxes, StepResult result) {
    return switch (of) {
      case AXES -> ofAxes;
      case BIAS, INPUT -> throw new IllegalArgumentException("these are scored apart");
      case STATE -> Matrices.dot(stateErrors, stateErrors, stateErrors.length);
      case RATES -> {
        double sum = 0;
        for (int axis = 0; axis < errors.length; axis++) {
          sum +=
              (result.rates[axis] - truth.rates[axis]) * (result.rates[axis] - truth.rates[axis]);
        }
        yield sum;
      }
    };
  }

  /** NEES is over the whole state where the truth has one, and otherwise over the axes. */
  private void judgeCovariance(StepResult result) {
    double normalised = 0;
    for (int axis = 0; axis < errors.length; axis++) {
      if (Double.isNaN(result.deviations[axis])) {
        return;
      }
    }
    for (int axis = 0; axis < errors.length; axis++) {
      double deviations = errors[axis] == 0 ? 0 : Math.abs(errors[axis]) / result.deviations[axis];
      normalised += deviations * deviations / errors.length;
      if (result.estimate.status == Status.OK) {
        tally.outliers.add(0, deviations <= OUTLIER_DEVIATIONS ? 0 : 1);
      }
    }
    int n = stateErrors.length;
    if (sameState && cholesky.factor(result.estimate.covariance, n, 0)) {
      System.arraycopy(stateErrors, 0, solved, 0, n);
      cholesky.solve(solved, 0);
      normalised = Matrices.dot(stateErrors, solved, n) / n;
    }
    tally.nees.add(0, normalised);
  }

  /** No more estimates of this step will come: notes how far they lay from their mean. */
  void close(long step) {
    int open = Math.floorMod(step, OPEN_STEPS);
    int count = counts[open];
    if (count == 0) {
      return;
    }
    double[] sum = errorSums[open];
    double spread =
        Math.max(0, squareSums[open] - Matrices.dot(sum, sum, sum.length) / count) / count;
    // Nodes that agree exactly would otherwise show the rounding of these sums.
    spread = spread < 1e-14 * squareSums[open] / count ? 0 : spread;
    tally.disagreement.add((int) (step / tally.stepsPerPoint), spread);
    if (figures.get(0).covers(step)) {
      tally.scoredDisagreement.add(0, spread);
    }
    counts[open] = 0;
    squareSums[open] = 0;
    Arrays.fill(sum, 0);
  }
}
