package starling.node.local;

import static starling.node.local.Robust.TINY;

import starling.fusion.LearntStateCodec;

/**
 * One axis at one place. The neighbours' readings never vote on it. They give an expected value,
 * which fills gaps and against which the node's own sensor is judged. It allocates only when it is
 * made. docs/local.md has the equations.
 *
 * <p>The <i>residual</i> is the reading less the expected value. The <i>stray</i> is the residual
 * with the sensor's noise filtered out: how far this place really is from what its neighbours
 * predict.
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

  /**
   * Steps of learning before a gap is filled. By then the mean offset from the neighbours is of
   * use.
   */
  private static final int STEPS_TO_FILL = 4;

  /** Steps of learning before the variances are trusted to clip outliers and to detect jumps. */
  private static final int STEPS_TO_JUDGE = 10;

  /** For how many steps a filled-in value is kept when every neighbour's frame is lost. */
  private static final int STEPS_TO_BRIDGE = 3;

  private static final int MOVES_AVERAGED = 10;
  private static final double JUMP_DEVIATIONS = 6;
  private static final int READINGS_TO_BEAR_OUT = 3;

  /**
   * A factor on the deviation of a filled-in value, since residuals have heavier tails than a
   * normal distribution.
   */
  private static final double WIDENING = 1.2;

  /**
   * At a short period the expected value is noisy, so the stray is averaged over this many steps.
   */
  private static final int STRAY_STEPS = 20;

  // A model that has learnt for less than YOUTH_DAYS has not yet seen how far places drift apart.
  // Its deviation allows for that drift, over a gap of up to DRIFT_DAYS.
  private static final double YOUTH_DAYS = 3;
  private static final double DRIFT_DAYS = 0.25;
  private static final double MOST_YOUTH_WIDENING = 100;

  private final TimeConstants times;
  private final double statedVariance;
  private final Neighbourhood neighbours;
  private final Regression regression;
  private final Residuals residuals;
  private final Cusum departure;
  private final FlatlineDetector own;
  private long step;

  // The value less the expected one, and its variance. NaN if the last step had no such pair.
  private double stray = Double.NaN;
  private double strayVariance;
  private long takenStep;
  private int heldReadings;

  // The reading less the neighbours' common signal: now, and before the reading last changed. If
  // they move apart while the reading stays the same, the sensor is stuck.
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
   * @param heldSteps for how many further steps a heard reading is used, if they come in batches
   * @param statedVariance of its own sensor's noise; 0 if none is stated
   */
  public LocalAxis(int sensors, TimeConstants times, int heldSteps, double statedVariance) {
    this.times = times;
    this.statedVariance = statedVariance;
    neighbours = new Neighbourhood(sensors, times, heldSteps);
    regression = new Regression(1 + sensors, times);
    residuals = new Residuals(times);
    departure = new Cusum(times);
    own = new FlatlineDetector(times);
    // After a reboot it is not known how long ago the last reading was.
    takenStep = (long) -times.day();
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
   * @param reading the node's own, or NaN; at a {@link TimeConstants#fast} period, already filtered
   */
  public void update(double reading) {
    if (neighbours.update(step)) {
      compare(reading);
      bridged = 0;
    } else if (finding == Finding.FILLED && Double.isNaN(reading) && bridged++ < STEPS_TO_BRIDGE) {
      // The last value is kept. After k steps its variance has grown by k^2 mean squared moves.
      deviation = Math.sqrt(deviation * deviation + (2 * bridged - 1) * moveVariance);
      expected = Double.NaN;
    } else {
      // With no neighbour to compare with, a stuck sensor stays stuck until its reading changes.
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
    assert neighbours.usedCount() > 0 : "the features are stale without a neighbour";
    double[] features = neighbours.features;
    double prediction = features[0] + regression.predict(features);
    expectedVariance =
        neighbours.scatterRatio() * residuals.variance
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
        JUMP_DEVIATIONS
                * Math.sqrt(neighbours.scatterRatio() * residuals.innovation + strayVariance)
            + TINY;
    boolean surprising = Math.abs(residual - stray) > limit;
    // A jump must be surprising (not shared by the neighbours), be a move of this sensor (not of
    // theirs alone), and lead away from the expected value (not back to it).
    boolean jump =
        judges()
            && !times.fast()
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
      // The threshold is raised where false alarms are likelier: with under three neighbours, whose
      // spread is poorly known, and at a short period, where the test runs far more often.
      boolean wary = times.fast() || neighbours.usedCount() < 3;
      double variance = Math.max(neighbours.usualVariance(), wary ? 2 * residuals.variance : 0);
      stuck |=
          Math.abs(gap - gapBefore) > 2 * Math.max(Math.sqrt(variance), own.resolution()) + TINY;
    }
  }

  /**
   * Publishes the expected value, plus a decaying share of the last stray, in place of a reading.
   */
  private void fill(Finding why) {
    finding = why;
    double kept =
        why == Finding.STUCK ? 0 : residuals.persistence(judges() ? residuals.smoothing() : 0);
    assert !(kept < 0 || kept > 1) : "a stray can only decay";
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
   * The variance added while the model is too young to have seen how far places drift apart. A
   * random walk that had a variance V within a time T moves by a variance of 6 V t / T in a further
   * time t.
   */
  private double youthVariance() {
    double learnt = Math.max(1, regression.count());
    double unseen = Math.max(0, 1 - learnt / (YOUTH_DAYS * times.day()));
    double ahead = Math.min((double) (step - takenStep), DRIFT_DAYS * times.day());
    return unseen * Math.min(6 * ahead / learnt, MOST_YOUTH_WIDENING) * expectedVariance;
  }

  private double leastVariance() {
    return Math.max(statedVariance, own.resolution() * own.resolution() / 12);
  }

  private void take(double reading, double residual, boolean smooths) {
    double innovated = residual - stray;
    double smoothing = smooths && judges() && !times.fast() ? residuals.smoothing() : 0;
    value = reading - smoothing * innovated;
    deviation = Math.sqrt(Math.max(residuals.noise, leastVariance()) * (1 - smoothing));
    if (times.fast()) {
      stray += smooths ? innovated / Math.min(STRAY_STEPS, times.lag() / 2) : innovated;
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
    if (regression.count() >= Math.max(times.day(), STEPS_TO_JUDGE)) {
      departure.take(residual / Math.sqrt(expectedVariance));
    }
    boolean differs = departure.steps() > 0;
    finding = differs ? Finding.DIFFERS : Finding.OK;
    if (departure.steps() > Math.min(regression.count(), times.memory())) {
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
    return times.fast() || !judges();
  }

  /** The value at this place; NaN if it is alone, or has no reading and has learnt too little. */
  public double value() {
    return value;
  }

  /** The standard deviation of the value. */
  public double deviation() {
    return deviation;
  }

  /** What the neighbours predict for this place; NaN if they cannot. */
  public double expected() {
    return expected;
  }

  /** How many other sensors went into the expected value. */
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
