package starling.node.local;

import static starling.node.local.Robust.TINY;

import starling.fusion.LearntStateCodec;

/**
 * One axis at one place. The neighbours' readings never vote on it. They give an expected value,
 * which fills gaps and against which the node's own sensor is judged. It allocates only when it is
 * made. docs/local.md has the equations.
 */
public final class LocalAxis {
  /** What a step has found. */
  public enum Finding {
    /** No neighbour is of use. */
    ALONE,
    OK,
    /** The reading is kept, but has left its usual relation to the neighbours. */
    DIFFERS,
    /** The reading has jumped, and waits for the next ones to bear it out. */
    HELD,
    /** The sensor repeats one number while the neighbours move. */
    STUCK,
    /** There is no reading. */
    FILLED
  }

  /** After so many steps an offset is worth publishing, with a wide deviation. */
  private static final int STEPS_TO_FILL = 4;

  /** After so many, variances are sound enough to clip by and to find jumps with. */
  private static final int STEPS_TO_JUDGE = 10;

  /** A value that is filled in outlasts so many steps in which every neighbour's frame is lost. */
  private static final int STEPS_TO_BRIDGE = 3;

  private static final int MOVES_AVERAGED = 10;
  private static final double JUMP_DEVIATIONS = 6;
  private static final int READINGS_TO_BEAR_OUT = 3;

  /** Residuals have heavier tails than a normal distribution. */
  private static final double WIDENING = 1.2;

  /** In short steps, a stray is averaged over so many, since the expected value is noisy. */
  private static final int STRAY_STEPS = 20;

  // A young model's deviation is widened for so long, by a drift that is followed so far.
  private static final double YOUTH_DAYS = 3;
  private static final double DRIFT_DAYS = 0.25;
  private static final double MOST_YOUTH_WIDENING = 100;

  private final Pace pace;
  private final double statedVariance;
  private final Neighbourhood neighbours;
  private final Regression regression;
  private final Residuals residuals;
  private final Departure departure;
  private final Repeats own;
  private long step;

  // The value less the expected one, and its variance. NaN if the last step had no such pair.
  private double stray = Double.NaN;
  private double strayVariance;
  private long takenStep;
  private int heldReadings;

  // The reading less the common signal: now, and before the present number first came.
  private double gap = Double.NaN;
  private double gapBefore;
  private boolean changed;
  private boolean stuck;

  private Finding finding = Finding.ALONE;
  private double value = Double.NaN;
  private double deviation = Double.NaN;
  private double expected = Double.NaN;
  private double expectedVariance;
  private double moveVariance;
  private int bridged;

  /**
   * An axis of which nothing is known.
   *
   * @param sensors how many other sensors it can hear; 1 or more
   * @param heldSteps for how many more steps their readings stand, if they come in batches
   * @param statedVariance of its own sensor's noise; 0 if none is stated
   */
  public LocalAxis(int sensors, Pace pace, int heldSteps, double statedVariance) {
    this.pace = pace;
    this.statedVariance = statedVariance;
    neighbours = new Neighbourhood(sensors, pace, heldSteps);
    regression = new Regression(1 + sensors, pace);
    residuals = new Residuals(pace);
    departure = new Departure(pace);
    own = new Repeats(pace);
    // After a reboot it is not known how long ago the last reading was.
    takenStep = (long) -pace.day();
  }

  /** Takes, for the next step, a reading of another sensor that is so many steps old. */
  public void hear(int sensor, double reading, int age) {
    neighbours.take(sensor, reading, step, age);
  }

  /** Takes, for the next step, the number that the node's own sensor gave. */
  public void read(double reading) {
    own.take(reading, step);
    changed |= own.hasJustChanged();
  }

  /**
   * Makes a step.
   *
   * @param reading the node's own, or NaN; at a {@link Pace#fast} pace, already filtered
   */
  public void update(double reading) {
    if (neighbours.update(step)) {
      compare(reading);
      bridged = 0;
    } else if (finding == Finding.FILLED && Double.isNaN(reading) && bridged++ < STEPS_TO_BRIDGE) {
      // The value stands, and may be off by as many usual moves as there have been steps.
      deviation = Math.sqrt(deviation * deviation + (2 * bridged - 1) * moveVariance);
      expected = Double.NaN;
    } else {
      // With nobody to compare with, a sensor that was stuck is so until its number changes.
      stuck &= !changed;
      finding = stuck ? Finding.STUCK : Finding.ALONE;
      value = Double.NaN;
      deviation = Double.NaN;
      expected = Double.NaN;
      stray = Double.NaN;
      residuals.noteMissed();
    }
    changed = false;
    step++;
  }

  private void compare(double reading) {
    double[] features = neighbours.features;
    double prediction = features[0] + regression.predict(features);
    expectedVariance =
        neighbours.unrest() * residuals.variance
            + neighbours.missingVariance(regression.weights)
            + TINY;
    if (!Double.isNaN(expected)) {
      double move = prediction - expected;
      moveVariance += (move * move - moveVariance) / MOVES_AVERAGED;
    }
    expected = regression.count() >= STEPS_TO_FILL ? prediction : Double.NaN;
    boolean continues = !Double.isNaN(stray);
    if (!continues) {
      stray = 0;
      strayVariance = residuals.variance;
    }
    if (Double.isNaN(reading)) {
      fill(Finding.FILLED);
      return;
    }
    watchForSticking(reading - features[0]);
    double residual = reading - prediction;
    double limit =
        JUMP_DEVIATIONS * Math.sqrt(neighbours.unrest() * residuals.innovation + strayVariance)
            + TINY;
    boolean surprising = Math.abs(residual - stray) > limit;
    // This excuses a move that the neighbours share, one of theirs alone, and a return.
    boolean jump =
        judges()
            && !pace.fast()
            && surprising
            && Math.abs(reading - value) > limit
            && Math.abs(residual) > limit;
    heldReadings = jump ? heldReadings + 1 : 0;
    if (stuck) {
      fill(Finding.STUCK);
    } else if (jump && heldReadings < READINGS_TO_BEAR_OUT) {
      fill(Finding.HELD);
    } else {
      take(reading, residual, continues && !surprising && residuals.tookLast());
    }
  }

  private boolean judges() {
    return regression.count() > STEPS_TO_JUDGE;
  }

  private void watchForSticking(double newGap) {
    if (changed || Double.isNaN(gap)) {
      stuck = false;
      gapBefore = Double.isNaN(gap) ? newGap : gap;
    }
    gap = newGap;
    if (own.flat()) {
      // Few neighbours say little of how places differ, and short steps give many more chances.
      boolean wary = pace.fast() || neighbours.usedCount() < 3;
      double variance = Math.max(neighbours.usualVariance(), wary ? 2 * residuals.variance : 0);
      stuck |=
          Math.abs(gap - gapBefore) > 2 * Math.max(Math.sqrt(variance), own.resolution()) + TINY;
    }
  }

  /** Nothing is learnt, and the last stray fades. */
  private void fill(Finding why) {
    finding = why;
    double kept =
        why == Finding.STUCK ? 0 : residuals.persistence(judges() ? residuals.smoothing() : 0);
    stray *= kept;
    strayVariance = kept * kept * strayVariance + (1 - kept * kept) * residuals.variance;
    residuals.noteMissed();
    value = expected + stray;
    double variance =
        strayVariance * expectedVariance / (residuals.variance + TINY) + youthVariance();
    deviation =
        Double.isNaN(value) ? value : WIDENING * Math.sqrt(Math.max(variance, leastVariance()));
  }

  /**
   * What the first days have not yet shown of how places differ. A random walk that had a variance
   * V within a time T moves by a variance of 6 V t / T in a further time t.
   */
  private double youthVariance() {
    double learnt = Math.max(1, regression.count());
    double unseen = Math.max(0, 1 - learnt / (YOUTH_DAYS * pace.day()));
    double ahead = Math.min((double) (step - takenStep), DRIFT_DAYS * pace.day());
    return unseen * Math.min(6 * ahead / learnt, MOST_YOUTH_WIDENING) * expectedVariance;
  }

  private double leastVariance() {
    return Math.max(statedVariance, own.resolution() * own.resolution() / 12);
  }

  private void take(double reading, double residual, boolean smooths) {
    double innovated = residual - stray;
    double smoothing = smooths && judges() && !pace.fast() ? residuals.smoothing() : 0;
    value = reading - smoothing * innovated;
    deviation = Math.sqrt(Math.max(residuals.noise, leastVariance()) * (1 - smoothing));
    if (pace.fast()) {
      stray += smooths ? innovated / Math.min(STRAY_STEPS, pace.lag() / 2) : innovated;
      strayVariance = residuals.innovation;
    } else {
      stray = residual - smoothing * innovated;
      strayVariance = Math.max(residuals.noise, 0) * (1 - smoothing);
    }
    heldReadings = 0;
    takenStep = step;
    learn(reading, residual, innovated);
    residuals.noteTaken(reading, residual);
  }

  private void learn(double reading, double residual, double innovated) {
    if (regression.count() >= Math.max(pace.day(), STEPS_TO_JUDGE)) {
      departure.take(residual / Math.sqrt(expectedVariance));
    }
    boolean differs = departure.steps() > 0;
    finding = differs ? Finding.DIFFERS : Finding.OK;
    if (departure.steps() > Math.min(regression.count(), pace.memory())) {
      // It has differed for as long as it was ever normal, so this is the new normal.
      regression.forget();
      residuals.forget();
      departure.forget();
    } else if (!own.flat() && !(differs && residual * residual > 9 * expectedVariance)) {
      boolean clips = judges();
      double clipped = clips ? Robust.clip(residual, expectedVariance) : residual;
      regression.learn(neighbours.features, reading - residual + clipped - neighbours.features[0]);
      if (regression.count() > 1) {
        residuals.learn(clipped, residual, innovated, regression.count(), clips, step);
      } else {
        // The first residual was the whole offset, which is now in the prediction.
        stray = 0;
      }
    }
  }

  /** What the last step found. */
  public Finding finding() {
    return finding;
  }

  /** Whether the node's ordinary filter gives a better value of a reading than this does. */
  public boolean defersToFilter() {
    return pace.fast() || !judges();
  }

  /** The value at this place; NaN if it is alone, or has no reading and has learnt too little. */
  public double value() {
    return value;
  }

  /** Its standard deviation. */
  public double deviation() {
    return deviation;
  }

  /** What the neighbours predict for this place; NaN if they cannot. */
  public double expected() {
    return expected;
  }

  /** How many other sensors went into that. */
  public int sensorsUsed() {
    return neighbours.usedCount();
  }

  /** Drops the last readings and the value, and keeps what has been learnt. */
  public void restart() {
    neighbours.dropReadings();
    residuals.noteMissed();
    stray = Double.NaN;
    value = Double.NaN;
  }

  /** Saves or restores what has been learnt. */
  public void keep(LearntStateCodec codec) {
    neighbours.keep(codec);
    regression.keep(codec);
    residuals.keep(codec);
    departure.keep(codec);
    own.keep(codec);
  }
}
