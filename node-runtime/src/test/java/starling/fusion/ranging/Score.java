package starling.fusion.ranging;

import starling.filter.Status;

/** Errors against the truth, over the steps that have a number. */
final class Score {
  int steps;
  int numbers;

  /** Steps that were {@code ok} and over five standard deviations off on some axis. */
  int wrongOk;

  private int ok;
  private int covered;
  private double squares;

  void add(Site site, double[] truth) {
    steps++;
    if (!site.estimate.status.hasNumber()) {
      return;
    }
    numbers++;
    double worst = 0;
    for (int axis = 0; axis < 2; axis++) {
      double error = site.error(axis, truth);
      squares += error * error;
      covered += Math.abs(error) <= 2 * site.deviation(axis) ? 1 : 0;
      worst = Math.max(worst, Math.abs(error) / site.deviation(axis));
    }
    ok += site.estimate.status == Status.OK ? 1 : 0;
    wrongOk += site.estimate.status == Status.OK && !(worst <= 5) ? 1 : 0;
  }

  double rms() {
    return Math.sqrt(squares / numbers);
  }

  /** The share of each axis's errors that are within two standard deviations. */
  double coverage() {
    return covered / (2.0 * numbers);
  }

  double okShare() {
    return (double) ok / steps;
  }

  @Override
  public String toString() {
    return "error %.3f, coverage %.3f, ok %.3f, wrong %d of %d"
        .formatted(rms(), coverage(), okShare(), wrongOk, steps);
  }
}
