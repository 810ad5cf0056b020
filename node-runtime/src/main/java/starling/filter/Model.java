package starling.filter;

import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.kernel.Matrices;

/**
 * A linear model: the state moves by x = F x at each step, and each axis reads h x, where the row h
 * may vary with the step. Immutable. In the built-in models each axis has its own run of states.
 *
 * @since 0.1.0
 */
public final class Model {
  /** The most states that a model may have. */
  public static final int MAX_STATES = 32;

  private final int states;
  private final int axes;
  private final double[] transition;
  private final double[] rows;
  private final double[] rateRows;
  private final double[] unitNoise;
  private final Waves waves;
  private final boolean varies;

  /** By axis, the states that it reads. */
  private final int[][] statesRead;

  /** Entry i of a row is scaled by cos(2 pi multiples[i] step / cycleSteps + phases[i]). */
  private record Waves(double cycleSteps, double periodSeconds, int[] multiples, double[] phases) {
    static Waves none(int states) {
      return new Waves(0, 0, new int[states], new double[states]);
    }

    double cosine(int state, long step) {
      return Math.cos(angle(state, step));
    }

    double angle(int state, long step) {
      // Reducing first keeps the phase exact at the step numbers of network time.
      double turns = ((double) step % cycleSteps) / cycleSteps;
      return 2 * Math.PI * multiples[state] * turns + phases[state];
    }
  }

  private Model(
      int states, double[] f, double[] rows, double[] rateRows, double[] unitNoise, Waves waves) {
    this.states = states;
    this.axes = rows.length / states;
    this.transition = f;
    this.rows = rows;
    this.rateRows = rateRows;
    this.unitNoise = unitNoise;
    this.waves = waves;
    varies = waves.cycleSteps > 0;
    statesRead = new int[axes][];
    Arrays.setAll(statesRead, a -> IntStream.range(0, states).filter(i -> reads(a, i)).toArray());
  }

  /**
   * One axis with a level and its first {@code order} derivatives, each per second.
   *
   * @param order from 0 to 5
   * @param periodSeconds the time from one step to the next
   * @return a model of {@code order + 1} states, the level first
   */
  public static Model polynomial(int order, double periodSeconds) {
    require(order >= 0 && order <= 5, "the order must be from 0 to 5");
    requirePeriod(periodSeconds);
    int n = order + 1;
    double[] taylor = new double[n];
    taylor[0] = 1;
    for (int i = 1; i < n; i++) {
      taylor[i] = taylor[i - 1] * periodSeconds / i;
    }
    double[] f = new double[n * n];
    double[] q = new double[n * n];
    for (int i = 0; i < n; i++) {
      System.arraycopy(taylor, 0, f, i * n + i, n - i);
      for (int j = 0; j < n; j++) {
        q[i * n + j] =
            taylor[order - i] * taylor[order - j] * periodSeconds / (2 * order + 1 - i - j);
      }
    }
    double[] rate = order == 0 ? new double[0] : unit(n, 1);
    return new Model(n, f, unit(n, 0), rate, q, Waves.none(n));
  }

  /**
   * One axis with a level and, for each harmonic of a cycle, a cosine and a sine state.
   *
   * @param harmonics how many multiples of the cycle's frequency are fitted; at least 1
   * @param cycleSeconds the length of one cycle: more than two periods for each harmonic
   * @param periodSeconds the time from one step to the next
   * @return a model of {@code 1 + 2 * harmonics} states, the level first
   */
  public static Model harmonic(int harmonics, double cycleSeconds, double periodSeconds) {
    requireCycle(harmonics, cycleSeconds, periodSeconds);
    int n = 1 + 2 * harmonics;
    requireStates(n);
    double[] f = Matrices.identity(n);
    double[] row = unit(n, 0);
    double[] rate = new double[n];
    for (int harmonic = 1; harmonic <= harmonics; harmonic++) {
      int i = 2 * harmonic - 1;
      double radiansPerSecond = 2 * Math.PI * harmonic / cycleSeconds;
      double cos = StrictMath.cos(radiansPerSecond * periodSeconds);
      double sin = StrictMath.sin(radiansPerSecond * periodSeconds);
      f[i * n + i] = cos;
      f[i * n + i + 1] = sin;
      f[(i + 1) * n + i] = -sin;
      f[(i + 1) * n + i + 1] = cos;
      row[i] = 1;
      rate[i + 1] = radiansPerSecond;
    }
    return new Model(n, f, row, rate, randomWalk(n, periodSeconds), Waves.none(n));
  }

  /**
   * One axis with a level and an amplitude for each harmonic, whose phases are known: harmonic j
   * (from 1) reads cos(2 pi j t / cycle + phase), with t = 0 at step 0.
   *
   * @param phasesRadians the phase of each harmonic; copied
   * @param cycleSeconds the length of one cycle: more than two periods for each harmonic
   * @param periodSeconds the time from one step to the next
   * @return a model that {@link #variesByStep}
   */
  public static Model harmonic(double[] phasesRadians, double cycleSeconds, double periodSeconds) {
    requireCycle(phasesRadians.length, cycleSeconds, periodSeconds);
    int n = 1 + phasesRadians.length;
    requireStates(n);
    double[] row = new double[n];
    Arrays.fill(row, 1);
    int[] multiples = new int[n];
    Arrays.setAll(multiples, i -> i);
    double[] phases = new double[n];
    System.arraycopy(phasesRadians, 0, phases, 1, n - 1);
    Waves waves = new Waves(cycleSeconds / periodSeconds, periodSeconds, multiples, phases);
    return new Model(
        n, Matrices.identity(n), row, new double[0], randomWalk(n, periodSeconds), waves);
  }

  /**
   * Any model. An axis's rate is its change over the next step, per second.
   *
   * @param states from 1 to {@link #MAX_STATES}
   * @param transition F, states by states; copied
   * @param rows H, a row of {@code states} numbers for each axis; copied
   * @param periodSeconds the time from one step to the next
   * @return a model with an axis for each row of H
   */
  public static Model matrices(
      int states, double[] transition, double[] rows, double periodSeconds) {
    requireStates(states);
    requirePeriod(periodSeconds);
    require(transition.length == states * states, "F must be square, with a row for each state");
    require(rows.length > 0 && rows.length % states == 0, "H needs a column for each state");
    require(
        Matrices.isFinite(transition, transition.length) && Matrices.isFinite(rows, rows.length),
        "F and H must be finite");
    double[] rate = new double[rows.length];
    Matrices.multiply(rows, transition, rate, rows.length / states, states, states);
    Matrices.addScaled(rate, -1, rows, rows.length);
    Matrices.scale(rate, 1 / periodSeconds, rate.length);
    double[] q = randomWalk(states, periodSeconds);
    return new Model(states, transition.clone(), rows.clone(), rate, q, Waves.none(states));
  }

  /**
   * {@return independent copies of this model, one after the other}
   *
   * @param copies how many; at least 1
   */
  public Model repeated(int copies) {
    require(copies >= 1, "a model needs an axis");
    int n = states * copies;
    requireStates(n);
    int[] multiples = new int[n];
    double[] phases = new double[n];
    Arrays.setAll(multiples, i -> waves.multiples[i % states]);
    Arrays.setAll(phases, i -> waves.phases[i % states]);
    return new Model(
        n,
        blockDiagonal(transition, copies),
        blockDiagonal(rows, copies),
        blockDiagonal(rateRows, copies),
        blockDiagonal(unitNoise, copies),
        new Waves(waves.cycleSteps, waves.periodSeconds, multiples, phases));
  }

  /**
   * {@return the model of some states and axes} Nothing may couple them to the others.
   *
   * @param keptStates the indices of the states, in their new order
   * @param keptAxes the indices of the axes, in their new order
   */
  public Model part(int[] keptStates, int[] keptAxes) {
    return new Model(
        keptStates.length,
        select(transition, keptStates, keptStates),
        select(rows, keptAxes, keptStates),
        rateRows.length == 0 ? rateRows : select(rateRows, keptAxes, keptStates),
        select(unitNoise, keptStates, keptStates),
        new Waves(
            waves.cycleSteps,
            waves.periodSeconds,
            Arrays.stream(keptStates).map(i -> waves.multiples[i]).toArray(),
            Arrays.stream(keptStates).mapToDouble(i -> waves.phases[i]).toArray()));
  }

  /** {@return the number of states} */
  public int states() {
    return states;
  }

  /** {@return the number of quantities that can be read} */
  public int axes() {
    return axes;
  }

  /** {@return a copy of F} */
  public double[] transition() {
    return transition.clone();
  }

  /**
   * {@return a step's process noise Q, states by states, for white noise} The noise drives the last
   * state of each polynomial axis, and every state of the other models.
   *
   * @param density the noise's spectral density
   */
  public double[] processNoise(double density) {
    double[] q = unitNoise.clone();
    Matrices.scale(q, density, q.length);
    return q;
  }

  /** {@return whether what an axis reads depends on the step's number} */
  public boolean variesByStep() {
    return varies;
  }

  /**
   * {@return whether an axis depends on a state at any step}
   *
   * @param axis the axis, from 0
   * @param state the state's index
   */
  public boolean reads(int axis, int state) {
    return rows[axis * states + state] != 0;
  }

  /**
   * Writes the row h of an axis at a step.
   *
   * @param axis the axis, from 0
   * @param step the step's number
   * @param out receives a number for each state
   */
  public void row(int axis, long step, double[] out) {
    for (int i = 0; i < states; i++) {
      out[i] = entry(axis, i, step);
    }
  }

  /**
   * {@return what an axis reads in a state} States that it does not depend on may be NaN.
   *
   * @param axis the axis, from 0
   * @param step the step's number
   * @param state a number for each state
   */
  public double value(int axis, long step, double[] state) {
    double sum = 0;
    for (int i : statesRead[axis]) {
      sum += entry(axis, i, step) * state[i];
    }
    return sum;
  }

  /**
   * {@return the variance of what an axis reads}
   *
   * @param axis the axis, from 0
   * @param step the step's number
   * @param covariance the state's covariance, states by states
   */
  public double variance(int axis, long step, double[] covariance) {
    double sum = 0;
    for (int i : statesRead[axis]) {
      for (int j : statesRead[axis]) {
        sum += entry(axis, i, step) * covariance[i * states + j] * entry(axis, j, step);
      }
    }
    return sum < 0 ? 0 : sum;
  }

  /**
   * {@return how fast an axis changes, per second; NaN if the model has only a level}
   *
   * @param axis the axis, from 0
   * @param step the step's number
   * @param state a number for each state
   */
  public double rate(int axis, long step, double[] state) {
    if (rateRows.length == 0 && !variesByStep()) {
      return Double.NaN;
    }
    double sum = 0;
    for (int i = 0; i < states; i++) {
      double slope = variesByStep() ? waveSlope(axis, i, step) : rateRows[axis * states + i];
      if (slope != 0) {
        sum += slope * state[i];
      }
    }
    return sum;
  }

  private double waveSlope(int axis, int state, long step) {
    double radiansPerSecond =
        2 * Math.PI * waves.multiples[state] / (waves.cycleSteps * waves.periodSeconds);
    return -rows[axis * states + state] * radiansPerSecond * Math.sin(waves.angle(state, step));
  }

  private double entry(int axis, int state, long step) {
    double entry = rows[axis * states + state];
    return varies ? entry * waves.cosine(state, step) : entry;
  }

  private double[] blockDiagonal(double[] block, int copies) {
    int height = block.length / states;
    double[] out = new double[block.length * copies * copies];
    for (int copy = 0; copy < copies; copy++) {
      for (int i = 0; i < height; i++) {
        int at = (copy * height + i) * states * copies + copy * states;
        System.arraycopy(block, i * states, out, at, states);
      }
    }
    return out;
  }

  private double[] select(double[] matrix, int[] keptRows, int[] keptColumns) {
    int width = keptColumns.length;
    double[] out = new double[keptRows.length * width];
    Arrays.setAll(out, i -> matrix[keptRows[i / width] * states + keptColumns[i % width]]);
    return out;
  }

  private static double[] unit(int n, int index) {
    double[] row = new double[n];
    row[index] = 1;
    return row;
  }

  private static double[] randomWalk(int n, double periodSeconds) {
    double[] q = Matrices.identity(n);
    Matrices.scale(q, periodSeconds, q.length);
    return q;
  }

  private static void requireCycle(int harmonics, double cycleSeconds, double periodSeconds) {
    requirePeriod(periodSeconds);
    require(harmonics >= 1, "a harmonic model needs a harmonic");
    require(
        cycleSeconds > 2 * harmonics * periodSeconds && Double.isFinite(cycleSeconds),
        "the cycle must last more than two periods for each harmonic");
  }

  private static void requireStates(int states) {
    require(
        states >= 1 && states <= MAX_STATES,
        "the model has " + states + " states; it may have from 1 to " + MAX_STATES);
  }

  private static void requirePeriod(double seconds) {
    require(seconds > 0 && Double.isFinite(seconds), "the period must be above zero");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
