package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Matrices;

/**
 * The bank that needs no tuning. It fits each order of the model over each horizon, and blends the
 * fits by how well they have predicted, so that a steady value is averaged and a moving one is
 * followed. The weights of the readings need only be in proportion: it measures their scale.
 */
final class AdaptiveBank extends Bank {
  /**
   * The degrees of freedom of the Student's t distribution that prediction errors are assumed to
   * follow.
   */
  private static final double TAIL = 5;

  /**
   * Replaces {@link #TAIL} as the scale when a fit is scored on readings that it has already taken,
   * since those errors should be smaller.
   */
  private static final double TAIL_ACROSS_GAP = 3;

  /** Over the filter's memory, this part of the weights flows back to the prior. */
  private static final double FLOW_PER_MEMORY = 0.3;

  /**
   * The prior odds that a reading is unrelated to the past, as after a jump, when it comes at the
   * usual interval. They grow with the square of the silence.
   */
  private static final double BREAK_ODDS = 1e-5;

  /** The fits' variance leaves out the model's own error, so it is inflated by this factor. */
  private static final double WIDENING = 1.5;

  /**
   * If the readings' squared residual is over this many times the noise variance, the excess is
   * added to the estimate's variance.
   */
  private static final double UNEXPLAINED = 12;

  /** A stated noise has the weight of this many measured errors in the running noise scale. */
  private static final int STATED_SAMPLES = 2;

  /** A stated noise counts as this many measured errors in {@link #allowanceForFewErrors}. */
  private static final int STATED_CONFIDENCE = 8;

  /**
   * After a jump, the old rate is kept as a pseudo-reading with this fraction of the weight of one
   * step's readings.
   */
  private static final double OLD_TREND_WEIGHT = 0.03;

  /** A silence is a gap if it exceeds 1.5 times the usual interval by this many steps. */
  private static final int GAP_STEPS = 3;

  private static final double GAP_DRIFT = 1.2;

  private static final int SCALE_MEMORY = 50;
  private static final double SCALE_CAP = 12;

  private final Fits fits;
  private final FitWeights posterior;
  private final Innovation innovation;
  private final SeenRange[] ranges;
  private final NoiseScale scale = new NoiseScale(SCALE_MEMORY, SCALE_CAP);
  private final boolean noiseKnown;
  private final boolean hasLevel;
  private final double[] likelihoods;
  private final double[] vector;
  private final double[] scratch;

  /**
   * The change of state that would explain the last readings' residual, where that is too large to
   * be noise. It is added to the covariance.
   */
  private final double[] unexplained;

  /** The last fitted blend, predicted to the present step with no limit on its trend or range. */
  private final double[] trend;

  /** Whether a fit of the whole model has ever had an estimate. */
  private boolean started;

  /** Whether the whole model has so far predicted every reading exactly. */
  private boolean noiseless;

  private boolean fitted;
  private boolean restarted;
  private boolean driven;
  private int silentSteps;
  private int updates;
  private double usualGap;
  private double meanWeight;

  AdaptiveBank(Model model, Fits fits, int memorySteps, boolean noiseKnown) {
    super(model.states(), fits.windows);
    this.fits = fits;
    this.noiseKnown = noiseKnown;
    innovation = new Innovation(n);
    ranges = Arrays.stream(Orders.levels(model)).mapToObj(SeenRange::new).toArray(SeenRange[]::new);
    hasLevel = fits.orders.length > 1 || ranges.length > 0;
    posterior =
        new FitWeights(fits.horizons, fits.orders.length, FLOW_PER_MEMORY / memorySteps, hasLevel);
    likelihoods = new double[fits.count];
    vector = new double[n];
    scratch = new double[n * n];
    unexplained = new double[n];
    trend = new double[n];
    clear();
  }

  @Override
  void advance(double[] transition, double[] drive, double[] map) {
    windows.advance(map);
    silentSteps = Math.min(silentSteps + 1, UfirFilter.MAX_HORIZON);
    for (int i = 0; i < n; i++) {
      driven |= drive[i] != 0;
    }
    // In a silence, a fit follows its trend for no longer than its own horizon.
    fits.predict(transition, drive, !noiseless && isTrend() ? silentSteps : 0);
    kernels.transform(transition, trend, drive);
    if (silentSteps == 1 && fitted) {
      // No fit has lost its trend yet, so the blend of their predictions is that of the blend.
      System.arraycopy(trend, 0, vector, 0, n);
    } else {
      fits.blendStates(vector);
    }
    innovation.start(vector);
    if (restarted) {
      restarted = false;
      carryTrends(transition);
    }
  }

  /**
   * After a jump, adds the old rates as pseudo-readings of low weight, which new readings soon
   * outweigh.
   */
  private void carryTrends(double[] transition) {
    Matrices.transform(transition, state, scratch, n);
    for (int i = 0; i < n; i++) {
      double effect = 0;
      for (int j = 0; j < ranges.length && !fits.orders[0].keeps(i); j++) {
        effect = Math.max(effect, Math.abs(transition[ranges[j].state * n + i]));
      }
      if (effect > 0 && Double.isFinite(state[i])) {
        Arrays.fill(scratch, 0);
        scratch[i] = 1;
        add(0, scratch, state[i], OLD_TREND_WEIGHT * meanWeight * effect * effect);
      }
    }
  }

  /** Whether the model is a polynomial with no control input. */
  private boolean isTrend() {
    return ranges.length > 0 && !driven;
  }

  @Override
  void scorePresent(int age, double[] h, double y, double weight) {
    innovation.add(age, h, y, weight);
  }

  @Override
  boolean update() {
    boolean arrived = innovation.weight() > 0;
    if (arrived) {
      innovation.solve();
      double breakChance = score();
      updates = Math.min(updates + 1, SCALE_MEMORY);
      meanWeight += (innovation.weight() - meanWeight) / updates;
      int gap = Math.max(1, silentSteps - innovation.leastAge());
      silentSteps = Math.min(silentSteps, innovation.leastAge());
      refit(breakChance);
      if (gap > 1.5 * usualGap + GAP_STEPS && hasLevel && updates > 2) {
        scoreAcrossGap();
      }
      // The median gap, roughly, so that rare long silences do not pass for the usual pace.
      usualGap =
          updates <= 2 ? gap : Math.max(usualGap / GAP_DRIFT, Math.min(gap, usualGap * GAP_DRIFT));
      // While the whole model has predicted every reading exactly, no simpler one can be better.
      fits.weigh(posterior.values, noiseless);
    }
    fitted = fits.blendStates(state);
    if (!fitted) {
      return false;
    }
    if (arrived) {
      System.arraycopy(state, 0, trend, 0, n);
      noteRanges();
      findUnexplained();
    }
    blendCovariance();
    return started && Matrices.isFinite(state, n);
  }

  /**
   * Updates the fits' weights from their predictions, and returns the probability that the readings
   * are unrelated to the past.
   */
  private double score() {
    int longest = fits.last();
    int directions = innovation.directions();
    if (longest < 0 || directions == 0) {
      return 0;
    }
    double expected = directions + Matrices.dot(innovation.information, fits.meanGain, n * n);
    double sample = innovation.error(vector) / expected;
    double spread = TAIL * Math.max(scale.count() > 0 ? scale.value() : sample, leastScale());
    // A reading of low weight, as in a burst of noise, is poor evidence that a short fit is needed.
    double weakness = Math.max(0, 1 - 2 * innovation.weight() / meanWeight);
    findLikelihoods(spread);
    if (weakness > 0) {
      favourPreciseFits(weakness);
    }
    double meanLikelihood = posterior.update(likelihoods);
    scale.add(sample, leastScale());
    if (noiseless
        && started
        && innovation.error(fits.states, longest * n) > innovation.roundingError()) {
      // The scale is near zero after exact data, and its cap on samples would hide the first real
      // errors, so restart it.
      noiseless = false;
      scale.start(Math.max(scale.value(), sample / scale.count()), scale.count());
    }
    double odds = BREAK_ODDS * silentSteps * silentSteps / (usualGap * usualGap);
    return odds / (odds + meanLikelihood);
  }

  /**
   * Finds each fit's likelihood under Student's t, or -1 if it has no estimate. The power is built
   * from square roots, which are exact on every processor and far quicker than logarithms.
   */
  private void findLikelihoods(double spread) {
    double[] out = likelihoods;
    boolean[] valid = fits.valid;
    int directions = innovation.directions();
    boolean odd = directions % 2 == 1;
    fits.errors(innovation, out);
    for (int fit = 0; fit < out.length; fit++) {
      double base = spread / (spread + out[fit]);
      double likelihood = base * base * (odd ? Math.sqrt(base) : 1);
      for (int i = 1; i < directions; i += 2) {
        likelihood *= base;
      }
      out[fit] = valid[fit] ? likelihood : -1;
    }
  }

  /** Lowers the likelihood of each fit by how uncertain its prediction of the readings was. */
  private void favourPreciseFits(double weakness) {
    for (int fit = 0; fit < fits.count; fit++) {
      if (fits.valid[fit]) {
        double gain = 0;
        for (int i = 0; i < n * n; i++) {
          gain += innovation.information[i] * fits.gains[fit * n * n + i];
        }
        double variance = 1 + meanWeight * gain / innovation.weight();
        likelihoods[fit] /= 1 + 1.2 * weakness * (Math.sqrt(Math.sqrt(variance)) - 1);
      }
    }
  }

  /** Readings that repeat are predicted exactly, but are no more exact than their rounding. */
  private double leastScale() {
    double least = innovation.roundingError();
    for (SeenRange range : ranges) {
      least = Math.max(least, meanWeight * range.quantisation.lastingVariance());
    }
    return least;
  }

  private void refit(double breakChance) {
    fits.refit();
    started |= fits.determined();
    // If the readings are unrelated to the past, each order's shortest fit is best. That is skipped
    // for a model with no level, whose shortest fit is mostly noise.
    if (hasLevel) {
      posterior.favourShortest(breakChance, fits.valid);
    }
  }

  /**
   * Records the range and resolution of the values seen. The level fit of horizon 1 is this step's
   * readings. If the shortest valid fit is longer, the blend is recorded too.
   */
  private void noteRanges() {
    int shortest = fits.first();
    for (SeenRange range : ranges) {
      if (noiseKnown) {
        range.quantisation.bound(1 / meanWeight);
      }
      range.quantisation.add(fits.states[shortest * n + range.state]);
      range.widen(fits.states[shortest * n + range.state]);
      if (fits.horizon(shortest) > 1) {
        range.widen(state[range.state]);
      }
    }
  }

  /**
   * After a gap, scores each fit on the readings that it has just taken. A window that spans the
   * gap holds old readings that may outweigh the new ones, so a fit that predicted well can still
   * be far off.
   */
  private void scoreAcrossGap() {
    double spread = TAIL_ACROSS_GAP * Math.max(scale.value(), leastScale());
    findLikelihoods(spread);
    posterior.update(likelihoods);
  }

  private void findUnexplained() {
    double excess =
        1 - UNEXPLAINED * scale.value() * innovation.directions() / innovation.error(state);
    if (excess > 0 && scale.count() > 0) {
      innovation.correction(state, unexplained);
      Matrices.scale(unexplained, Math.sqrt(excess), n);
    } else {
      Arrays.fill(unexplained, 0);
    }
  }

  private void blendCovariance() {
    // Errors smaller than a known noise mean that it changes slowly, and so does not average away.
    double noise = noiseKnown ? Math.max(1, scale.value()) : scale.value();
    double variance = scale.count() == 0 ? Double.NaN : noise * allowanceForFewErrors();
    fits.blendCovariance(state, variance, silentSteps, covariance);
    Matrices.addOuter(covariance, 1, unexplained, n);
    Matrices.scale(covariance, WIDENING, n * n);
    for (int i = 0; i < ranges.length && isTrend(); i++) {
      keepNear(ranges[i]);
    }
  }

  /** Approximates the square of Student's t over the normal deviate, at 95 %. */
  private double allowanceForFewErrors() {
    double inverse = 1.0 / (scale.count() + (noiseKnown ? STATED_CONFIDENCE : 0));
    return 1 + inverse * (2.5 + inverse * (12 + 25 * inverse));
  }

  /**
   * Keeps a level near the range of the values seen. The trend may be right after all, so the
   * variance grows by the square of what is cut off.
   */
  private void keepNear(SeenRange range) {
    int i = range.state;
    double deviation = Math.sqrt(scale.value() * ranges.length / meanWeight);
    double limited = range.limit(state[i], deviation, silentSteps);
    covariance[i * n + i] += (limited - trend[i]) * (limited - trend[i]);
    covariance[i * n + i] += range.quantisation.lastingVariance();
    state[i] = limited;
  }

  @Override
  int silentStepsCovered() {
    return Integer.MAX_VALUE;
  }

  @Override
  double meanHorizon() {
    return fits.meanHorizon;
  }

  @Override
  double[] gain() {
    return fits.longestGain();
  }

  @Override
  void restart() {
    if (isTrend()) {
      forgetReadings();
      posterior.restart();
      restarted = started;
    }
  }

  private void forgetReadings() {
    windows.clear();
    fits.clear();
    fitted = false;
  }

  @Override
  void clear() {
    forgetReadings();
    posterior.clear();
    scale.start(noiseKnown ? 1 : 0, noiseKnown ? STATED_SAMPLES : 0);
    for (SeenRange range : ranges) {
      range.clear();
    }
    started = false;
    restarted = false;
    noiseless = true;
    driven = false;
    silentSteps = 0;
    updates = 0;
    usualGap = 1;
    meanWeight = 0;
  }
}
