package starling.trials;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.node.StepResult;
import starling.testkit.Sweep;

/** Judges every ok row of every node while sensors are broken and the network is in trouble too. */
class FaultsTogetherTest {
  @Test
  void theDefaultIsNeverWronglyOk() {
    check("ufir", Sweep.size(15, 60, "schedules of faults together"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"micro-ufir", "micro-kf", "dkf", "kalman", "smf"})
  void norAreOthersThatJudgeReadings(String estimator) {
    check(estimator, Sweep.size(3, 8, "schedules of faults for " + estimator));
  }

  /** The broken sensor reads first, and the frames of that step are late. */
  @ParameterizedTest
  @CsvSource({"0, false", "700, false", "1000, false", "1500, false", "700, true", "1000, true"})
  void aBrokenSensorThatStartsFirstGivesNoWrongOk(int delayMillis, boolean greeted) {
    double none = Double.NaN;
    double[][] all = {
      {none, none, none},
      {none, none, 45},
      {20.01, 19.99, 45.01},
      {20, 20.01, 45},
      {20.02, 20, 45.02}
    };
    Fleet fleet = new Fleet(Arrays.copyOfRange(all, greeted ? 0 : 1, all.length), List.of());
    if (greeted) {
      fleet.step();
    }
    fleet.nodes.setMedium((from, to, nowNanos, frame, length) -> delayMillis * 1_000_000L);
    fleet.step();
    fleet.nodes.setMedium((from, to, nowNanos, frame, length) -> 0);
    for (int step = 2; step < all.length; step++) {
      fleet.step();
      StepResult result = fleet.result(0);
      if (fleet.isOk(0)) {
        assertEquals(20, result.values[0], 0.1 + 3 * result.deviations[0], "step " + step);
      }
    }
    assertEquals(20, fleet.result(0).values[0], 0.1);
  }

  /**
   * In these a node boots with its sensor stuck or at an error value, and under loss hears little
   * of a healthy one. It must not take the broken sensor's stillness for the noise of them all.
   */
  @ParameterizedTest
  @ValueSource(longs = {517, 731, 1612, 1961})
  void aNodeThatBootsWithAStillSensorIsNotSureOfIt(long seed) {
    FaultSchedule schedule = new FaultSchedule(seed, "ufir");
    assertEquals("", schedule.run().firstWrong(), schedule.toString());
  }

  private static void check(String estimator, int schedules) {
    long judged = 0;
    for (int seed = 0; seed < schedules; seed++) {
      FaultSchedule schedule = new FaultSchedule(seed, estimator);
      FaultSchedule.Result result = schedule.run();
      assertEquals("", result.firstWrong(), schedule.toString());
      judged += result.judged();
    }
    assertTrue(judged > 500L * schedules, "ok rows: " + judged);
  }
}
