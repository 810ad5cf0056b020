package starling.trials;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import starling.node.StepResult;
import starling.virtual.Medium;

/**
 * Two to ten nodes, of which fewer than half break for good, or one of two. Meanwhile frames are
 * lost and late, sensors read at unequal rates, and nodes are deaf, cut off or rebooted. A seed
 * decides it all.
 */
final class FaultSchedule {
  static final int STEPS = 400;
  private static final long SECOND = 1_000_000_000;

  /** Nodes that know nothing yet are judged only after so many steps. */
  private static final int FIRST_STEPS = 30;

  /** The ok rows that were judged, how many of them were wrong, and the first such in words. */
  record Result(int judged, int wrong, double squares, String firstWrong) {}

  private final long seed;
  private final String estimator;
  private final SplittableRandom random;
  private final int nodes;
  private final int healthy;
  private final double[] truth;
  private final double[][] readings;
  private final List<String> faults = new ArrayList<>();
  private final double loss;
  private final double lateness;
  private final int[] intervals;
  private final boolean deaf;
  private final int cutNode;
  private final int cutFrom;
  private final int rebootNode;
  private final int rebootFrom;
  private final int rebootTo;
  private boolean hearsNotices;
  private int step;

  FaultSchedule(long seed, String estimator) {
    this.seed = seed;
    this.estimator = estimator;
    random = new SplittableRandom(seed);
    nodes = random.nextInt(2, 11);
    healthy = nodes - random.nextInt(1, Math.max(1, (nodes - 1) / 2) + 1);
    FaultTrials.Case calm = FaultTrials.weather("", 1, nodes, random);
    truth = calm.truth();
    readings = Arrays.copyOf(calm.readings(), STEPS);
    List<String> kinds = new ArrayList<>(FaultTrials.FAULTS);
    kinds.removeAll(nodes > 2 ? List.of("none") : List.of("none", "drift", "from-boot"));
    for (int node = healthy; node < nodes; node++) {
      String fault = kinds.get(random.nextInt(kinds.size()));
      int start = random.nextInt(80, 140);
      FaultTrials.spoil(readings, node, fault, start, random);
      faults.add(fault + " at " + start);
    }
    boolean unequal = random.nextInt(3) == 0;
    intervals = random.ints(nodes, 1, unequal ? 6 : 2).toArray();
    for (int k = 0; k < STEPS; k++) {
      for (int node = 0; node < nodes; node++) {
        readings[k][node] += (k + node) % intervals[node] == 0 ? 0 : Double.NaN;
      }
    }
    loss = random.nextInt(5) / 10.0;
    lateness = random.nextInt(2) / 10.0;
    deaf = random.nextInt(4) == 0;
    cutNode = random.nextInt(nodes);
    cutFrom = random.nextInt(2) == 0 ? random.nextInt(240, 300) : STEPS;
    rebootNode = random.nextInt(nodes);
    rebootFrom = random.nextInt(170, 200);
    rebootTo = rebootFrom + random.nextInt(1, 30);
  }

  Result run() {
    List<String> settings = new ArrayList<>(List.of("estimator.type=" + estimator));
    if (!estimator.equals("ufir")) {
      settings.addAll(
          List.of("model.process_noise=1e-7", "node.sensor.noise=0.1", "estimator.horizon=40"));
    }
    Fleet fleet = new Fleet(readings, List.of(), settings.toArray(String[]::new));
    hearsNotices = fleet.node(0).plan().estimator().sharesReadings();
    fleet.nodes.setMedium(this::delayNanos);
    int judged = 0;
    int wrong = 0;
    double squares = 0;
    String first = "";
    for (step = 0; step < STEPS; step++) {
      if (step == rebootFrom) {
        fleet.nodes.hosts().get(rebootNode).halt();
      } else if (step == rebootTo) {
        fleet.nodes.hosts().get(rebootNode).boot();
      }
      fleet.step();
      for (int node = 0; node < nodes; node++) {
        if (fleet.isOk(node) && canKnow(node)) {
          StepResult result = fleet.result(node);
          double error = Math.abs(result.values[0] - truth[step]);
          judged++;
          squares += error * error;
          if (FaultTrials.isWrong(error, result.deviations[0]) && wrong++ == 0) {
            first =
                "step %d, node %d: off by %.2f with a deviation of %.3f"
                    .formatted(step, node + 1, error, result.deviations[0]);
          }
        }
      }
    }
    return new Result(judged, wrong, squares, first);
  }

  private long delayNanos(int from, int to, long nowNanos, byte[] frame, int length) {
    boolean cut = step >= cutFrom && step < cutFrom + 60 && (from == cutNode || to == cutNode);
    if (cut || isDeaf(to) || random.nextDouble() < loss) {
      return Medium.LOST;
    }
    return random.nextDouble() < lateness ? 2 * SECOND : 0;
  }

  /** The last node, whose sensor breaks, hears nobody once all have greeted each other. */
  private boolean isDeaf(int node) {
    return deaf && node == nodes - 1 && step >= 20;
  }

  /**
   * A deaf node cannot know that its sensor is broken. Nor is a node told anything after a boot by
   * an estimator that sends no readings.
   */
  private boolean canKnow(int node) {
    boolean untold = node == rebootNode && step >= rebootTo && !hearsNotices;
    return step >= FIRST_STEPS
        && !isDeaf(node)
        && !(untold && (nodes == 2 || step < rebootTo + FIRST_STEPS));
  }

  @Override
  public String toString() {
    return "seed %d, %s: %d nodes, the last with %s; intervals %s, loss %s, late %s, deaf %s; node %d off from %d to %d, node %d cut off from %d"
        .formatted(
            seed,
            estimator,
            nodes,
            faults,
            Arrays.toString(intervals),
            loss,
            lateness,
            deaf,
            rebootNode + 1,
            rebootFrom,
            rebootTo,
            cutNode + 1,
            cutFrom);
  }
}
