package starling.fusion.kalman;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import starling.filter.kernel.Matrices;
import starling.fusion.Claim;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.fusion.Payloads;
import starling.fusion.Readings;

/**
 * A Kalman or H-infinity filter over the neighbourhood's readings, pulled towards the neighbours'
 * predictions, which are the one round's payload (Vázquez Olguín 2019, Algorithms 6 and 7):
 *
 * <pre>
 * M = (P^-1 + S - theta I)^-1;   x = xb + M (z - S xb) + epsilon M sum (xb_j - xb)
 * </pre>
 */
public final class ConsensusKalman extends BeliefEstimator {
  /** The Kalman form: theta is 0. */
  public static final EstimatorType DKF =
      new EstimatorType("dkf", List.of("epsilon"), context -> configure(context, "dkf", 0));

  /** The H-infinity form, whose gain is higher. */
  public static final EstimatorType DHINF =
      new EstimatorType(
          "dhinf",
          List.of("epsilon", "theta"),
          context -> configure(context, "dhinf", context.settings().positive("theta", 0.002)));

  private final double epsilon;
  private final double theta;
  private final Information readingSums;
  private final Information lessTheta;
  private final double[] heard;
  private final double[] pull;
  private int nodes;

  private ConsensusKalman(Dynamics dynamics, double epsilon, double theta) {
    super(dynamics);
    this.epsilon = epsilon;
    this.theta = theta;
    readingSums = new Information(n);
    lessTheta = new Information(n);
    heard = new double[n];
    pull = new double[n];
  }

  private static EstimatorSetup configure(EstimatorContext context, String name, double theta) {
    Dynamics dynamics = Dynamics.of(context, name);
    double epsilon = context.settings().number("epsilon", 0.02, 0, Double.MAX_VALUE);
    int bytes = Double.BYTES * dynamics.states();
    return new KalmanSetup(
        dynamics,
        true,
        false,
        1,
        bytes,
        "",
        false,
        at -> new ConsensusKalman(dynamics, epsilon, theta));
  }

  @Override
  protected void take(Readings readings) {
    sum(readings, readingSums);
    Arrays.fill(pull, 0);
    nodes = 1;
  }

  @Override
  public void write(int round, ByteBuffer out) {
    // A stale prediction has no covariance on the wire to say how little it is worth.
    if (belief.known() && freshness.age() <= dynamics.staleAfter()) {
      writeHead(freshness, out);
      Payloads.putVector(out, belief.state, n);
    }
  }

  @Override
  public void inspect(int round, int sender, ByteBuffer in, Claim out) {
    if (readHead(in) && Payloads.getVector(in, heard, n)) {
      claims.ofState(step, heard, PairClaims.NO_COVARIANCE, heardFreshness, out);
    }
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in) {
    if (!readHead(in) || !Payloads.getVector(in, heard, n)) {
      return false;
    }
    if (belief.known() && ruling.rejected == 0) {
      turns.shift(heard);
      for (int i = 0; i < n; i++) {
        pull[i] += heard[i] - belief.state[i];
      }
      nodes++;
    }
    return true;
  }

  @Override
  public void endRound(int round) {
    // Where M would not be positive definite the filter diverges, so that step is a Kalman step.
    if (theta == 0 || !belief.known() || !updateLessTheta()) {
      belief.update(readingSums);
    }
    if (nodes > 1) {
      double mostStable = 1 / (nodes * Matrices.trace(belief.covariance, n));
      belief.correct(Math.min(epsilon, mostStable), pull);
    }
  }

  private boolean updateLessTheta() {
    lessTheta.set(readingSums);
    for (int i = 0; i < n; i++) {
      lessTheta.matrix[i * n + i] -= theta;
      lessTheta.vector[i] -= theta * belief.state[i];
    }
    return belief.update(lessTheta);
  }
}
