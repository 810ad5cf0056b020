package starling.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The sums of one run, or of several. Long runs share each point of a curve among some steps. */
final class ScoreSums {
  private static final int MOST_POINTS = 2000;

  final int stepsPerPoint;
  final int points;

  /** Squared errors: for each figure by point, and of the axes by point and by node. */
  final List<RunningMeans> figures;

  final RunningMeans error;
  final RunningMeans errorByNode;
  final RunningMeans disagreement;
  final RunningMeans scoredDisagreement = new RunningMeans(1);
  final RunningMeans nees = new RunningMeans(1);
  final RunningMeans coverage = new RunningMeans(1);
  final RunningMeans outliers = new RunningMeans(1);
  final RunningMeans frames = new RunningMeans(1);
  final RunningMeans bytes = new RunningMeans(1);
  final RunningMeans collisions = new RunningMeans(1);

  /** The first run's, at one node. */
  final List<Outcome.Trace> traces = new ArrayList<>();

  private final Trial trial;

  ScoreSums(Trial trial) {
    this.trial = trial;
    SimulatedWorld world = trial.world();
    stepsPerPoint = (world.steps() - 1) / MOST_POINTS + 1;
    points = (world.steps() - 1) / stepsPerPoint + 1;
    figures = world.figures().stream().map(figure -> new RunningMeans(points)).toList();
    error = new RunningMeans(points);
    errorByNode = new RunningMeans(world.sensors().size());
    disagreement = new RunningMeans(points);
  }

  private List<RunningMeans> all() {
    List<RunningMeans> all = new ArrayList<>(figures);
    all.addAll(List.of(error, errorByNode, disagreement, scoredDisagreement, nees));
    all.addAll(List.of(coverage, outliers, frames, bytes, collisions));
    return all;
  }

  void add(ScoreSums run) {
    List<RunningMeans> ours = all();
    List<RunningMeans> theirs = run.all();
    IntStream.range(0, ours.size()).forEach(i -> ours.get(i).add(theirs.get(i)));
    if (traces.isEmpty()) {
      traces.addAll(run.traces);
    }
  }

  Outcome.Result result() {
    double[] scores = new double[figures.size()];
    Arrays.setAll(scores, this::score);
    return new Outcome.Result(
        trial.label(),
        trial.caseName(),
        scores,
        Math.sqrt(scoredDisagreement.overall()),
        nees.overall(),
        frames.overall(),
        bytes.overall(),
        coverage.overall(),
        outliers.overall(),
        collisions.overall(),
        error.roots(),
        disagreement.roots(),
        errorByNode.roots(),
        List.copyOf(traces));
  }

  private double score(int index) {
    RunningMeans squares = figures.get(index);
    return trial.world().figures().get(index).perStep()
        ? Arrays.stream(squares.roots()).filter(r -> !Double.isNaN(r)).average().orElse(Double.NaN)
        : Math.sqrt(squares.overall());
  }
}
