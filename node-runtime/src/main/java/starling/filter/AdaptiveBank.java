package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Matrices;

/**
 * The bank that needs no tuning. It fits each order of the model over each horizon, and blends the
 * fits by how well they have predicted, so that a steady value is averaged and a moving one is
 * followed. The weights of the readings need only be in proportion: it measures their scale.
 */
final class AdaptiveBank extends Bank {
  /** Prediction errors are taken to follow Student's t with so many degrees of freedom. */
  private static final double TAIL = 5;

  /** The same for a fit's error on readings that it has already taken, which should be smaller. */
  private static final double TAIL_ACROSS_GAP = 3;

  /** Over the filter's memory, this part of the weights flows back to the prior. */
  private static final double FLOW_PER_MEMORY = 0.3;

  /** The odds, after the usual time between readings, that the past says nothing about the next. */
  private static final double BREAK_ODDS = 1e-5;

  /** The fits leave out what the model gets wrong, so their variance alone covers too little. */
  private static final double WIDENING = 1.5;

  /** A reading this many variances from the new estimate casts doubt on the estimate. */
  private static final double UNEXPLAINED = 12;

  /** A stated noise counts as so many measured errors in the scale, and in its uncertainty. */
  private static final int STATED_SAMPLES = 2;

  private static final int STATED_CONFIDENCE = 8;

  /** The weight of a trend from before a jump, against that of one step's readings. */
  private static final double FAINT = 0.03;

  /** A silence is a gap if it is longer than one and a half usual ones by so many steps. */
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

  /** What the last readings said against the blend, if that was too much to be their noise. */
  private final double[] unexplained;

  /** Where the last blend would be by now, if nothing had held it back. */
  private final double[] trend;

  /** Whether the whole model has ever been determined, and has since predicted exactly. */
  private boolean started;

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
    // A trend is followed for no longer than it has been seen.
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
   * Lets the trends from before a jump stand in, as faint readings, until new ones outweigh them.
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
        add(0, scratch, state[i], FAINT * meanWeight * effect * effect);
      }
    }
  }

  /** Whether the model is levels and their trends, with nothing known to push them. */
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

  /** Scores the predictions, and returns the chance that the readings break with the past. */
  private double score() {
    int longest = fits.last();
    int directions = innovation.directions();
    if (longest < 0 || directions == 0) {
      return 0;
    }
    double expected = directions + Matrices.dot(innovation.information, fits.meanGain, n * n);
    double sample = innovation.error(vector) / expected;
    double spread = TAIL * Math.max(scale.count() > 0 ? scale.value() : sample, leastScale());
    // A weak reading, as in a burst of noise, cannot show that a short fit is needed.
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
      // Against errors of zero, the cap on samples would hide the first real ones.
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
    // A break favours each order's shortest fit. In a model that has no level that is mostly noise.
    if (hasLevel) {
      posterior.favourShortest(breakChance, fits.valid);
    }
  }

  /**
   * The shortest level is this step's readings. Where it is older, the blend stands in for them.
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
   * A window that spans a gap holds old readings that may outweigh the new ones, and the fit is
   * then not what it predicted. So each must also pass near the readings that it has just taken.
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

  /** The trend may be right after all, so the variance grows by what is cut off. */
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
