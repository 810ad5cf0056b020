package starling.tune;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;
import picocli.CommandLine;
import starling.input.BadInputException;
import starling.replay.log.LogOptions;
import starling.replay.log.ReadingLog;

/** Logs are made with known noise, and tuning has to find it again. */
class TunerTest {
  private static final int STEPS = 4000;
  private static final double PERIOD = 0.5;
  private static final double DENSITY = 1e-4;

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final StringBuilder text = new StringBuilder("time,node,v,w,true_v\n");

  /** A level whose rate is driven by white noise, integrated in steps far finer than the period. */
  private double[] truth() {
    double[] levels = new double[STEPS];
    double dt = PERIOD / 20;
    double level = 5_000_000;
    double rate = 0;
    for (int i = 0; i < 20 * STEPS; i++) {
      rate += Math.sqrt(DENSITY * dt) * random.nextGaussian();
      level += rate * dt;
      levels[i / 20] = level;
    }
    return levels;
  }

  private void row(int step, String node, double v, double w, double truth) {
    text.append(step * PERIOD + "," + node + "," + v + "," + w + "," + truth + "\n");
  }

  private TomlParseResult tune(boolean withTruth, List<String> angles, String... columns)
      throws IOException {
    Path file = Files.writeString(folder.resolve("log.csv"), text);
    LogOptions options = CommandLine.populateCommand(new LogOptions(), file.toString());
    try (ReadingLog log = options.open(0, List.of(columns), note -> {})) {
      TomlParseResult toml = Toml.parse(Tuner.tune(log, 1, withTruth, angles, note -> {}));
      assertEquals(List.of(), toml.errors());
      return toml;
    }
  }

  private static TomlTable sensor(TomlTable toml, int node) {
    return toml.getArray("node").getTable(node).getArray("sensor").getTable(0);
  }

  private static void assertNear(double expected, Object found, double share) {
    assertEquals(expected, ((Number) found).doubleValue(), Math.abs(share * expected));
  }

  @Test
  void findsEachSensorsNoiseThroughLossSpikesAndAnOffset() throws IOException {
    double[] noise = {0.05, 0.2, 0.8};
    double[] truth = truth();
    for (int step = 0; step < STEPS; step++) {
      for (int node = 0; node < 3; node++) {
        double fault = (node == 1 ? 1.5 : 0) + (random.nextInt(300) == 0 ? 85 : 0);
        if (random.nextDouble() > 0.2) {
          row(step, "n" + node, truth[step] + fault + noise[node] * random.nextGaussian(), 0, 0);
        }
      }
    }
    TomlParseResult toml = tune(false, List.of(), "v");
    for (int node = 0; node < 3; node++) {
      // Four standard errors of a deviation found from 3200 readings.
      assertNear(noise[node], sensor(toml, node).get("noise"), 0.05);
      assertEquals(node == 1, sensor(toml, node).contains("offset"));
    }
    assertNear(-1.5, sensor(toml, 1).get("offset"), 0.03);
    assertNear(DENSITY, toml.get("model.process_noise"), 0.3);
    assertEquals("500ms", toml.getString("network.period"));
  }

  @Test
  void aStretchInWhichOneSensorIsWildIsLeftOut() throws IOException {
    double[] truth = truth();
    for (int step = 0; step < STEPS; step++) {
      for (int node = 0; node < 4; node++) {
        boolean wild = node == 2 && step > 1000 && step < 1600;
        row(
            step,
            "n" + node,
            wild ? -1 - step % 2 : truth[step] + 0.2 * random.nextGaussian(),
            0,
            0);
      }
    }
    TomlParseResult toml = tune(false, List.of(), "v");
    for (int node = 0; node < 4; node++) {
      assertNear(0.2, sensor(toml, node).get("noise"), 0.05);
      assertFalse(sensor(toml, node).contains("offset"));
    }
  }

  @Test
  void aStuckSensorIsNotTakenForAPerfectOne() throws IOException {
    double[] truth = truth();
    for (int step = 0; step < STEPS; step++) {
      row(step, "1", step > 3000 ? -1 : truth[step] + 0.2 * random.nextGaussian(), 0, 0);
      row(step, "2", -1, 0, 0);
    }
    TomlParseResult toml = tune(false, List.of(), "v");
    assertNear(0.2, sensor(toml, 0).get("noise"), 0.05);
    assertFalse(sensor(toml, 0).contains("offset") || sensor(toml, 1).contains("noise"));
  }

  @Test
  void theHorizonIsAsGoodAsTheBestFoundByBatchFits() throws IOException {
    double[] truth = truth();
    double[] readings = new double[STEPS];
    for (int step = 0; step < STEPS; step++) {
      readings[step] = truth[step] + 0.3 * random.nextGaussian();
      row(step, "1", readings[step], 0, truth[step]);
    }
    double best =
        IntStream.range(3, 100)
            .mapToDouble(n -> batchError(readings, truth, n))
            .min()
            .orElseThrow();
    for (TomlTable toml :
        List.of(tune(false, List.of(), "v"), tune(true, List.of(), "v", "true_v"))) {
      int horizon = Math.toIntExact(toml.getLong("estimator.horizon"));
      assertTrue(batchError(readings, truth, horizon) < 1.03 * best, "horizon " + horizon);
      assertNear(0.3, sensor(toml, 0).get("noise"), 0.05);
      assertNear(DENSITY, toml.get("model.process_noise"), 0.4);
    }
  }

  /** The RMS error of a straight line through the last n readings, from its closed form. */
  private static double batchError(double[] readings, double[] truth, int n) {
    double squares = 0;
    for (int step = 100; step < STEPS; step++) {
      double error = 0;
      for (int age = 0; age < n; age++) {
        error +=
            (2.0 * (2 * n - 1) - 6 * age) / (n * (n + 1)) * (readings[step - age] - truth[step]);
      }
      squares += error * error;
    }
    return Math.sqrt(squares / (STEPS - 100));
  }

  @Test
  void axesKeepTheirOwnFiguresAndHeadingsWrap() throws IOException {
    double[] truth = truth();
    for (int step = 0; step < STEPS; step++) {
      double heading = 30 * truth[step] + 2 * random.nextGaussian();
      row(step, "7", truth[step] + 0.1 * random.nextGaussian(), heading % 360, 0);
    }
    TomlParseResult toml = tune(false, List.of("w"), "v", "w");
    assertNear(0.1, sensor(toml, 0).get("noise.v"), 0.05);
    assertNear(2, sensor(toml, 0).get("noise.w"), 0.05);
    assertFalse(toml.contains("model.process_noise"));
    assertNear(900 * DENSITY * PERIOD, toml.getArray("model.Q").getArray(3).get(3), 0.3);
    assertEquals(7, toml.getArray("node").getTable(0).getLong("id"));
  }

  @Test
  void aLogThatShowsNothingIsRefused() {
    IntStream.range(0, 50).forEach(step -> row(step, "1", 20, step < 5 ? step : Double.NaN, 0));
    assertTrue(
        assertThrows(BadInputException.class, () -> tune(false, List.of(), "v"))
            .getMessage()
            .contains("never changes"));
    assertTrue(
        assertThrows(BadInputException.class, () -> tune(false, List.of(), "w"))
            .getMessage()
            .contains("in 5 steps"));
  }
}
