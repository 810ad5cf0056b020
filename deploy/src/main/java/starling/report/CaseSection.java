package starling.report;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import starling.simulation.Outcome;

/** The charts that compare the estimators in one case of a simulation. */
final class CaseSection {
  private static final int MOST_POINTS = 700;
  private static final int MOST_TRACES = 16;
  private static final int MOST_TRACED_ESTIMATORS = 4;

  /** Curves that span more than this factor go on a logarithmic axis. */
  private static final double LINEAR_RANGE = 100;

  /** The share of a run, at its start, that may be off the scale while the filters settle. */
  private static final double SETTLING = 0.05;

  private final Outcome outcome;
  private final List<Outcome.Result> results;
  private final String unit;

  /** How many of the outcome's points make one of a chart. */
  private final int pooled;

  private final double[] times;
  private final ChartAxis time;

  CaseSection(Outcome outcome, List<Outcome.Result> results) {
    this.outcome = outcome;
    this.results = results;
    unit = unitOf(outcome.axes());
    int points = results.get(0).error().length;
    pooled = (points - 1) / MOST_POINTS + 1;
    TimeAxis.Unit clock = TimeAxis.Unit.suiting(outcome.steps() * (outcome.periodNanos() / 1e9));
    double stepLength = outcome.periodNanos() / 1e9 / clock.seconds;
    times = new double[(points - 1) / pooled + 1];
    Arrays.setAll(times, i -> stepLength * i * pooled * outcome.stepsPerPoint());
    time = ChartAxis.exact("time (" + clock.symbol + ")", 0, stepLength * outcome.steps());
  }

  /** A model does not state its units, but coordinates are metres, as nodes' positions are. */
  private static String unitOf(List<String> axes) {
    return axes.stream().allMatch(axis -> axis.matches("(?i)[xyz]"))
        ? "m"
        : (axes.size() == 1 ? "unit of " : "units of ") + String.join(", ", axes);
  }

  void write(Page page, Consumer<String> heading) {
    heading.accept("Error over time");
    page.paragraph(
        "The RMS distance from the truth, over all nodes and runs. The first steps may be off the"
            + " scale, and are then drawn on its edge.");
    page.chart(errorChart());
    if (outcome.nodes().size() > 1) {
      heading.accept("Error against number of links");
      page.paragraph("The RMS error of the nodes that hear each number of neighbours.");
      page.chart(errorByLinks());
      heading.accept("Disagreement");
      page.paragraph("The RMS distance of the nodes' estimates from their mean.");
      page.chart(curves("disagreement", Outcome.Result::disagreementCurve));
    }
    heading.accept("Radio cost");
    radioCost(page);
    heading.accept("Estimated against true");
    traces(page);
  }

  Chart errorChart() {
    return curves("RMS error", Outcome.Result::error);
  }

  private Chart curves(String title, Function<Outcome.Result, double[]> curve) {
    Lines lines = new Lines();
    for (Outcome.Result result : results) {
      lines.add(result.estimator(), Chart.colour(lines.size()), times, rms(curve.apply(result)));
    }
    return lines.draw(time, amounts(title, settled(lines)));
  }

  /** The finite values of all the lines after the start, in rising order. */
  private static double[] settled(Lines lines) {
    return Arrays.stream(lines.values())
        .flatMapToDouble(ys -> Arrays.stream(ys).skip((long) (SETTLING * ys.length)))
        .filter(Double::isFinite)
        .sorted()
        .toArray();
  }

  private ChartAxis amounts(String title, double[] sorted) {
    double[] positive = Arrays.stream(sorted).filter(value -> value > 0).toArray();
    if (positive.length == 0) {
      return ChartAxis.fromZero(title + " (" + unit + ")", 0);
    }
    double low = positive[positive.length / 20];
    double high = positive[positive.length - 1];
    return high > LINEAR_RANGE * low
        ? ChartAxis.logarithmic(
            title + " (" + unit + "), logarithmic", Math.max(low, high * 1e-6), high)
        : ChartAxis.fromZero(title + " (" + unit + ")", high);
  }

  private double[] rms(double[] curve) {
    return IntStream.range(0, times.length)
        .mapToDouble(
            i -> rms(curve, IntStream.range(i * pooled, Math.min(curve.length, (i + 1) * pooled))))
        .toArray();
  }

  private static double rms(double[] values, IntStream places) {
    return Math.sqrt(
        places
            .mapToDouble(i -> values[i] * values[i])
            .filter(square -> !Double.isNaN(square))
            .average()
            .orElse(Double.NaN));
  }

  private Chart errorByLinks() {
    int[] links = outcome.nodes().stream().mapToInt(node -> node.neighbours().size()).toArray();
    double[] counts = Arrays.stream(links).distinct().sorted().asDoubleStream().toArray();
    Lines lines = new Lines();
    for (int i = 0; i < results.size(); i++) {
      double[] byNode = results.get(i).errorByNode();
      // A centralized estimator has one estimate, which owes nothing to the links.
      if (Arrays.stream(byNode).filter(Double::isFinite).count() > 1) {
        double[] errors =
            Arrays.stream(counts)
                .map(n -> rms(byNode, IntStream.range(0, links.length).filter(j -> links[j] == n)))
                .toArray();
        lines.add(results.get(i).estimator(), Chart.colour(i), counts, errors);
      }
    }
    double[] all =
        Arrays.stream(lines.values())
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    ChartAxis x =
        ChartAxis.counts("links (neighbours heard)", counts[0], counts[counts.length - 1]);
    return lines.drawWithDots(x, amounts("RMS error", all));
  }

  private void radioCost(Page page) {
    double most =
        Extremes.greatest(results.stream().mapToDouble(Outcome.Result::bytesPerStep).toArray());
    double seconds = outcome.periodNanos() / 1e9;
    page.paragraph("What one node sends, beside the error that it buys. Bars show bytes.");
    page.table(
        List.of("estimator", "frames/step", "bytes/step", "bit/s", outcome.figures().get(0)),
        IntStream.range(0, results.size())
            .mapToObj(
                i -> {
                  Outcome.Result result = results.get(i);
                  List<String> cells =
                      List.of(
                          result.estimator(),
                          Text.number(result.framesPerStep()),
                          Text.number(result.bytesPerStep()),
                          Text.number(Byte.SIZE * result.bytesPerStep() / seconds),
                          Text.number(result.rmse()));
                  return Page.Row.withBar(cells, Chart.colour(i), result.bytesPerStep() / most);
                })
            .toList());
  }

  private void traces(Page page) {
    Set<String> names = new LinkedHashSet<>();
    results.forEach(result -> result.traces().forEach(trace -> names.add(trace.name())));
    page.paragraph(
        "The first run, at one node: each axis, and any bias or input that is estimated, for up to %d estimators.%s"
            .formatted(
                MOST_TRACED_ESTIMATORS,
                names.size() > MOST_TRACES
                    ? " These are the first %d of %d.".formatted(MOST_TRACES, names.size())
                    : ""));
    names.stream().limit(MOST_TRACES).forEach(name -> trace(page, name));
  }

  private void trace(Page page, String name) {
    Lines lines = new Lines();
    double[] truth = {};
    for (int i = 0; i < results.size() && lines.size() < MOST_TRACED_ESTIMATORS; i++) {
      for (Outcome.Trace trace : results.get(i).traces()) {
        if (trace.name().equals(name)
            && Arrays.stream(trace.estimate()).anyMatch(Double::isFinite)) {
          lines.add(results.get(i).estimator(), Chart.colour(i), times, thin(trace.estimate()));
          truth = truth.length == 0 ? thin(trace.truth()) : truth;
        }
      }
    }
    if (lines.size() == 0) {
      page.paragraph(name + " never had a number at that node.");
      return;
    }
    lines.add("truth", "ink thin", times, truth);
    double[] range = settled(lines);
    boolean metres = outcome.axes().contains(name) && unit.equals("m");
    String title = name + (metres ? " (m)" : " (in the model's units)");
    page.chart(
        lines.draw(
            time,
            ChartAxis.around(
                title, Extremes.least(range, truth), Extremes.greatest(range, truth))));
  }

  private double[] thin(double[] points) {
    return IntStream.range(0, times.length).mapToDouble(i -> points[i * pooled]).toArray();
  }
}
