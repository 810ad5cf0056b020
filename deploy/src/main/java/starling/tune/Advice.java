package starling.tune;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import starling.filter.Model;
import starling.input.Durations;
import starling.input.Quoting;
import starling.replay.log.ReadingLog;
import starling.settings.Values;

/** Writes what was found as valid TOML, with comments on how far to trust it. */
final class Advice {
  /** Axes whose process noise differs by more than this cannot share one figure. */
  private static final double SHARED_DENSITY_RATIO = 3;

  /** Horizons within this factor of the best RMS error are as good. */
  private static final double AS_GOOD = 1.02;

  private static final long MILLISECOND_NANOS = 1_000_000;
  private static final long DAY_NANOS = 86_400_000 * MILLISECOND_NANOS;

  private final ReadingLog log;
  private final int order;
  private final boolean withTruth;
  private final List<String> angles;
  private final int[] horizons;
  private final List<AxisTuning> axes;
  private final List<String> lines = new ArrayList<>();

  Advice(
      ReadingLog log,
      int order,
      boolean withTruth,
      List<String> angles,
      int[] horizons,
      List<AxisTuning> axes) {
    this.log = log;
    this.order = order;
    this.withTruth = withTruth;
    this.angles = angles;
    this.horizons = horizons;
    this.axes = axes;
  }

  String text() {
    lines.add("# Paste these keys into the network file, each under the table of the same name.");
    lines.add("# Saved as it is, this is also a file for `starling replay --config`.");
    lines.add("[network]");
    String period = "period = " + Values.quote(Durations.format(log.periodNanos()));
    if (log.periodNanos() % MILLISECOND_NANOS == 0 && log.periodNanos() <= DAY_NANOS) {
      lines.add(period);
    } else {
      lines.add("# The horizon counts steps of the log's " + period + ", which a live node cannot");
      lines.add("# keep: its period is whole milliseconds, up to a day. Tune again with --period.");
    }
    model();
    estimator();
    IntStream.range(0, log.nodes().size()).forEach(this::node);
    return String.join("\n", lines) + "\n";
  }

  private void model() {
    lines.addAll(List.of("", "[model]", "type = \"polynomial\"", "order = " + order));
    lines.add("axes = " + list(axes.stream().map(AxisTuning::name).toList()));
    if (!angles.isEmpty()) {
      lines.add("angles = " + list(angles));
    }
    for (AxisTuning axis : axes) {
      String name = "# " + Quoting.quote(axis.name());
      if (axis.outliers() > 0) {
        lines.add(
            name
                + ": "
                + axis.outliers()
                + " reading(s) were left out, as stuck, spikes or outvoted.");
      }
      if (!axis.fit().processNoiseSeen()) {
        lines.add(name + " follows the model throughout this log, which shows no process noise.");
      } else if (!axis.fit().sensorNoiseSeen() && !withTruth) {
        lines.add(name + " moves too much in a step for sensor noise to show; do not rely on it.");
      }
    }
    double[] densities = axes.stream().mapToDouble(AxisTuning::density).sorted().toArray();
    if (densities[densities.length - 1] <= SHARED_DENSITY_RATIO * densities[0]) {
      double mean = Arrays.stream(densities).average().orElseThrow();
      lines.add("process_noise = " + number(mean, 3) + "  # Kalman family only");
    } else {
      processNoiseMatrix();
    }
  }

  private void processNoiseMatrix() {
    lines.add(
        "# Kalman family only. The axes differ in process_noise: "
            + perAxis(axes, AxisTuning::density));
    lines.add("Q = [");
    int n = order + 1;
    Model model = Model.polynomial(order, log.periodNanos() / 1e9);
    for (int row = 0; row < n * axes.size(); row++) {
      double[] cells = new double[n * axes.size()];
      System.arraycopy(
          model.processNoise(axes.get(row / n).density()), row % n * n, cells, row - row % n, n);
      lines.add(
          Arrays.stream(cells)
              .mapToObj(cell -> number(cell, 6))
              .collect(Collectors.joining(", ", "  [", "],")));
    }
    lines.add("]");
  }

  /** The RMS error of a candidate over all axes, each relative to its own best. */
  private double error(int candidate) {
    return Math.sqrt(
        axes.stream().mapToDouble(a -> a.relativeError(candidate)).average().orElseThrow());
  }

  private void estimator() {
    int best =
        IntStream.range(1, horizons.length)
            .boxed()
            .min(Comparator.comparingDouble(this::error))
            .orElseThrow();
    int[] good =
        IntStream.range(1, horizons.length)
            .filter(h -> error(h) <= AS_GOOD * error(best))
            .map(h -> horizons[h])
            .toArray();
    lines.addAll(List.of("", "[estimator]"));
    String measure = withTruth ? "error against the truth" : "error of one-step predictions";
    lines.add("# RMS " + measure + ": " + perAxis(axes, a -> Math.sqrt(a.meanSquares()[best])));
    lines.add(
        "# With horizon = \"auto\", the default: "
            + perAxis(axes, a -> Math.sqrt(a.meanSquares()[0])));
    if (error(0) <= AS_GOOD * error(best)) {
      lines.add("# A fixed horizon gains nothing on this log but memory and time.");
    }
    String range =
        good.length == 1
            ? ""
            : "  # %d to %d are within 2 %%".formatted(good[0], good[good.length - 1]);
    lines.add("horizon = " + horizons[best] + range);
  }

  private void node(int node) {
    String label = log.nodes().get(node);
    String id = log.nodeIds().get(node).toString();
    lines.addAll(List.of("", "[[node]]"));
    lines.add("id = " + id + (id.equals(label) ? "" : "  # " + Quoting.quote(label)));
    lines.add("  [[node.sensor]]");
    lines.add("  measures = " + table(axes, axis -> Values.quote(axis.name())));
    List<AxisTuning> read =
        axes.stream()
            .filter(a -> a.sensors().counts()[node] >= SensorErrors.FEWEST_READINGS)
            .toList();
    if (read.isEmpty()) {
      lines.add("  # It has too few usable readings to show its noise.");
      return;
    }
    lines.add("  noise = " + perAxis(read, axis -> axis.sensors().noise()[node]));
    if (read.stream().anyMatch(axis -> axis.sensors().offsets()[node] != 0)) {
      lines.add(
          "  offset = "
              + perAxisText(read, axis -> offset(axis.sensors(), node))
              + (withTruth ? "  # brings it to the truth" : "  # brings it to the median node"));
    }
  }

  /** With enough digits that rounding adds nothing to the noise, however large the offset. */
  private static String offset(SensorErrors sensors, int node) {
    double offset = sensors.offsets()[node];
    double ratio = Math.max(1, Math.abs(offset) / sensors.noise()[node]);
    return number(-offset, (int) Math.min(15, 3 + Math.log10(ratio)));
  }

  private String perAxis(List<AxisTuning> some, ToDoubleFunction<AxisTuning> figure) {
    return perAxisText(some, axis -> number(figure.applyAsDouble(axis), 3));
  }

  /** One value for a log of one axis, else an inline table. */
  private String perAxisText(List<AxisTuning> some, Function<AxisTuning, String> value) {
    return axes.size() == 1 ? value.apply(some.get(0)) : table(some, value);
  }

  private static String table(List<AxisTuning> some, Function<AxisTuning, String> value) {
    return some.stream()
        .map(axis -> Values.key(axis.name()) + " = " + value.apply(axis))
        .collect(Collectors.joining(", ", "{ ", " }"));
  }

  private static String list(List<String> names) {
    return names.stream().map(Values::quote).collect(Collectors.joining(", ", "[", "]"));
  }

  private static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "nan";
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6);
    return plain
        ? rounded.toPlainString()
        : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
  }
}
