package starling.fusion.ufir;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.Angles;
import starling.filter.Status;
import starling.filter.kernel.Matrices;
import starling.fusion.Block;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.Payloads;
import starling.fusion.Subject;

/**
 * One block's estimate as it passes through the rounds. An estimate's age is the number of steps
 * since a reading went into it. Each round replaces the estimate by the inverse-variance weighted
 * mean of those with the lowest age. The result is only published and never enters a filter's
 * window, so no reading is counted twice and loss cannot cause drift.
 */
final class SharedEstimate {
  /** The age that stands for no estimate, both here and in a payload. */
  private static final int NONE = 0xFFFF;

  /** Keeps weights, and weighted coordinates, finite when a fit is exact. */
  private static final double LEAST_VARIANCE = 1e-100;

  private final Block block;
  private final int n;
  private final int staleAfter;
  private final double[] transition;
  private final int[] angleAxes;
  private final int[] angleStates;
  private final double[] scratch;

  /**
   * By state, the last unwrapped angle that the node's own filter took, or NaN. Neighbours' angles
   * are unwrapped to it.
   */
  private final double[] lastAngles;

  private final double[] state;
  private final double[] covariance;
  private int age = NONE;
  private Status statusWithoutNumber = Status.STARTING;
  private boolean fromOwnFit;
  private boolean keepsOwn;
  private long step;

  private final double[] heardState;
  private final double[] heardCovariance;
  private int heardAge;

  // The mean is kept as an offset from its first member, so that large coordinates lose nothing.
  private final double[] origin;
  private final double[] offsetSum;
  private final double[] covarianceSum;
  private double weightSum;
  private int youngest;

  SharedEstimate(Block block, Subject subject, int staleAfter) {
    this.block = block;
    this.staleAfter = staleAfter;
    n = block.states().length;
    transition = block.model().transition();
    int[] axes = block.axes();
    angleAxes = IntStream.range(0, axes.length).filter(i -> subject.isAngle(axes[i])).toArray();
    angleStates =
        Arrays.stream(axes)
            .filter(subject::isAngle)
            .map(axis -> Arrays.binarySearch(block.states(), subject.firstState(axis)))
            .toArray();
    scratch = new double[n * n];
    lastAngles = new double[n];
    state = new double[n];
    covariance = new double[n * n];
    heardState = new double[n];
    heardCovariance = new double[n * n];
    origin = new double[n];
    offsetSum = new double[n];
    covarianceSum = new double[n * n];
  }

  /** Starts a step from the node's own fit or, if that is older, from the last step's result. */
  void start(long newStep, BlockFit own) {
    step = newStep;
    Status status = own.filter.status();
    for (int i = 0; i < angleStates.length; i++) {
      lastAngles[angleStates[i]] = own.lastValues[angleAxes[i]];
    }
    fromOwnFit = status.hasNumber() && own.filter.age() <= age + 1;
    if (fromOwnFit) {
      own.filter.copyTo(state, covariance);
      age = own.filter.age();
    } else if (age < staleAfter) {
      Matrices.transform(transition, state, scratch, n);
      Matrices.sandwich(transition, covariance, scratch, n);
      Matrices.scale(covariance, 1 + 1.0 / (staleAfter + age), n * n);
      age++;
    } else {
      if (age != NONE || status == Status.STALE) {
        statusWithoutNumber = Status.STALE;
      }
      age = NONE;
    }
  }

  /** Adds to the variance of the node's own fit, by axis of the whole model. */
  void widen(double[] variances) {
    for (int axis = 0; axis < block.axes().length && fromOwnFit; axis++) {
      block.addVariance(axis, step, variances[block.axes()[axis]], covariance, scratch);
    }
  }

  /**
   * Whether there is an estimate to send. One whose variance is not yet known cannot be weighed, so
   * it is not sent.
   */
  private boolean canBeSent() {
    return age != NONE && !Double.isNaN(covariance[0]);
  }

  /** Writes the age and, if there is an estimate, the estimate; and opens the round's mean. */
  void write(ByteBuffer out) {
    out.putShort((short) (canBeSent() ? age : NONE));
    youngest = NONE;
    keepsOwn = false;
    if (canBeSent()) {
      Payloads.putVector(out, state, n);
      Payloads.putSymmetric(out, covariance, n);
      add(state, covariance, age, 0);
    }
  }

  /** Reads a neighbour's part of a payload, for {@link #acceptHeard}; false if it is unusable. */
  boolean read(ByteBuffer in) {
    if (in.remaining() < Short.BYTES) {
      return false;
    }
    heardAge = in.getShort() & 0xFFFF;
    if (heardAge == NONE) {
      return true;
    }
    return Payloads.getVector(in, heardState, n) && Payloads.getSymmetric(in, heardCovariance, n);
  }

  /**
   * Writes the estimate that {@link #read} last parsed into a claim, for the trust layer to judge.
   */
  void claimHeard(Claim out) {
    if (heardAge <= staleAfter) {
      claim(heardState, heardCovariance, heardAge, out);
    }
  }

  void claimOwn(Claim out) {
    if (canBeSent()) {
      claim(state, covariance, age, out);
    }
  }

  private void claim(double[] x, double[] p, int itsAge, Claim out) {
    for (int axis = 0; axis < block.axes().length; axis++) {
      out.values[block.axes()[axis]] = block.model().value(axis, step, x);
      out.variances[block.axes()[axis]] = block.model().variance(axis, step, p);
      out.ages[block.axes()[axis]] = itsAge;
    }
  }

  /**
   * Restarts the round's mean with the node's own estimate, unless the trust layer has rejected it,
   * and with any lower weight that it has set.
   */
  void ruleOnOwn(Claim ruling) {
    youngest = NONE;
    if (canBeSent() && !isRejected(ruling)) {
      double shortfall = 0;
      for (int axis : block.axes()) {
        shortfall += Math.max(0, ruling.leastVariances[axis] - ruling.variances[axis]);
      }
      add(state, covariance, age, shortfall);
    }
    keepsOwn = youngest != NONE;
    for (int axis : block.axes()) {
      keepsOwn &= (ruling.kept >> axis & 1) != 0;
    }
  }

  private boolean isRejected(Claim ruling) {
    for (int axis : block.axes()) {
      if ((ruling.rejected >> axis & 1) != 0) {
        return true;
      }
    }
    return false;
  }

  /** Adds what was last read to the round's mean; true if it held this step's readings. */
  boolean acceptHeard(Claim ruling) {
    if (heardAge > staleAfter || isRejected(ruling)) {
      return false;
    }
    for (int axis = 0; axis < block.axes().length; axis++) {
      double shortfall =
          ruling.leastVariances[block.axes()[axis]] - ruling.variances[block.axes()[axis]];
      block.addVariance(axis, step, shortfall, heardCovariance, scratch);
    }
    // Nodes may differ by whole turns, so a neighbour's angle is unwrapped before it is averaged.
    for (int i : angleStates) {
      double reference = youngest != NONE ? origin[i] : lastAngles[i];
      if (!Double.isNaN(reference)) {
        heardState[i] = Angles.unwrap(heardState[i], reference);
      }
    }
    add(heardState, heardCovariance, heardAge, 0);
    return heardAge == 0;
  }

  /**
   * Adds an estimate to the mean, unless a more recent one is already in it. {@code addedVariance}
   * lowers its weight, but leaves its covariance as it is.
   */
  private void add(double[] x, double[] p, int itsAge, double addedVariance) {
    if (itsAge > youngest) {
      return;
    }
    if (itsAge < youngest) {
      youngest = itsAge;
      System.arraycopy(x, 0, origin, 0, n);
      Arrays.fill(offsetSum, 0);
      Arrays.fill(covarianceSum, 0);
      weightSum = 0;
    }
    double variance = LEAST_VARIANCE + addedVariance;
    for (int axis = 0; axis < block.axes().length; axis++) {
      variance += block.model().variance(axis, step, p);
    }
    double weight = 1 / variance;
    for (int i = 0; i < n; i++) {
      offsetSum[i] += weight * (x[i] - origin[i]);
    }
    Matrices.addScaled(covarianceSum, weight, p, n * n);
    weightSum += weight;
  }

  void endRound() {
    // The node's own estimate stays in the mean even if a neighbour's is more recent, so that a
    // single neighbour cannot replace it.
    if (keepsOwn && youngest < age) {
      add(state, covariance, youngest, 0);
    }
    if (youngest == NONE || !(weightSum > 0)) {
      return;
    }
    for (int i = 0; i < n; i++) {
      state[i] = origin[i] + offsetSum[i] / weightSum;
    }
    for (int i = 0; i < n * n; i++) {
      covariance[i] = covarianceSum[i] / weightSum;
    }
    age = youngest;
  }

  /** Copies the numbers, if any, to the whole estimate and returns this block's status. */
  Status publish(Estimate out) {
    if (age == NONE) {
      return statusWithoutNumber;
    }
    block.publish(state, covariance, age, out);
    return age == 0 ? Status.OK : Status.COASTING;
  }

  /** Copies the node's own fit to the whole estimate, if it has one. */
  void publishOwn(BlockFit own, Estimate out) {
    if (own.filter.status().hasNumber()) {
      own.filter.copyTo(heardState, heardCovariance);
      block.publish(heardState, heardCovariance, own.filter.age(), out);
    }
  }

  int age() {
    return age;
  }

  void reset() {
    age = NONE;
    statusWithoutNumber = Status.STARTING;
  }
}
