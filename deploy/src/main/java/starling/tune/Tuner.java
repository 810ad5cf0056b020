package starling.tune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import starling.filter.Model;
import starling.filter.UfirFilter;
import starling.fusion.Subject;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.replay.log.ReadingLog;

/** Finds a network file's noise levels and best fixed horizon from a log. */
public final class Tuner {
  /** More than this would sharpen no figure that is printed. */
  private static final int MOST_STEPS = 50_000;

  private static final int MOST_ROWS = 300_000;
  private static final int FEWEST_STEPS = 20;

  private final ReadingLog log;
  private final int order;
  private final boolean withTruth;
  private final List<String> axes;
  private final List<Series> series = new ArrayList<>();
  private long rows;
  private long lastStep = -1;
  private int steps;
  private boolean full;

  private Tuner(ReadingLog log, int order, boolean withTruth) {
    this.log = log;
    this.order = order;
    this.withTruth = withTruth;
    axes = log.columns().subList(0, log.columns().size() / (withTruth ? 2 : 1));
    axes.forEach(axis -> series.add(new Series(log.nodes().size())));
  }

  /**
   * Returns lines for a network file, in TOML.
   *
   * @param order of the polynomial model
   * @param withTruth whether the second half of the log's columns are the true values of the first
   * @param angles the axes that are headings in degrees
   */
  public static String tune(
      ReadingLog log, int order, boolean withTruth, List<String> angles, Consumer<String> notes) {
    Tuner tuner = new Tuner(log, order, withTruth);
    if (tuner.axes.size() > Subject.MAX_AXES) {
      throw new BadInputException(
          "--value names more than the limit of " + Subject.MAX_AXES + " columns");
    }
    for (String angle : angles) {
      if (!tuner.axes.contains(angle)) {
        throw new BadInputException("--angles " + Quoting.quote(angle) + " is not one of --value");
      }
    }
    log.forEach(tuner::take);
    if (tuner.full) {
      notes.accept("tuning on the log up to " + log.timeText(tuner.lastStep) + ", which is enough");
    }
    int[] horizons = HorizonScores.candidates(order + 1, tuner.steps);
    List<AxisTuning> results =
        IntStream.range(0, tuner.axes.size())
            .mapToObj(axis -> tuner.axis(axis, angles.contains(tuner.axes.get(axis)), horizons))
            .toList();
    return new Advice(log, order, withTruth, angles, horizons, results).text();
  }

  private void take(long step, int node, double[] values, boolean[] present) {
    full |= step > lastStep && (steps >= MOST_STEPS || rows >= MOST_ROWS);
    if (full || IntStream.range(0, axes.size()).noneMatch(axis -> isUsable(values[axis]))) {
      return;
    }
    // After a tenth of the budget any filter has forgotten the past, so longer gaps are shortened.
    steps += (int) Math.min(step - lastStep, MOST_STEPS / 10);
    lastStep = step;
    rows++;
    for (int axis = 0; axis < axes.size(); axis++) {
      double truth = withTruth ? values[axes.size() + axis] : Double.NaN;
      if (isUsable(values[axis])) {
        series.get(axis).add(steps, node, values[axis], isUsable(truth) ? truth : Double.NaN);
      }
    }
  }

  /** An absent value is NaN, and so fails too. */
  private static boolean isUsable(double value) {
    return Math.abs(value) <= UfirFilter.MAX_READING;
  }

  private AxisTuning axis(int axis, boolean angle, int[] horizons) {
    Series readings = series.get(axis);
    if (angle) {
      readings.unwrap();
    }
    requireEnough(axes.get(axis), readings);
    int outliers =
        StuckRuns.remove(readings) + Spikes.remove(readings) + FaultyStretches.remove(readings);
    requireEnough(axes.get(axis), readings);
    Model model = Model.polynomial(order, 1);
    NoiseFit fit = new NoiseFit(readings, model);
    SensorErrors sensors = SensorErrors.of(readings, fit);
    double[] meanSquares =
        new HorizonScores(readings, sensors, model, withTruth).meanSquares(horizons);
    if (Arrays.stream(meanSquares).skip(1).noneMatch(Double::isFinite)) {
      throw new BadInputException(
          "the readings of %s are too far apart to predict one from another. Give a longer --period."
              .formatted(Quoting.quote(axes.get(axis))));
    }
    double density = fit.densityPerStep() / Math.pow(log.periodNanos() / 1e9, 2 * order + 1);
    return new AxisTuning(axes.get(axis), sensors, fit, density, outliers, meanSquares);
  }

  private void requireEnough(String axis, Series readings) {
    long stepsRead = Arrays.stream(readings.steps, 0, readings.size).distinct().count();
    int most = Arrays.stream(readings.countsByNode()).max().orElse(0);
    String problem = "";
    if (stepsRead < FEWEST_STEPS || most < SensorErrors.FEWEST_READINGS) {
      problem =
          "has usable readings in %d steps, at most %d from one node; tuning needs %d and %d, and likes 500"
              .formatted(stepsRead, most, FEWEST_STEPS, SensorErrors.FEWEST_READINGS);
    } else if (Arrays.stream(readings.values, 0, readings.size)
        .allMatch(v -> v == readings.values[0])) {
      problem = "never changes, so it shows no noise. Is the sensor stuck?";
    } else if (withTruth
        && Arrays.stream(readings.truths, 0, readings.size).filter(Double::isFinite).count()
            < FEWEST_STEPS) {
      problem = "has a true value beside fewer than " + FEWEST_STEPS + " of its readings";
    }
    if (!problem.isEmpty()) {
      throw new BadInputException("column " + Quoting.quote(axis) + " " + problem);
    }
  }
}
