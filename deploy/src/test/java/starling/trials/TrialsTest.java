package starling.trials;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import starling.trials.FaultTrials.Case;

/** The default estimator with no settings, on one seed. `deploy/benchmark trials` runs more. */
class TrialsTest {
  private static final long SEED = 1;

  static Stream<Named<Case>> faults() {
    return FaultTrials.faults(SEED).stream().map(trial -> Named.of(trial.name(), trial));
  }

  static Stream<Named<Case>> traps() {
    return FaultTrials.traps(SEED).stream().map(trial -> Named.of(trial.name(), trial));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void oneBrokenSensorLeavesTheEstimateBetterThanAHealthyOne(Case trial) {
    FaultTrials.Score score = FaultTrials.score(trial);
    assertTrue(score.holdsFault(), score.toString());
    assertEquals(0, score.wrongOks());
  }

  @ParameterizedTest
  @MethodSource("traps")
  void theVoteIsNotMisled(Case trial) {
    FaultTrials.Score score = FaultTrials.score(trial);
    assertTrue(score.holdsTrap(trial), score.toString());
  }

  @Test
  void isAboutAsGoodAsAKalmanFilterTunedInHindsightAndSaysHowGood() {
    List<Accuracy.Score> scores =
        Signals.of(SEED, new double[0][]).stream().map(Accuracy::score).toList();
    double mean = Accuracy.geometricMean(scores, Accuracy.Score::ours);
    assertTrue(mean <= 1.15, mean + " from " + scores);
    for (Accuracy.Score score : scores) {
      assertTrue(score.covered() >= 0.85 && score.withNumber() >= 0.99, score.toString());
    }
  }
}
