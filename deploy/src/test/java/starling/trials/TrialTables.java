package starling.trials;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;

/** Prints the tables of faults and of accuracy in docs/results.md. */
public final class TrialTables {
  private static final int SEEDS = 10;
  private static final int SCHEDULES = 4000;
  private static final int SCHEDULES_OF_OTHERS = 100;

  private TrialTables() {}

  /** Runs them all. The robot's track is left out if it is not there. */
  public static void print(Path track) throws IOException {
    System.out.println("| Trial | Cases | Hold | Wrong `ok` rows |\n|---|---|---|---|");
    printCases("Faults", true);
    printCases("Traps", false);
    System.out.println(
        "\n| Estimator | Schedules | With a wrong `ok` | Wrong rows | Of |\n|---|---|---|---|---|");
    printSchedules("ufir", SCHEDULES);
    for (String other : List.of("micro-kf", "dkf", "kalman", "smf", "dcstf", "hcmci", "ssf")) {
      printSchedules(other, SCHEDULES_OF_OTHERS);
    }
    System.out.println();
    Accuracy.print(track);
  }

  private static void printCases(String name, boolean faults) {
    int cases = 0;
    int held = 0;
    int wrong = 0;
    for (long seed = 1; seed <= SEEDS; seed++) {
      for (FaultTrials.Case trial : faults ? FaultTrials.faults(seed) : FaultTrials.traps(seed)) {
        FaultTrials.Score score = FaultTrials.score(trial);
        cases++;
        held += (faults ? score.holdsFault() : score.holdsTrap(trial)) ? 1 : 0;
        wrong += score.wrongOks();
      }
    }
    System.out.printf("| %s | %d | %d | %d |%n", name, cases, held, wrong);
  }

  private static void printSchedules(String estimator, int count) {
    List<FaultSchedule.Result> results =
        LongStream.range(0, count)
            .mapToObj(seed -> new FaultSchedule(seed, estimator).run())
            .toList();
    System.out.printf(
        "| `%s` | %d | %d | %d | %d |%n",
        estimator,
        count,
        results.stream().filter(result -> result.wrong() > 0).count(),
        results.stream().mapToInt(FaultSchedule.Result::wrong).sum(),
        results.stream().mapToInt(FaultSchedule.Result::judged).sum());
  }
}
