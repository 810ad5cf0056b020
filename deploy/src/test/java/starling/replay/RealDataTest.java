package starling.replay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.cli.Cli;
import starling.filter.Model;
import starling.filter.UfirFilter;
import starling.testkit.Needs;

/** {@code replay} on public measurements, against the figures of an independent numerical model. */
class RealDataTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "skip, 15.09490619, 0.02013972, 13.16833522, -0.03762090",
    "predict, 15.08669253, 0.02006643, 13.21611969, -0.03723309"
  })
  void airTemperature(
      String missing, double inGap, double inGapSlope, double afterGap, double afterGapSlope) {
    Cli replay =
        Cli.ok(
            "replay",
            Needs.shared("data/air-quality/AirQualityUCI.csv"),
            "--time",
            "Date,Time",
            "--value",
            "T",
            "--missing",
            -200,
            "--set",
            "estimator.horizon=168",
            "--set",
            "estimator.gate=false",
            "--set",
            "estimator.missing=" + missing);
    double[] values = replay.column("T");
    double[] rates = replay.column("T_rate");
    int[] rows = {167, 526, 725, 9356};
    double[] expected = {20.58616512, inGap, afterGap, 17.2833897};
    double[] slopes = {0.07082091, inGapSlope, afterGapSlope, 0.00375745};
    assertEquals(9357, values.length);
    for (int i = 0; i < rows.length; i++) {
      assertEquals(expected[i], values[rows[i]], 5e-8);
      assertEquals(slopes[i], 3600 * rates[rows[i]], 1e-8);
    }
  }

  @ParameterizedTest
  @CsvSource({"12, 0.09418862, 5.8032888, -3.3095508", "24, 3.066, 0.78863363, -0.53286202"})
  void carbonMonoxideWithStatedPhases(int horizon, double level, double first, double second) {
    Path config =
        Cli.write(
            folder,
            "co.toml",
            """
            model = { type = "harmonic", axes = ["co"], cycle = "24h", phases = [%s, %s] }
            estimator = { horizon = %d, gate = false }
            [[node]]
            id = 1
            sensor = [{ driver = "recorded", measures = { co = "PT08.S1(CO)" }, scale = 0.0065, offset = -5.8 }]
            """
                .formatted(180 / 5.21, 360 / 5.21, horizon));
    Map<String, String> row =
        Cli.ok(
                "replay",
                Needs.shared("data/air-quality/AirQualityUCI.csv"),
                "--time",
                "Date,Time",
                "--missing",
                -200,
                "--config",
                config)
            .rows()
            .get(100);
    assertEquals(level, Double.parseDouble(row.get("co_level")), 1e-7);
    assertEquals(first, Double.parseDouble(row.get("co_amplitude1")), 1e-7);
    assertEquals(second, Double.parseDouble(row.get("co_amplitude2")), 1e-7);
  }

  @Test
  void brokenWeatherStationsHoldTheHealthyOnesMean() throws IOException {
    Path file = Needs.shared("data/st-bernard/temperature.csv");
    Set<String> healthy = Set.of("3", "8", "10", "12", "13", "14");
    Map<String, Double> means =
        Cli.rows(Files.readString(file)).stream()
            .filter(row -> healthy.contains(row.get("node")))
            .collect(
                Collectors.groupingBy(
                    row -> row.get("time"),
                    Collectors.averagingDouble(row -> Double.parseDouble(row.get("temperature")))));
    Map<String, List<Double>> errors =
        Cli.ok("replay", file, "--node", "node", "--value", "temperature").rows().stream()
            .skip(30 * 13)
            .filter(row -> means.containsKey(row.get("time")))
            .collect(
                Collectors.groupingBy(
                    row -> row.get("node"),
                    Collectors.mapping(
                        row ->
                            Double.parseDouble(row.get("temperature")) - means.get(row.get("time")),
                        Collectors.toList())));
    assertEquals(13, errors.size());
    for (List<Double> ofNode : errors.values()) {
      double rms = Math.sqrt(ofNode.stream().mapToDouble(e -> e * e).average().orElseThrow());
      double worst = ofNode.stream().mapToDouble(Math::abs).max().orElseThrow();
      assertTrue(rms <= 0.30 && worst <= 2.0, rms + " RMS, " + worst + " at worst");
    }
    List<Double> any = errors.get("2");
    System.out.printf(
        "## st-bernard: %.3f RMS, %.2f at worst%n",
        Math.sqrt(any.stream().mapToDouble(e -> e * e).average().orElseThrow()),
        any.stream().mapToDouble(Math::abs).max().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"10, 1200, 2, 0.016", "10, 1200, 5, 0.25", "1, 3000, 2, 0.016"})
  void theHorizonTunesItselfOnARobotsTrack(int stride, int steps, int sensors, double noise)
      throws IOException {
    List<Map<String, String>> rows =
        Cli.rows(Files.readString(Needs.shared("data/robot-trajectory/trajectory.csv")));
    double[][] truth = new double[2][steps];
    List<List<double[]>> readings = new ArrayList<>();
    StringBuilder log = new StringBuilder("time,node,x,y\n");
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step < steps; step++) {
      truth[0][step] = Double.parseDouble(rows.get(step * stride).get("x"));
      truth[1][step] = Double.parseDouble(rows.get(step * stride).get("y"));
      readings.add(new ArrayList<>());
      for (int node = 1; node <= sensors; node++) {
        double[] reading = {
          truth[0][step] + noise * random.nextGaussian(),
          truth[1][step] + noise * random.nextGaussian()
        };
        boolean lost = random.nextDouble() < 0.1;
        log.append(step)
            .append(',')
            .append(node)
            .append(lost ? ",,\n" : "," + reading[0] + "," + reading[1] + "\n");
        if (!lost) {
          readings.get(step).add(reading);
        }
      }
    }
    Cli replay =
        Cli.ok(
            "replay",
            Cli.write(folder, "robot.csv", log.toString()),
            "--node",
            "node",
            "--value",
            "x,y");
    double[][] all = {replay.column("x"), replay.column("y")};
    double auto = rms(truth, (axis, step) -> all[axis][step * sensors]);
    double best =
        IntStream.iterate(4, n -> n <= 1000, n -> n + 1 + n / 8)
            .mapToDouble(n -> fixed(n, readings, truth))
            .min()
            .orElseThrow();
    System.out.printf(
        "## robot, every %d, %d sensors of %s: %.4f, best fixed %.4f%n",
        stride, sensors, noise, auto, best);
    assertTrue(auto <= 1.15 * best, auto + " against " + best);
  }

  private interface Estimates {
    double at(int axis, int step);
  }

  private static double fixed(int horizon, List<List<double[]>> readings, double[][] truth) {
    double[][] estimates = new double[2][readings.size()];
    for (int axis = 0; axis < 2; axis++) {
      UfirFilter filter = UfirFilter.builder(Model.polynomial(1, 1)).horizons(horizon).build();
      for (int step = 0; step < readings.size(); step++) {
        filter.advance();
        for (double[] reading : readings.get(step)) {
          filter.add(0, reading[axis]);
        }
        filter.update();
        estimates[axis][step] = filter.state(0);
      }
    }
    return rms(truth, (axis, step) -> estimates[axis][step]);
  }

  private static double rms(double[][] truth, Estimates estimates) {
    double[] squares =
        IntStream.range(100, truth[0].length)
            .mapToDouble(
                step ->
                    Math.pow(estimates.at(0, step) - truth[0][step], 2)
                        + Math.pow(estimates.at(1, step) - truth[1][step], 2))
            .toArray();
    return Math.sqrt(Arrays.stream(squares).average().orElseThrow());
  }
}
