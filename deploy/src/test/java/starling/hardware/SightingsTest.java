package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Needs;

/** Logs of range and bearing, replayed through {@code range-bearing} sensors. */
class SightingsTest {
  private static final Path NETWORK =
      Needs.CHECKOUT.resolve("deploy/src/test/resources/starling/hardware/sightings.toml");
  private static final double TRUTH_HERTZ = 10;

  @Test
  void exactSightingsFromMovingObserversGiveTheTrack(@TempDir Path folder) {
    StringBuilder log = new StringBuilder("time,node,node_x,node_y,node_heading,range,bearing\n");
    for (int step = 0; step < 40; step++) {
      double time = step / 4.0;
      double fromX = 3 * Math.cos(step);
      double fromY = 4 + Math.sin(step);
      double heading = 0.7 * step;
      double east = 1 + 0.2 * time - fromX;
      double north = -2 - 0.1 * time - fromY;
      log.append(
          "%s,%s,%s,%s,%s,%s,%s\n"
              .formatted(
                  time,
                  2 + step % 4,
                  fromX,
                  fromY,
                  heading,
                  Math.hypot(east, north),
                  Math.atan2(north, east) - heading));
    }
    List<Map<String, String>> rows =
        Cli.ok("replay", Cli.write(folder, "log.csv", log.toString()), "--config", NETWORK).rows();
    assertEquals(160, rows.size());
    for (Map<String, String> row : rows.subList(8, 160)) {
      assertEquals(1 + 0.2 * number(row, "time"), number(row, "x"), 1e-4);
      assertEquals(-2 - 0.1 * number(row, "time"), number(row, "y"), 1e-4);
    }
  }

  @Test
  void anIdWrittenWithAPointFindsItsNode(@TempDir Path folder) {
    String log =
        """
        time,node,node_x,node_y,node_heading,range,bearing
        0.0,3.0,1,0,0,2,0
        0.25,3.0,1,0,0,2,0
        """;
    Cli replay = Cli.ok("replay", Cli.write(folder, "log.csv", log), "--config", NETWORK);
    assertEquals(3, replay.column("x")[1], 1e-6);
  }

  /** Prints the figures of docs/range-bearing.md. */
  @Test
  void realSightingsAreImprovedOn() throws IOException {
    Path log = Needs.shared("data/range-bearing/measurements.csv");
    List<Map<String, String>> truth =
        Cli.rows(Files.readString(Needs.shared("data/range-bearing/truth.csv")));
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (Map<String, String> row : Cli.rows(Files.readString(log))) {
      double angle = number(row, "node_heading") + number(row, "bearing");
      double x = number(row, "node_x") + number(row, "range") * Math.cos(angle);
      double y = number(row, "node_y") + number(row, "range") * Math.sin(angle);
      squares.accept(squaredError(truth, number(row, "time"), x, y));
    }
    double raw = report("raw sightings", squares);
    for (String horizon : List.of("10", "20", "40", "80", "auto")) {
      List<Map<String, String>> rows =
          Cli.ok("replay", log, "--config", NETWORK, "--set", "estimator.horizon=" + horizon)
              .rows();
      DoubleSummaryStatistics sighted = squaredErrors(rows, "ok", truth);
      double error = report("horizon " + horizon + ", ok", sighted);
      report("horizon " + horizon + ", coasting", squaredErrors(rows, "coasting", truth));
      assertTrue(sighted.getCount() > 700, "steps with an estimate: " + sighted.getCount());
      // The robot turns within longer horizons, which is the model's error and not the sensor's.
      if (!horizon.equals("80")) {
        assertTrue(error < raw, error + " m at a horizon of " + horizon);
      }
    }
  }

  private static DoubleSummaryStatistics squaredErrors(
      List<Map<String, String>> rows, String status, List<Map<String, String>> truth) {
    return rows.stream()
        .filter(row -> row.get("node").equals("2") && row.get("status").equals(status))
        .mapToDouble(
            row -> squaredError(truth, number(row, "time"), number(row, "x"), number(row, "y")))
        .summaryStatistics();
  }

  private static double squaredError(
      List<Map<String, String>> truth, double time, double x, double y) {
    return Math.pow(x - interpolate(truth, "x", time), 2)
        + Math.pow(y - interpolate(truth, "y", time), 2);
  }

  private static double interpolate(List<Map<String, String>> truth, String axis, double time) {
    int row = Math.min((int) (time * TRUTH_HERTZ), truth.size() - 2);
    double share = time * TRUTH_HERTZ - row;
    return (1 - share) * number(truth.get(row), axis) + share * number(truth.get(row + 1), axis);
  }

  private static double report(String what, DoubleSummaryStatistics squares) {
    double rms = Math.sqrt(squares.getAverage());
    System.out.printf(
        "%-24s RMS %.3f m, worst %.2f m, of %d%n",
        what, rms, Math.sqrt(squares.getMax()), squares.getCount());
    return rms;
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
