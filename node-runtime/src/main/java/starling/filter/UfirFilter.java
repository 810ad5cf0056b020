package starling.filter;

import java.util.Arrays;
import org.jetbrains.annotations.ApiStatus;
import starling.filter.kernel.Elimination;
import starling.filter.kernel.Matrices;

/**
 * The unbiased FIR filter: the least-squares fit of a noise-free model to the last N steps. It
 * needs no noise statistics and no prior, a step costs the same whatever N, and by default N tunes
 * itself. Each step is {@link #advance()}, any number of readings, then {@link #update()}:
 *
 * <pre>{@code
 * UfirFilter filter = UfirFilter.builder(Model.polynomial(1, 0.1)).build();
 * filter.advance();
 * filter.add(0, reading);
 * if (filter.update().hasNumber()) {
 *   double level = filter.state(0);
 * }
 * }</pre>
 *
 * <p>Arrays passed in are only read during the call, and stay the caller's.
 *
 * @since 0.1.0
 */
public final class UfirFilter {
  /** The longest horizon, in steps. */
  public static final int MAX_HORIZON = 100_000;

  /** A reading larger than this is refused as a fault. */
  public static final double MAX_READING = 1e15;

  private final Model model;
  private final int n;
  private final int staleAfter;
  private final int longestHorizon;
  private final int fitWhileSilent;
  private final boolean varying;
  private final Bank bank;
  private final double[] lowest;
  private final double[] highest;
  private final Elimination elimination;
  private final double[] usualTransition;
  private final double[] usualMap;
  private final double[] noDrive;

  private final double[] lastAngles;
  private final double[] map;
  private final double[] state;
  private final double[] covariance;
  private final double[] row;
  private final double[] scratch;

  private long step = -1;
  private boolean open;
  private boolean known;
  private boolean predictionOwed;
  private boolean fitted;
  private boolean arrived;
  private int age;
  private Status status = Status.STARTING;

  private UfirFilter(Builder builder, int[] horizons) {
    model = builder.model;
    n = model.states();
    staleAfter = builder.staleAfter;
    longestHorizon = horizons[horizons.length - 1];
    varying = builder.varying;
    usualTransition = model.transition();
    usualMap = Arrays.copyOf(builder.inverse, n * n + n);
    double[] powers = builder.powers(usualMap, longestHorizon);
    bank =
        builder.horizonsChosen
            ? new HorizonBank(n, horizons, builder.memorySteps, usualMap, powers)
            : new AdaptiveBank(
                model,
                Fits.of(model, horizons, usualMap, powers),
                builder.memorySteps,
                builder.noiseKnown);
    fitWhileSilent = bank.silentStepsCovered();
    lowest = builder.lowest.clone();
    highest = builder.highest.clone();
    elimination = new Elimination(n);
    noDrive = new double[n];
    lastAngles = new double[model.axes()];
    Arrays.fill(lastAngles, Double.NaN);
    map = new double[n * n + n];
    state = new double[n];
    covariance = new double[n * n];
    row = new double[n];
    scratch = new double[n * n];
  }

  /**
   * Starts to describe a filter.
   *
   * @param model how the state moves and what each axis reads
   * @return a builder with the default settings
   * @throws IllegalArgumentException if the model's F has no inverse
   */
  public static Builder builder(Model model) {
    return new Builder(model);
  }

  /** Starts the next step. The first call starts step 0. */
  public void advance() {
    start(usualTransition, noDrive, usualMap);
  }

  /**
   * Starts a step in which x = F x + drive. The filter must have been built {@link
   * Builder#varying}.
   *
   * @param stepTransition this step's F, which must have an inverse
   * @param drive what the control input adds to each state, E u
   */
  public void advance(double[] stepTransition, double[] drive) {
    if (!varying) {
      throw new IllegalStateException("build the filter with varying() to change F or drive it");
    }
    if (!Matrices.isFinite(drive, n) || !elimination.invert(stepTransition, map, n)) {
      throw new IllegalArgumentException("F must have an inverse, and the drive must be finite");
    }
    Matrices.multiply(map, drive, row, n, n, 1);
    for (int i = 0; i < n; i++) {
      map[n * n + i] = -row[i];
    }
    start(stepTransition, drive, map);
  }

  private void start(double[] f, double[] drive, double[] back) {
    if (open) {
      update();
    }
    open = true;
    arrived = false;
    step++;
    bank.advance(f, drive, back);
    predictionOwed = known;
    if (varying) {
      predict(f, drive);
    }
  }

  /** Most steps end in a fit that replaces the prediction, so it is made only when needed. */
  private void predict(double[] f, double[] drive) {
    if (predictionOwed) {
      predictionOwed = false;
      Matrices.transform(f, state, scratch, n);
      Matrices.addScaled(state, 1, drive, n);
      Matrices.sandwich(f, covariance, scratch, n);
    }
  }

  /**
   * Adds a reading of one of the model's axes, with weight 1.
   *
   * @param axis the axis, from 0
   * @param value the reading
   * @return false if the reading is refused
   */
  public boolean add(int axis, double value) {
    return add(0, axis, value, 1);
  }

  /**
   * As {@link #add(int, double[], double, double)}, for one of the model's axes.
   *
   * @param stepsAgo 0 for a reading of this step
   * @param axis the axis, from 0
   * @param value the reading
   * @param weight the inverse of the reading's variance, or 1 for all readings
   * @return false if the reading is refused
   */
  public boolean add(int stepsAgo, int axis, double value, double weight) {
    model.row(axis, step - stepsAgo, row);
    return add(stepsAgo, row, value, weight);
  }

  /**
   * Adds the reading {@code value = h x}. A late reading counts exactly as if it had been on time.
   *
   * @param stepsAgo 0 for a reading of this step
   * @param h the reading's row of H, a number for each state
   * @param value the reading
   * @param weight the inverse of the reading's variance, or 1 for all readings
   * @return false if it is refused: not finite, beyond {@link #MAX_READING}, or older than the
   *     longest horizon
   */
  public boolean add(int stepsAgo, double[] h, double value, double weight) {
    requireOpen();
    if (stepsAgo < 0 || !(weight > 0 && weight <= Double.MAX_VALUE)) {
      throw new IllegalArgumentException("stepsAgo must be 0 or more, and the weight above 0");
    }
    if (!(Math.abs(value) <= MAX_READING) || stepsAgo >= longestHorizon) {
      return false;
    }
    bank.score(stepsAgo, h, value, weight);
    bank.add(stepsAgo, h, value, weight);
    arrived = true;
    return true;
  }

  /**
   * Adds a reading of an axis that is an angle in degrees, unwrapped to follow the estimate.
   *
   * @param axis the axis, from 0
   * @param degrees the reading, in any turn
   * @param weight the inverse of the reading's variance, or 1 for all readings
   * @return false if the reading is refused
   */
  public boolean addAngle(int axis, double degrees, double weight) {
    if (!(Math.abs(degrees) <= MAX_READING)) {
      return false;
    }
    predict(usualTransition, noDrive);
    double reference = known ? model.value(axis, step, state) : lastAngles[axis];
    lastAngles[axis] = Double.isNaN(reference) ? degrees : Angles.unwrap(degrees, reference);
    return add(0, axis, lastAngles[axis], weight);
  }

  /**
   * Puts the prediction of an axis, if there is one, in the place of a missing reading.
   *
   * @param axis the axis, from 0
   * @param weight the weight that the reading would have had
   */
  public void addPrediction(int axis, double weight) {
    requireOpen();
    if (known) {
      predict(usualTransition, noDrive);
      model.row(axis, step, row);
      bank.add(0, row, Matrices.dot(row, state, n), weight);
    }
  }

  /**
   * Ends the step.
   *
   * @return the status of the step's estimate
   */
  public Status update() {
    requireOpen();
    open = false;
    // A stale filter waits for fresh readings to determine the state, if the old ones contradict
    // them.
    fitted = bank.update() && (status.hasNumber() || !bank.discredited());
    age = fitted && arrived ? 0 : Math.min(age, Integer.MAX_VALUE - 1) + 1;
    if (fitted && age <= fitWhileSilent && (arrived || known)) {
      System.arraycopy(bank.state, 0, state, 0, n);
      System.arraycopy(bank.covariance, 0, covariance, 0, n * n);
      known = true;
      predictionOwed = false;
    } else if (known) {
      predict(usualTransition, noDrive);
      // The model has been seen to hold for about one horizon, so the covariance grows by that much
      // again for each horizon of silence.
      Matrices.scale(covariance, 1 + 1 / (bank.meanHorizon() + age - 1), n * n);
    }
    keepWithinLimits();
    if (known && age <= staleAfter && !Double.isInfinite(Matrices.trace(covariance, n))) {
      status = age == 0 ? Status.OK : Status.COASTING;
    } else if (arrived) {
      status = Status.STARTING;
    } else if (known || status != Status.STARTING) {
      status = Status.STALE;
    }
    known &= age <= Math.max(staleAfter, longestHorizon) && Matrices.isFinite(state, n);
    return status;
  }

  /** Projects the state onto the nearest one at which every axis is within its limits. */
  private void keepWithinLimits() {
    for (int axis = 0; axis < lowest.length && known; axis++) {
      double value = model.value(axis, step, state);
      if (value < lowest[axis] || value > highest[axis]) {
        double limit = value < lowest[axis] ? lowest[axis] : highest[axis];
        model.row(axis, step, row);
        double length = Matrices.dot(row, row, n);
        // In two moves, so that an axis that reads one state lands exactly on its limit.
        Matrices.addScaled(state, -value / length, row, n);
        Matrices.addScaled(state, limit / length, row, n);
      }
    }
  }

  /** {@return the status that the last {@link #update} returned} */
  public Status status() {
    return status;
  }

  /** {@return the number of steps since a reading last went into the estimate} */
  public int age() {
    return age;
  }

  /**
   * {@return one state's estimate; NaN if there is none} Between advance and update, it is the
   * prediction.
   *
   * @param index the state's index
   */
  public double state(int index) {
    predict(usualTransition, noDrive);
    return status.hasNumber() ? state[index] : Double.NaN;
  }

  /**
   * {@return an entry of the estimate's covariance, scaled by recent prediction errors} It is NaN
   * if there is no estimate, or if the self-tuning filter has not yet seen how noisy the readings
   * are.
   *
   * @param rowIndex one state's index
   * @param column the other state's index
   */
  public double covariance(int rowIndex, int column) {
    predict(usualTransition, noDrive);
    return status.hasNumber() ? covariance[rowIndex * n + column] : Double.NaN;
  }

  /** Copies out every {@link #state} and {@link #covariance}. */
  @ApiStatus.Internal
  public void copyTo(double[] stateOut, double[] covarianceOut) {
    predict(usualTransition, noDrive);
    if (status.hasNumber()) {
      System.arraycopy(state, 0, stateOut, 0, n);
      System.arraycopy(covariance, 0, covarianceOut, 0, n * n);
    } else {
      Arrays.fill(stateOut, 0, n, Double.NaN);
      Arrays.fill(covarianceOut, 0, n * n, Double.NaN);
    }
  }

  /** {@return the horizon in use, in steps: the blend's weighted mean if it tunes itself} */
  public double horizon() {
    return bank.meanHorizon();
  }

  /**
   * Writes G, the inverse of the window's information, for a filter with a fixed horizon.
   *
   * @param out receives G, states by states
   * @return false, writing nothing, if the estimate is not this step's fit of the window
   */
  public boolean gain(double[] out) {
    boolean current = fitted && status.hasNumber() && age <= fitWhileSilent;
    if (current) {
      System.arraycopy(bank.gain(), 0, out, 0, n * n);
    }
    return current;
  }

  /**
   * Writes the state at a later step (prediction, with no input) or an earlier one (smoothing). A
   * varying filter smooths along the steps it took, within its horizon.
   *
   * @param steps how many steps ahead; negative for behind
   * @param out receives a number for each state
   */
  public void shift(int steps, double[] out) {
    if (varying && -steps > longestHorizon) {
      throw new IllegalArgumentException("a varying filter smooths only within its horizon");
    }
    for (int i = 0; i < n; i++) {
      out[i] = state(i);
    }
    for (int ahead = 0; ahead < steps; ahead++) {
      Matrices.transform(usualTransition, out, scratch, n);
    }
    History history = bank.history();
    for (int back = 0; back < -steps; back++) {
      System.arraycopy(history.maps, history.mapAt(back), map, 0, map.length);
      Matrices.transform(map, out, scratch, n);
      for (int i = 0; i < n; i++) {
        out[i] += map[n * n + i];
      }
    }
  }

  /**
   * Numbers the next step, for a model that {@link Model#variesByStep}.
   *
   * @param nextStep the number of the step that the next {@link #advance()} starts
   */
  public void numberNextStep(long nextStep) {
    step = nextStep - 1;
  }

  /**
   * Says, between two steps, that the quantity has jumped. A self-tuning polynomial filter then
   * drops its readings and keeps what it has learnt of their noise. Other filters go on as before.
   */
  public void restart() {
    bank.restart();
  }

  /** Forgets every reading. */
  public void reset() {
    bank.clear();
    Arrays.fill(lastAngles, Double.NaN);
    open = false;
    known = false;
    predictionOwed = false;
    age = 0;
    status = Status.STARTING;
  }

  private void requireOpen() {
    if (!open) {
      throw new IllegalStateException("call advance() to start a step");
    }
  }

  /** A filter's settings. One builder may build many filters. */
  public static final class Builder {
    private final Model model;
    private final double[] inverse;
    private final double[] lowest;
    private final double[] highest;
    private int[] horizons = {};
    private boolean horizonsChosen;
    private boolean noiseKnown;
    private double[] powers = {};
    private int memorySteps = 30;
    private int staleAfter = 30;
    private boolean varying;

    private Builder(Model model) {
      this.model = model;
      inverse = Horizons.inverse(model);
      lowest = new double[model.axes()];
      highest = new double[model.axes()];
      Arrays.fill(lowest, Double.NEGATIVE_INFINITY);
      Arrays.fill(highest, Double.POSITIVE_INFINITY);
    }

    /**
     * Fixes the horizon or, given several, the bank to blend. Without it the filter chooses both
     * the horizon and the model's order.
     *
     * @param steps each horizon, from 1 to {@link #MAX_HORIZON}
     * @return this builder
     * @throws IllegalArgumentException naming the usable limit, if the model cannot be fitted
     */
    public Builder horizons(int... steps) {
      int[] sorted = Arrays.stream(steps).sorted().distinct().toArray();
      if (sorted.length == 0 || sorted[0] < 1 || sorted[sorted.length - 1] > MAX_HORIZON) {
        throw new IllegalArgumentException("a horizon must be from 1 to " + MAX_HORIZON);
      }
      Horizons.check(model, inverse, sorted);
      horizons = sorted;
      horizonsChosen = true;
      return this;
    }

    /**
     * Says that each weight is the true inverse of its reading's variance. The self-tuning filter
     * then starts from that noise, where it would otherwise have to measure it first.
     *
     * @return this builder
     */
    public Builder noiseKnown() {
      noiseKnown = true;
      return this;
    }

    /**
     * Keeps the estimate of an axis within limits.
     *
     * @param axis the axis, from 0
     * @param min the lowest value; may be infinite
     * @param max the highest value; may be infinite
     * @return this builder
     */
    public Builder limits(int axis, double min, double max) {
      if (axis < 0 || axis >= lowest.length || !(min < max)) {
        throw new IllegalArgumentException(
            "limits need one of the model's axes, and min below max");
      }
      lowest[axis] = min;
      highest[axis] = max;
      return this;
    }

    /**
     * Sets over how many steps the horizons' predictions are compared.
     *
     * @param steps at least 1; 30 by default
     * @return this builder
     */
    public Builder memory(int steps) {
      if (steps < 1) {
        throw new IllegalArgumentException("the memory must be at least 1 step");
      }
      memorySteps = steps;
      return this;
    }

    /**
     * Sets for how many silent steps the filter coasts before it is stale.
     *
     * @param steps 0 or more; 30 by default
     * @return this builder
     */
    public Builder staleAfter(int steps) {
      if (steps < 0) {
        throw new IllegalArgumentException("staleAfter must be 0 or more");
      }
      staleAfter = steps;
      return this;
    }

    /**
     * Allows an F and a control input that change by step, for a little more memory.
     *
     * @return this builder
     */
    public Builder varying() {
      varying = true;
      return this;
    }

    /**
     * {@return the horizons that a filter will have, in rising order}
     *
     * @throws IllegalArgumentException if the model is not observable
     */
    public int[] bank() {
      if (horizons.length == 0) {
        horizons = Horizons.ladder(model, inverse);
      }
      return horizons.clone();
    }

    /** One table serves all the filters built, which may be a simulated network's thousands. */
    private synchronized double[] powers(double[] map, int horizon) {
      if (!varying && powers.length <= Window.block(horizon) * map.length) {
        powers = Windows.powers(model.states(), map, horizon);
      }
      return varying ? new double[0] : powers;
    }

    /**
     * {@return a filter with no readings}
     *
     * @throws IllegalArgumentException if the model is not observable
     */
    public UfirFilter build() {
      return new UfirFilter(this, bank());
    }
  }
}
