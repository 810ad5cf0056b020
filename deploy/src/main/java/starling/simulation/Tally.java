package starling.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The sums of one run, or of several. Long runs share each point of a curve among some steps. */
final class Tally {
  private static final int MOST_POINTS = 2000;

  final int stepsPerPoint;
  final int points;

  /** Squared errors: for each figure by point, and of the axes by point and by node. */
  final List<Means> figures;

  final Means error;
  final Means errorByNode;
  final Means disagreement;
  final Means scoredDisagreement = new Means(1);
  final Means nees = new Means(1);
  final Means coverage = new Means(1);
  final Means outliers = new Means(1);
  final Means frames = new Means(1);
  final Means bytes = new Means(1);
  final Means collisions = new Means(1);

  /** The first run's, at one node. */
  final List<Outcome.Trace> traces = new ArrayList<>();

  private final Trial trial;

  Tally(Trial trial) {
    this.trial = trial;
    World world = trial.world();
    stepsPerPoint = (world.steps() - 1) / MOST_POINTS + 1;
    points = (world.steps() - 1) / stepsPerPoint + 1;
    figures = world.figures().stream().map(figure -> new Means(points)).toList();
    error = new Means(points);
    errorByNode = new Means(world.sensors().size());
    disagreement = new Means(points);
  }

  private List<Means> all() {
    List<Means> all = new ArrayList<>(figures);
    all.addAll(List.of(error, errorByNode, disagreement, scoredDisagreement, nees));
    all.addAll(List.of(coverage, outliers, frames, bytes, collisions));
    return all;
  }

  void add(Tally run) {
    List<Means> ours = all();
    List<Means> theirs = run.all();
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
    Means squares = figures.get(index);
    return trial.world().figures().get(index).perStep()
        ? Arrays.stream(squares.roots()).filter(r -> !Double.isNaN(r)).average().orElse(Double.NaN)
        : Math.sqrt(squares.overall());
  }
}
