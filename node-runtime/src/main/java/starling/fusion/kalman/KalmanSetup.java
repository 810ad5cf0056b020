package starling.fusion.kalman;

import java.util.function.Function;
import starling.fusion.Estimator;
import starling.fusion.EstimatorSetup;
import starling.fusion.NodeSpec;

/**
 * The set-up of an estimator around one {@link Belief}.
 *
 * @param bodyBytes the most bytes in a round, after the head that all such payloads have
 * @param format the settings that change what a payload means
 */
record KalmanSetup(
    Dynamics dynamics,
    boolean sharesReadings,
    boolean takesLateReadings,
    int rounds,
    int bodyBytes,
    String format,
    boolean sendsInformation,
    Function<NodeSpec, Estimator> factory)
    implements EstimatorSetup {

  private static final int WORKING_MATRICES = 24;

  /** Two for each step that a reading is usually allowed to be late. */
  private static final int HISTORY_MATRICES = 66;

  /** For an estimator that sends no readings, only what it makes of them. */
  static KalmanSetup inRounds(
      Dynamics dynamics,
      int rounds,
      int bodyBytes,
      String format,
      boolean sendsInformation,
      Function<NodeSpec, Estimator> factory) {
    return new KalmanSetup(
        dynamics, false, false, rounds, bodyBytes, format, sendsInformation, factory);
  }

  @Override
  public Estimator create(NodeSpec nodeSpec) {
    return factory.apply(nodeSpec);
  }

  @Override
  public int staleAfter() {
    return dynamics.staleAfter();
  }

  @Override
  public int payloadBytes() {
    return rounds == 0 ? 0 : BeliefEstimator.headBytes(dynamics) + bodyBytes;
  }

  @Override
  public String payloadFormat() {
    return dynamics.format() + format;
  }

  @Override
  public long memoryBytes() {
    return dynamics.bytesOf(WORKING_MATRICES + (takesLateReadings ? HISTORY_MATRICES : 0));
  }
}
