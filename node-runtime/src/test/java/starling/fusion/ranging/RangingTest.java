package starling.fusion.ranging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.filter.Status;
import starling.fusion.Reading;
import starling.input.BadInputException;
import starling.sensor.Viewpoint;

/** Starts, mixed sensors, late readings and faults, each with a tenth of the readings lost. */
class RangingTest {
  private final SplittableRandom random = new SplittableRandom(Long.getLong("ranging.seed", 1));
  private double rangeSd = 0.1;
  private double bearingSd = Math.toRadians(2);

  /** What a fault adds to a node's range. */
  private interface Fault {
    double metres(int step, int node);
  }

  private void read(Site site, int node, int age, double[] truth, double fault) {
    Viewpoint from = site.network.node(node).sensors().get(0).spec().viewpoint();
    double east = truth[0] - from.x();
    double north = truth[1] - from.y();
    double range =
        Math.hypot(Math.hypot(east, north), from.height())
            + fault
            + rangeSd * random.nextGaussian();
    double bearing = Math.atan2(north, east) + bearingSd * random.nextGaussian();
    if (random.nextDouble() < 0.1) {
      return;
    }
    if (from.isPartial()) {
      site.give(node, age, from.kind() == Viewpoint.Kind.RANGE ? range : Math.toDegrees(bearing));
      return;
    }
    Reading reading = site.reading(node, age);
    double cos = Math.cos(bearing);
    double sin = Math.sin(bearing);
    double along = rangeSd * rangeSd;
    double across = range * range * bearingSd * bearingSd;
    reading.values[0] = from.x() + range * cos;
    reading.values[1] = from.y() + range * sin;
    reading.covariance[0] = along * cos * cos + across * sin * sin;
    reading.covariance[1] = (along - across) * cos * sin;
    reading.covariance[2] = reading.covariance[1];
    reading.covariance[3] = along * sin * sin + across * cos * cos;
  }

  /** Scores every step from the first. {@code batch} gives the steps in each of a node's frames. */
  private Score follow(Site site, Fault fault, IntBinaryOperator batch) {
    double[][] path = Walk.of(random);
    Score score = new Score();
    for (int step = 0; step < path.length; step++) {
      for (int node = 0; node < site.network.nodes().size(); node++) {
        for (int age = Math.min(step + 1, batch.applyAsInt(step, node)) - 1; age >= 0; age--) {
          read(site, node, age, path[step - age], fault.metres(step - age, node));
        }
      }
      site.step();
      score.add(site, path[step]);
    }
    System.out.println(score);
    return score;
  }

  private Score follow(Site site, Fault fault) {
    return follow(site, fault, (step, node) -> 1);
  }

  private static void assertSound(Score score, double most, double okShare) {
    assertTrue(
        score.rms() < most
            && score.coverage() > 0.9
            && score.okShare() > okShare
            && score.wrongOk <= 3,
        score.toString());
  }

  @Test
  void aTrackStartsOnlyOnTheRightSide() {
    double[][] nearlyInLine = {{0, 0}, {3, 0.3}, {7, -0.3}, {10, 0}};
    for (double[][] places :
        List.of(Site.SQUARE, new double[][] {{0, 0}, {10, 0}, {0, 10}}, nearlyInLine)) {
      for (int start = 0; start < 30; start++) {
        Site site = new Site(places, "range");
        double[] truth = {random.nextDouble(1, 9), random.nextDouble(2, 9)};
        for (int step = 0; site.estimate.status != Status.OK; step++) {
          assertTrue(step < 40, "no start");
          for (int node = 0; node < places.length; node++) {
            read(site, node, 0, truth, 0);
          }
          site.step();
        }
        assertEquals(0, site.distance(truth), 1);
      }
    }
  }

  @Test
  void nodesInOneLineDrawAWarningAndNeverGiveANumber() {
    Site site = new Site(new double[][] {{0, 0}, {3, 0}, {7, 0}, {10, 0}}, "range");
    assertTrue(site.notes.toString().contains("in one line"), site.notes.toString());
    assertEquals(0, follow(site, (step, node) -> 0).numbers);
    assertEquals(List.of(), new Site(Site.SQUARE, "range").notes);
    assertTrue(
        new Site(new double[][] {{0, 0}, {3, 0}}, "range")
            .notes
            .toString()
            .contains("three places"));
  }

  @ParameterizedTest
  @CsvSource({
    "range range bearing bearing, 0.1",
    "range range-bearing range bearing, 0.09",
    "bearing bearing bearing range-bearing, 0.14"
  })
  void rangesBearingsAndSightingsMix(String drivers, double most) {
    assertSound(follow(new Site(Site.SQUARE, drivers), (step, node) -> 0), 1.2 * most, 0.95);
  }

  @Test
  void theFewestSensorsThatDetermineAPositionServe() {
    assertSound(
        follow(new Site(new double[][] {{0, 0}, {0, 0}}, "range bearing"), (step, node) -> 0),
        0.2,
        0.9);
    assertSound(
        follow(new Site(new double[][] {{0, -2}, {10, -2}}, "bearing"), (step, node) -> 0),
        0.35,
        0.9);
  }

  @Test
  void theBetterKindOfSensorCountsForMoreThoughNoNoiseIsStated() {
    rangeSd = 1;
    bearingSd = Math.toRadians(0.2);
    double[][] places = {{0, 0}, {10, 0}, {10, 10}, {0, 10}, {5, -1}, {5, 11}};
    Score score =
        follow(new Site(places, "bearing bearing bearing range range range"), (step, node) -> 0);
    assertSound(score, 0.15, 0.95);
  }

  @Test
  void heightsAreAllowedFor() {
    double[][] ceiling = {{0, 0, 3}, {10, 0, 3}, {10, 10, 4}, {0, 10, 2}};
    Site site = new Site(ceiling, "range", "node.sensor.target_height=0.5");
    assertEquals(3.5, site.network.node(2).sensors().get(0).spec().viewpoint().height());
    assertSound(follow(site, (step, node) -> 0), 0.1, 0.95);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void neighboursReadingsMayComeFiveStepsAtATime(boolean staggered) {
    IntBinaryOperator batch =
        (step, node) -> node == 0 ? 1 : (step + (staggered ? node : 0)) % 5 == 0 ? 5 : 0;
    assertSound(follow(new Site(Site.SQUARE, "range"), (step, node) -> 0, batch), 0.16, 0.85);
    assertSound(follow(kalman(), (step, node) -> 0, batch), 0.14, 0.85);
  }

  private static Site kalman() {
    return new Site(
        Site.SQUARE,
        "range",
        "estimator.type=kalman",
        "model.process_noise=0.2",
        "node.sensor.range.noise=0.1");
  }

  @Test
  void theKalmanFilterIsTheTextbooksExtendedOne() {
    Site site =
        new Site(
            Site.SQUARE,
            "bearing",
            "estimator.type=kalman",
            "model.process_noise=0.2",
            "node.sensor.bearing.noise=0.1",
            "estimator.gate=false");
    double[][] path = Walk.of(random);
    TextbookEkf ekf = new TextbookEkf(path[0], 0.2, Double.POSITIVE_INFINITY, 0);
    for (int step = 0; step < 400; step++) {
      double[] from = Site.SQUARE[step % 4];
      double bearing =
          Math.atan2(path[step][1] - from[1], path[step][0] - from[0])
              + 0.002 * random.nextGaussian();
      ekf.predict();
      ekf.bearing(from, bearing, Math.toRadians(0.1));
      site.give(step % 4, 0, Math.toDegrees(bearing));
      site.step();
    }
    assertEquals(0, site.distance(ekf.state), 1e-6);
  }

  @Test
  void aFaultIsGatedOrElseCoveredByTheDeviation() {
    assertSound(
        follow(new Site(Site.SQUARE, "range"), (step, node) -> node == 1 && step > 100 ? 2 : 0),
        0.11,
        0.9);
    assertSound(
        follow(
            new Site(Site.SQUARE, "range"),
            (step, node) -> step % 97 == 0 && node == 2 ? 65_000 : 0),
        0.11,
        0.95);
    assertSound(follow(new Site(Site.SQUARE, "range"), (step, node) -> node == 1 ? 1 : 0), 0.8, 0);
    assertSound(
        follow(new Site(Site.SQUARE, "range"), (step, node) -> node == 1 ? step / 1000.0 : 0),
        0.5,
        0);
    assertSound(follow(new Site(Site.SQUARE, "range"), (step, node) -> 0.8), 0.25, 0.95);
  }

  @ParameterizedTest
  @ValueSource(strings = {"range", "bearing"})
  void aStuckSensorIsLeftOutButACoarseOneIsNot(String driver) {
    for (boolean sticks : new boolean[] {true, false}) {
      Site site = new Site(Site.SQUARE, driver);
      double[][] path = Walk.of(random);
      Score score = new Score();
      boolean ranges = driver.equals("range");
      double[] values = new double[4];
      for (int step = 0; step < path.length; step++) {
        for (int node = 0; node < 4; node++) {
          double east = path[step][0] - Site.SQUARE[node][0];
          double north = path[step][1] - Site.SQUARE[node][1];
          double exact = ranges ? Math.hypot(east, north) : Math.toDegrees(Math.atan2(north, east));
          double unit = ranges ? 0.1 : 2;
          if (!sticks || node > 0 || step < 200) {
            values[node] =
                sticks ? exact + unit * random.nextGaussian() : unit * Math.rint(exact / unit);
          }
          site.give(node, 0, random.nextDouble() < 0.1 ? Double.NaN : values[node]);
        }
        site.step();
        score.add(site, path[step]);
      }
      assertSound(score, ranges ? 0.12 : 0.26, 0.9);
    }
  }

  @Test
  void aTargetThatJumpsIsNotOkUntilItIsFoundAgain() {
    for (int period : new int[] {1, 4}) {
      Site site = new Site(Site.SQUARE, "range");
      Score score = new Score();
      for (int step = 0; step < 1000; step++) {
        double[] truth = step / 100 % 2 == 0 ? new double[] {2, 3} : new double[] {8, 6};
        for (int node = step % period; node < 4; node += period) {
          read(site, node, 0, truth, 0);
        }
        site.step();
        score.add(site, truth);
        assertTrue(site.estimate.status != Status.OK || site.distance(truth) < 1, "step " + step);
      }
      assertTrue(score.okShare() > 0.65, score.toString());
    }
  }

  @Test
  void whatCannotUseRangesIsRefused() {
    assertRefused("cannot use range or bearing", "estimator.type=dufir");
    assertRefused("inside the braces", "estimator.type=kalman", "model.process_noise=1");
    assertRefused("x and y alone", "model.axes=[x,y,z]");
    assertRefused("go inside range", "node.sensor.offset=0.1");
  }

  private static void assertRefused(String words, String... settings) {
    String message =
        assertThrows(BadInputException.class, () -> new Site(Site.SQUARE, "range", settings))
            .getMessage();
    assertTrue(message.contains(words), message);
  }
}
