package starling.fusion.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.settings.Section;

/** Reads the settings of the strong tracking and high-pass filters, and warns of poor ones. */
public final class StrongTrackingSetup {
  /** One node's strong tracking filter, which sends nothing. */
  public static final EstimatorType STF =
      new EstimatorType("stf", keys("whiten"), StrongTrackingSetup::alone);

  /** Olfati-Saber's distributed Kalman filter. */
  public static final EstimatorType HIGHPASS_DKF =
      new EstimatorType(
          "highpass-dkf",
          List.of("rounds", "consensus_step", "leak"),
          context -> together(context, "highpass-dkf", Fading.Settings.OFF));

  /** The distributed consensus strong tracking filter. */
  public static final EstimatorType DCSTF =
      new EstimatorType(
          "dcstf",
          keys("whiten", "rounds", "consensus_step", "leak"),
          context -> together(context, "dcstf", Fading.Settings.read(context.settings(), 1.2)));

  /** With fewer rounds the averages are too noisy to fade on. */
  private static final int ROUNDS = 10;

  private StrongTrackingSetup() {}

  private static List<String> keys(String... more) {
    return Stream.concat(Fading.KEYS.stream(), Stream.of(more)).toList();
  }

  private static EstimatorSetup alone(EstimatorContext context) {
    Section table = context.settings();
    Dynamics dynamics = Dynamics.of(context, "stf");
    StrongTracking.Tuning tuning =
        new StrongTracking.Tuning(
            0, 0, 0, Fading.Settings.read(table, 3), table.flag("whiten", false));
    warnOfFading(table, tuning.fading());
    return KalmanSetup.inRounds(
        dynamics, 0, 0, "", false, place -> new StrongTracking(dynamics, tuning, 1, 0));
  }

  private static EstimatorSetup together(
      EstimatorContext context, String name, Fading.Settings fading) {
    Section table = context.settings();
    Dynamics dynamics = Dynamics.of(context, name);
    Graph graph = new Graph(context.nodes());
    StrongTracking.Tuning tuning =
        new StrongTracking.Tuning(
            context.rounds(context.slowRadio() ? 1 : ROUNDS, 1),
            weight(table, graph),
            table.number("leak", 0, 0, 1),
            fading,
            name.equals("dcstf") && table.flag("whiten", false));
    warnOfFading(table, fading);
    warnOfConsensus(context, tuning, graph);
    int size = tuning.size(dynamics);
    return KalmanSetup.inRounds(
        dynamics,
        tuning.rounds(),
        Averaging.bytes(size),
        size + " " + tuning.whiten(),
        tuning.leak() == 0,
        place -> new StrongTracking(dynamics, tuning, graph.size(), graph.degree(place.node())));
  }

  private static double weight(Section table, Graph graph) {
    if (table.hasText("consensus_step")) {
      table.choice("consensus_step", "", List.of("metropolis"));
      return Averaging.METROPOLIS;
    }
    double weight = table.positive("consensus_step", Averaging.METROPOLIS);
    double largest = weight * graph.maxDegree() < 1 ? 0 : graph.largestEigenvalue();
    if (weight * largest >= 2 - 1e-9) {
      table.problem(
          "consensus_step",
          String.format(
              Locale.ROOT,
              "is unstable on these links, where it must be below %.4g; lower it, or leave it out"
                  + " for Metropolis weights",
              2 / largest));
    }
    return weight;
  }

  private static void warnOfFading(Section table, Fading.Settings fading) {
    if (fading.on() && fading.weakening() == 1) {
      table.warn("weakening", "fades on mere noise; use 3 for stf and 1.2 for dcstf");
    }
  }

  private static void warnOfConsensus(
      EstimatorContext context, StrongTracking.Tuning tuning, Graph graph) {
    Section table = context.settings();
    boolean unequal =
        context.nodes().stream().map(StrongTrackingSetup::describeSensors).distinct().count() > 1
            || context.sensors().stream().anyMatch(sensor -> sensor.varying());
    if (tuning.leak() == 1 && graph.size() > 1) {
      table.warn(
          "leak",
          unequal
              ? "lags far behind a moving target, since the nodes' sensors differ; use leak = 0"
              : "drifts for good after one lost frame or reboot; use leak = 0 in the field");
    }
    if (unequal && tuning.weight() * graph.maxDegree() > 1) {
      table.warn(
          "consensus_step",
          "can give a node negative information, since the nodes' sensors differ; leave it out");
    }
    if (tuning.rounds() < ROUNDS && !graph.isComplete()) {
      table.warn(
          "rounds",
          (tuning.fading().on()
                  ? "with so few, fading follows noise and does harm"
                  : "with so few, the reported error is far too small")
              + "; use "
              + ROUNDS
              + ", or the estimator kalman");
    }
  }

  private static List<String> describeSensors(EstimatorContext.Member node) {
    return node.sensors().stream()
        .map(sensor -> Arrays.toString(sensor.covariance()) + Arrays.toString(sensor.rows()))
        .toList();
  }
}
