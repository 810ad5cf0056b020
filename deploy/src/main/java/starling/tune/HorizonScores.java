package starling.tune;

import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.Model;
import starling.filter.UfirFilter;

/** Runs the UFIR filter at many horizons over one axis, and scores all on the same steps. */
final class HorizonScores {
  /** Stands for the horizon that tunes itself, which is scored beside the fixed ones. */
  static final int AUTO = 0;

  private static final int LONGEST = 4096;
  private static final double SPACING = 1.15;

  /** A horizon that has an estimate less often than this, against the best, is too short. */
  private static final double LEAST_COVERAGE = 0.9;

  private final Series series;
  private final SensorErrors sensors;
  private final Model model;
  private final boolean againstTruth;

  HorizonScores(Series series, SensorErrors sensors, Model model, boolean againstTruth) {
    this.series = series;
    this.sensors = sensors;
    this.model = model;
    this.againstTruth = againstTruth;
  }

  /** {@link #AUTO}, then fixed horizons about 15 % apart. */
  static int[] candidates(int states, int steps) {
    IntStream fixed =
        IntStream.iterate(
            states + 1,
            n -> n <= Math.min(LONGEST, steps),
            n -> Math.max(n + 1, (int) Math.round(n * SPACING)));
    return IntStream.concat(IntStream.of(AUTO), fixed).toArray();
  }

  /** The mean squared error of each horizon; infinite for one that too often has no estimate. */
  double[] meanSquares(int[] horizons) {
    float[][] errors =
        Arrays.stream(horizons).mapToObj(this::squaredErrors).toArray(float[][]::new);
    long[] coverage = Arrays.stream(errors).mapToLong(HorizonScores::countKnown).toArray();
    double needed = LEAST_COVERAGE * Arrays.stream(coverage).max().orElseThrow();
    int[] kept = IntStream.range(0, horizons.length).filter(h -> coverage[h] >= needed).toArray();
    int[] common =
        IntStream.range(0, errors[0].length)
            .filter(i -> Arrays.stream(kept).noneMatch(h -> Float.isNaN(errors[h][i])))
            .toArray();
    double[] means = new double[horizons.length];
    Arrays.fill(means, Double.POSITIVE_INFINITY);
    for (int h : kept) {
      means[h] = Arrays.stream(common).mapToDouble(i -> errors[h][i]).average().orElse(means[h]);
    }
    return means;
  }

  private static long countKnown(float[] errors) {
    return IntStream.range(0, errors.length).filter(i -> !Float.isNaN(errors[i])).count();
  }

  /** One entry for each step with readings: of the estimate, or else of the prediction. */
  private float[] squaredErrors(int horizon) {
    UfirFilter.Builder builder = UfirFilter.builder(model);
    UfirFilter filter = (horizon == AUTO ? builder : builder.horizons(horizon)).build();
    float[] errors =
        new float[(int) Arrays.stream(series.steps, 0, series.size).distinct().count()];
    for (int from = 0, to = 0, slot = 0; from < series.size; from = to) {
      int previous = from == 0 ? series.steps[0] - 1 : series.steps[from - 1];
      for (int step = previous; step < series.steps[from]; step++) {
        filter.advance();
      }
      double predicted = filter.state(0);
      double weights = 0;
      double squares = 0;
      double truth = Double.NaN;
      for (; to < series.size && series.steps[to] == series.steps[from]; to++) {
        int node = series.nodes[to];
        double value = series.values[to] - sensors.offsets()[node];
        double weight = 1 / (sensors.noise()[node] * sensors.noise()[node]);
        filter.add(0, 0, value, weight);
        weights += weight;
        squares += weight * (value - predicted) * (value - predicted);
        truth = Double.isNaN(truth) ? series.truths[to] : truth;
      }
      filter.update();
      double error = filter.state(0) - truth;
      errors[slot++] = (float) (againstTruth ? error * error : squares / weights);
    }
    return errors;
  }
}
