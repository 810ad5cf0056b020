package starling.fusion.ranging;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import starling.filter.Status;
import starling.testkit.Needs;

/**
 * The default, with no settings, against an extended Kalman filter whose process noise and gate are
 * the best in hindsight on the same readings. It prints the figures of docs/ranging.md;
 * -Dranging.runs and -Dranging.seed change the sample.
 */
class RangingScenariosTest {
  private static final int RUNS = Integer.getInteger("ranging.runs", 3);
  private static final long SEED = Long.getLong("ranging.seed", 1);
  private static final double RANGE_SD = 0.1;
  private static final double BEARING_SD = Math.toRadians(2);
  private static final int FIRST_SCORED = 20;

  /** Each has the errors of a reference model of the method, and of its tuned rival. */
  enum Scenario {
    ALL_FOUR(0.070, 0.068),
    IN_TURN(0.128, 0.123),
    LONG_RANGES(0.075, 0.071),
    ONE_BLOCKED(0.075, 0.072),
    COMMON_OFFSET(0.078, 0.068),
    OUTSIDE(0.186, 0.147),
    SHORT_SILENCES(0.080, 0.070),
    LONG_SILENCES(0.070, 0.074),
    TWO_NODES(0.072, 0.069),
    ONE_NODE(0.070, 0.069),
    JUMPS(0.071, 0.069),
    ROBOT(0.033, 0.031),
    BEARINGS(0.148, 0.141),
    BEARINGS_IN_TURN(0.262, 0.253);

    final double reference;
    final double referenceRival;

    Scenario(double reference, double referenceRival) {
      this.reference = reference;
      this.referenceRival = referenceRival;
    }

    boolean bearings() {
      return this == BEARINGS || this == BEARINGS_IN_TURN;
    }

    double[][] places() {
      return switch (this) {
        case OUTSIDE -> new double[][] {{-3, 0}, {0, 0}, {0, 3}, {-3, 3}};
        case TWO_NODES -> new double[][] {{5, 0}, {10, 5}, {5, 10}, {0, 5}};
        default -> Site.SQUARE;
      };
    }

    boolean outage(int step) {
      return switch (this) {
        case SHORT_SILENCES -> step % 100 >= 80;
        case LONG_SILENCES, TWO_NODES -> step % 300 >= 200;
        case ONE_NODE -> step % 300 >= 250;
        default -> false;
      };
    }

    boolean reads(int step, int node) {
      boolean remains = this == TWO_NODES ? node % 2 == 0 : this == ONE_NODE && node == 0;
      return (this == IN_TURN || this == BEARINGS_IN_TURN)
          ? step % 4 == node
          : !outage(step) || remains;
    }

    /** Outages are left out, as is the first second after a long one or a jump. */
    boolean scores(int step) {
      boolean recovers =
          this == LONG_SILENCES || this == TWO_NODES || this == ONE_NODE || this == JUMPS;
      return step >= FIRST_SCORED && !outage(step) && !(recovers && step % 300 < 10);
    }
  }

  private record Run(double[][] path, double[][] readings) {}

  @ParameterizedTest
  @EnumSource
  void staysNearATunedFilterAndSaysHowNear(Scenario scenario) throws IOException {
    List<Run> runs = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      runs.add(run(scenario, new SplittableRandom(1000 * SEED + run)));
    }
    Score score = new Score();
    Score inOutages = new Score();
    for (Run run : runs) {
      Site site = new Site(scenario.places(), scenario.bearings() ? "bearing" : "range");
      for (int step = 0; step < run.path.length; step++) {
        for (int node = 0; node < 4; node++) {
          double value = run.readings[step][node];
          site.give(node, 0, scenario.bearings() ? Math.toDegrees(value) : value);
        }
        site.step();
        if (scenario.scores(step) || scenario.outage(step)) {
          (scenario.outage(step) ? inOutages : score).add(site, run.path[step]);
        }
        assertTrue(
            site.estimate.status != Status.OK
                || !(scenario.outage(step) && scenario.outage(step - 4)),
            "step " + step);
      }
    }
    double rival = bestRival(scenario, runs);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.3f | %.0f %% | %.0f %% | %.3f | %.3f | in outages %.2f, %.0f %%%n",
        scenario,
        score.rms(),
        100 * score.coverage(),
        100 * score.okShare(),
        rival,
        scenario.reference,
        inOutages.rms(),
        100 * inOutages.coverage());
    assertTrue(score.numbers >= 0.995 * score.steps, "steps with a number");
    assertTrue(score.rms() <= 1.15 * scenario.reference, "error " + score.rms());
    assertTrue(
        score.rms() / rival <= 1.15 * scenario.reference / scenario.referenceRival,
        "ratio " + score.rms() / rival);
    assertTrue(
        score.coverage() >= 0.9 && (inOutages.steps == 0 || inOutages.coverage() >= 0.9),
        "coverage");
  }

  private static Run run(Scenario scenario, SplittableRandom random) throws IOException {
    double[][] path = scenario == Scenario.ROBOT ? robot() : Walk.of(random);
    double[][] readings = new double[path.length][4];
    for (int step = 0; step < path.length; step++) {
      if (scenario == Scenario.JUMPS && step / 300 % 2 == 1) {
        path[step] = new double[] {10 - path[step][0], 10 - path[step][1]};
      }
      for (int node = 0; node < 4; node++) {
        double east = path[step][0] - scenario.places()[node][0];
        double north = path[step][1] - scenario.places()[node][1];
        double extra =
            switch (scenario) {
              case LONG_RANGES -> random.nextDouble() < 0.05 ? random.nextDouble(0.5, 3) : 0;
              case ONE_BLOCKED -> node == 0 && step % 100 >= 70 ? 1 : 0;
              case COMMON_OFFSET -> 0.2;
              default -> 0;
            };
        double value =
            scenario.bearings()
                ? Math.atan2(north, east) + BEARING_SD * random.nextGaussian()
                : Math.hypot(east, north) + extra + RANGE_SD * random.nextGaussian();
        readings[step][node] =
            random.nextDouble() >= 0.1 && scenario.reads(step, node) ? value : Double.NaN;
      }
    }
    return new Run(path, readings);
  }

  /** Every tenth row of a real robot's track, centred in the square. */
  private static double[][] robot() throws IOException {
    List<String> lines = Files.readAllLines(Needs.shared("data/robot-trajectory/trajectory.csv"));
    List<String> header = List.of(lines.get(0).split(",", -1));
    double[][] path = new double[(lines.size() - 1) / 10][2];
    for (int axis = 0; axis < 2; axis++) {
      double sum = 0;
      for (int step = 0; step < path.length; step++) {
        path[step][axis] =
            Double.parseDouble(
                lines.get(1 + 10 * step).split(",", -1)[header.indexOf(axis == 0 ? "x" : "y")]);
        sum += path[step][axis];
      }
      for (double[] point : path) {
        point[axis] += 5 - sum / path.length;
      }
    }
    return path;
  }

  private static double bestRival(Scenario scenario, List<Run> runs) {
    double best = Double.POSITIVE_INFINITY;
    for (int quarter = -16; quarter <= 2; quarter++) {
      for (double gate : new double[] {3, 5, Double.POSITIVE_INFINITY}) {
        best = Math.min(best, rival(scenario, runs, Math.pow(10, quarter / 4.0), gate));
      }
    }
    return best;
  }

  private static double rival(Scenario scenario, List<Run> runs, double density, double gate) {
    double[][] places = scenario.places();
    double squares = 0;
    int count = 0;
    for (Run run : runs) {
      TextbookEkf ekf =
          new TextbookEkf(run.path[0], density, gate, scenario == Scenario.COMMON_OFFSET ? 0.3 : 0);
      for (int step = 0; step < run.path.length; step++) {
        ekf.predict();
        for (int node = 0; node < 4; node++) {
          double value = run.readings[step][node];
          if (!Double.isNaN(value) && scenario.bearings()) {
            ekf.bearing(places[node], value, BEARING_SD);
          } else if (!Double.isNaN(value)) {
            ekf.range(places[node], value, RANGE_SD);
          }
        }
        if (scenario.scores(step)) {
          double east = ekf.state[0] - run.path[step][0];
          double north = ekf.state[1] - run.path[step][1];
          squares += east * east + north * north;
          count++;
        }
      }
    }
    return Math.sqrt(squares / count);
  }
}
