package starling.simulation;

import java.util.SplittableRandom;
import starling.filter.Model;

/** One run's truth around the present, at any instant: clocks that drift sample between steps. */
final class Truth {
  /** How many periods old the truth can be that a sensor reads. */
  static final int MOST_AGE = 4;

  private static final int KEPT_STEPS = 4 + MOST_AGE;

  /** By axis, at the instant last {@link #at sought}. */
  final double[] values;

  final double[] rates;

  /** Meaningless unless the course has a state. */
  final double[] state;

  final LocalVariation places;

  private final Trajectory.Motion motion;
  private final long periodNanos;
  private final double[][] pastValues;
  private final double[][] pastRates;
  private final double[][] pastStates;
  private final long firstStep;
  private long newest;
  private long soughtNanos = Long.MIN_VALUE;

  Truth(SimulatedWorld world, SplittableRandom random, LocalVariation places) {
    this.places = places;
    Model model = world.network().subject().model();
    motion = world.trajectory().start().apply(random);
    periodNanos = world.network().periodNanos();
    firstStep = world.leadIn() ? -1 : 0;
    newest = firstStep - 1;
    values = new double[model.axes()];
    rates = new double[model.axes()];
    state = new double[model.states()];
    pastValues = new double[KEPT_STEPS][values.length];
    pastRates = new double[KEPT_STEPS][values.length];
    pastStates = new double[KEPT_STEPS][state.length];
  }

  /** Moves the arrays to a true time, among the steps that are kept. */
  void at(long nanos) {
    if (nanos == soughtNanos) {
      return;
    }
    soughtNanos = nanos;
    long step = Math.max(firstStep, Math.floorDiv(nanos, periodNanos));
    while (newest <= step) {
      int slot = Math.floorMod(++newest, KEPT_STEPS);
      motion.next(newest, pastValues[slot], pastRates[slot], pastStates[slot]);
    }
    double share = (double) (nanos - step * periodNanos) / periodNanos;
    between(pastValues, step, share, values);
    between(pastRates, step, share, rates);
    between(pastStates, step, share, state);
  }

  /** An axis at one node's place, at the instant last sought. */
  double valueAt(int node, int axis) {
    return values[axis] + places.at(node, axis, soughtNanos);
  }

  private static void between(double[][] past, long step, double share, double[] out) {
    double[] before = past[Math.floorMod(step, KEPT_STEPS)];
    double[] after = past[(int) ((step + 1) % KEPT_STEPS)];
    for (int i = 0; i < out.length; i++) {
      out[i] = before[i] + share * (after[i] - before[i]);
    }
  }
}
