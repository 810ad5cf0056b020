package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Matrices;

/**
 * Fits of the whole model over horizons that the user has chosen, blended by their recent squared
 * prediction errors. With one horizon it is the plain UFIR filter, and those errors only scale its
 * covariance.
 */
final class HorizonBank extends Bank {
  /**
   * The cap on the cost that a horizon is charged for making no prediction, in mean squared errors.
   */
  private static final double MOST_FORFEIT = 36;

  /** A horizon whose cost is lower by this many mean squared errors gets 20 times the weight. */
  private static final double DECISIVE_LEAD = 12;

  /** A horizon whose log weight is below this changes no digit of the blend, and is skipped. */
  private static final double LEAST_EXPONENT = -60;

  private final double retention;
  private final Member[] members;
  private final double[] total;
  private final double[] scratch;

  private int scored;
  private double seen;
  private double usualError;
  private boolean discredited;
  private double meanHorizon;

  /** One horizon. Between advance and update its state is its prediction. */
  private static final class Member {
    final int horizon;
    final double[] state;
    final double[] gain;
    boolean valid;
    double error;
    double cost;
    double weight;

    Member(int horizon, int n) {
      this.horizon = horizon;
      state = new double[n];
      gain = new double[n * n];
    }
  }

  HorizonBank(int states, int[] horizons, int memorySteps, double[] map, double[] powers) {
    super(states, new Windows(states, horizons, map, powers));
    retention = 1 - 1.0 / memorySteps;
    members = new Member[horizons.length];
    Arrays.setAll(members, i -> new Member(horizons[i], states));
    total = new double[n * n + n];
    scratch = new double[n];
  }

  @Override
  void advance(double[] transition, double[] drive, double[] map) {
    windows.advance(map);
    scored = 0;
    for (Member member : members) {
      member.error = 0;
      if (member.valid) {
        kernels.transform(transition, member.state, drive);
      }
    }
  }

  @Override
  void scorePresent(int age, double[] h, double y, double weight) {
    for (Member member : members) {
      if (member.valid) {
        double residual = y - kernels.dot(h, member.state);
        member.error += weight * residual * residual;
      }
    }
    scored++;
  }

  @Override
  boolean update() {
    double least = settleScores();
    double best = Double.POSITIVE_INFINITY;
    for (int m = 0; m < members.length; m++) {
      Member member = members[m];
      windows.total(m, total);
      member.valid = kernels.fit(total, member.state, member.gain);
      if (member.valid) {
        best = Math.min(best, member.cost);
      }
    }
    if (best == Double.POSITIVE_INFINITY) {
      return false;
    }
    discredited = least > 0 && best - least > DECISIVE_LEAD * least / seen;
    blend(best, best > 0 ? Math.max(best / seen, Double.MIN_NORMAL) : 1);
    return true;
  }

  /** Adds the step's errors to the costs, and returns the least cost. */
  private double settleScores() {
    double worst = -1;
    for (Member member : members) {
      if (member.valid) {
        worst = Math.max(worst, member.error);
      }
    }
    if (scored == 0 || !(worst >= 0 && worst < 1e300)) {
      return usualError * seen;
    }
    // A horizon with no prediction is charged the worst error of the others, up to a cap. After a
    // gap the long horizons can be far off while the short ones are empty, and the full charge
    // would bar the short ones just when they are needed.
    double forfeit = usualError > 0 ? Math.min(worst, MOST_FORFEIT * scored * usualError) : worst;
    double least = Double.POSITIVE_INFINITY;
    for (Member member : members) {
      member.cost = retention * member.cost + (member.valid ? member.error : forfeit);
      least = Math.min(least, member.cost);
    }
    seen = retention * seen + scored;
    usualError = least / seen;
    return least;
  }

  private void blend(double best, double scale) {
    if (members.length == 1) {
      System.arraycopy(members[0].state, 0, state, 0, n);
      for (int i = 0; i < covariance.length; i++) {
        covariance[i] = scale * members[0].gain[i];
      }
      meanHorizon = members[0].horizon;
      return;
    }
    double sum = 0;
    for (Member member : members) {
      double exponent = (best - member.cost) / (4 * scale);
      member.weight = member.valid && exponent > LEAST_EXPONENT ? StrictMath.exp(exponent) : 0;
      sum += member.weight;
    }
    Arrays.fill(state, 0);
    Arrays.fill(covariance, 0);
    meanHorizon = 0;
    for (Member member : members) {
      if (member.weight > 0) {
        member.weight /= sum;
        Matrices.addScaled(state, member.weight, member.state, n);
        meanHorizon += member.weight * member.horizon;
      }
    }
    for (Member member : members) {
      if (member.weight > 0) {
        for (int i = 0; i < n; i++) {
          scratch[i] = member.state[i] - state[i];
        }
        Matrices.addScaled(covariance, member.weight * scale, member.gain, n * n);
        Matrices.addOuter(covariance, member.weight, scratch, n);
      }
    }
  }

  @Override
  boolean discredited() {
    return discredited;
  }

  @Override
  double meanHorizon() {
    return meanHorizon;
  }

  @Override
  double[] gain() {
    return members[members.length - 1].gain;
  }

  /**
   * A window with only a few readings left in it extrapolates wildly, so it is used for at most
   * half its horizon.
   */
  @Override
  int silentStepsCovered() {
    return members.length == 1 ? members[0].horizon / 2 : 0;
  }

  @Override
  void clear() {
    windows.clear();
    seen = 0;
    usualError = 0;
    scored = 0;
    for (Member member : members) {
      member.valid = false;
      member.cost = 0;
    }
  }
}
