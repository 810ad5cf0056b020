package starling.fusion.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import starling.filter.CurrentStatistical;
import starling.filter.kernel.Elimination;
import starling.fusion.EstimatorContext;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;

/**
 * What a Kalman-family estimator knows of the network's subject. Arrays are not to be changed.
 *
 * @param transition F, which moves the state
 * @param errorTransition the F that moves the covariance; the same but for a manoeuvre model
 * @param inverse of the transition, for a filter that has no estimate yet
 * @param processNoise Q; for a manoeuvre model, that of a target that does not accelerate
 * @param seen the states that any sensor reads; readings carry no information on the others
 */
public record Dynamics(
    Subject subject,
    double[] transition,
    double[] errorTransition,
    double[] inverse,
    double[] processNoise,
    int[] seen,
    int staleAfter) {

  /** Lets a singular F be run backwards during the few steps before the first estimate. */
  private static final double NUDGE = 1e-6;

  /** Reads it, recording a problem for each noise level that the file leaves out. */
  public static Dynamics of(EstimatorContext context, String estimator) {
    Subject subject = context.subject();
    int n = subject.model().states();
    context.requireNoise(estimator);
    if (subject.priorState().length > 0 && subject.priorCovariance().length == 0) {
      context
          .modelSettings()
          .problem("initial_state", estimator + " also needs initial_covariance, or neither");
    }
    double[] f = subject.model().transition();
    CurrentStatistical manoeuvres = subject.manoeuvres();
    List<SensorSpec> sensors = context.sensors();
    return new Dynamics(
        subject,
        f,
        manoeuvres == null ? f : manoeuvres.errorTransition(subject.axes().size()),
        inverse(f, n),
        context.requireProcessNoise(estimator),
        IntStream.range(0, n).filter(state -> isSeen(subject, sensors, state)).toArray(),
        context.staleAfter());
  }

  private static boolean isSeen(Subject subject, List<SensorSpec> sensors, int state) {
    return IntStream.range(0, subject.axes().size())
        .anyMatch(
            axis ->
                subject.model().reads(axis, state)
                    || sensors.stream().anyMatch(s -> s.reads(subject.model(), axis, state)));
  }

  private static double[] inverse(double[] f, int n) {
    double[] nudged = f.clone();
    double[] inverse = new double[n * n];
    for (double nudge = NUDGE; !new Elimination(n).invert(nudged, inverse, n); nudge *= 2) {
      for (int i = 0; i < n; i++) {
        nudged[i * n + i] += nudge;
      }
      if (Double.isInfinite(nudge)) {
        return new double[n * n];
      }
    }
    return inverse;
  }

  /** The number of states. */
  public int states() {
    return subject.model().states();
  }

  /** What peers must share for their payloads to mean the same. */
  public String format() {
    return Arrays.toString(seen);
  }

  /** The memory of so many matrices of the state's size. */
  public long bytesOf(long matrices) {
    return matrices * (states() * (states() + 1L) * Double.BYTES + 32);
  }
}
