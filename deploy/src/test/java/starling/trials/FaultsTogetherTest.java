package starling.trials;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Judges every ok row of every node while sensors are broken and the network is in trouble too. */
class FaultsTogetherTest {
  @Test
  void theDefaultIsNeverWronglyOk() {
    check("ufir", 60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"micro-ufir", "micro-kf", "dkf", "kalman", "smf"})
  void norAreOthersThatJudgeReadings(String estimator) {
    check(estimator, 8);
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
