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

  /** Over the filter's memory, this part of the shares is dealt again. */
  private static final double FLOW_PER_MEMORY = 0.3;

  /** The odds, one step after a reading, that the past says nothing about the next. */
  private static final double BREAK_ODDS = 1e-5;

  /** The fits leave out what the model gets wrong, so their variance alone covers too little. */
  private static final double WIDENING = 1.5;

  /** A reading this many variances from the new estimate casts doubt on the estimate. */
  private static final double UNEXPLAINED = 12;

  /** A stated noise counts as so many measured errors in the scale, and in its uncertainty. */
  private static final int STATED_SAMPLES = 2;

  /** The weight of a trend from before a jump, against that of one step's readings. */
  private static final double FAINT = 0.03;

  /** A silence is a gap if it is longer than usual by more than so many steps. */
  private static final int GAP_STEPS = 4;

  private static final int STATED_CONFIDENCE = 8;
  private static final int SCALE_MEMORY = 50;
  private static final double SCALE_CAP = 12;

  private final int[] horizons;
  private final Order[] orders;
  private final Fit[] fits;
  private final Shares shares;
  private final Innovation innovation;
  private final SeenRange[] ranges;
  private final NoiseScale scale = new NoiseScale(SCALE_MEMORY, SCALE_CAP);
  private final boolean noiseKnown;
  private final boolean hasLevel;
  private final double[] likelihoods;
  private final double[] total;
  private final double[] vector;
  private final double[] scratch;

  // The fits' mean G, and the mean of G / N, by which it grows with each silent step.
  private final double[] meanGain;
  private final double[] gainGrowth;

  /** The gain of each state that the simpler fits hold at zero without knowing that it is. */
  private final double[] heldGain;

  /** What the last readings said against the blend, if that was too much to be their noise. */
  private final double[] unexplained;

  /** Where the last blend would be by now, if nothing had held it back. */
  private final double[] trend;

  private boolean started;
  private boolean restarted;
  private boolean noiseless;
  private boolean driven;
  private int silentSteps;
  private int updates;
  private double usualGap;
  private double meanWeight;
  private double meanHorizon;

  /** One order at one horizon. Between advance and update its state is its prediction. */
  private static final class Fit {
    final int horizon;
    final double[] state;
    final double[] gain;
    boolean valid;

    /** Its part in the blend. */
    double weight;

    Fit(int horizon, int n) {
      this.horizon = horizon;
      state = new double[n];
      gain = new double[n * n];
    }
  }

  AdaptiveBank(
      Model model,
      int[] horizons,
      int memorySteps,
      boolean noiseKnown,
      double[] map,
      double[] powers) {
    super(model.states(), horizons, map, powers);
    this.horizons = horizons;
    this.noiseKnown = noiseKnown;
    orders =
        Arrays.stream(Orders.of(model))
            .map(states -> new Order(states, n, kernels))
            .toArray(Order[]::new);
    fits = new Fit[orders.length * horizons.length];
    Arrays.setAll(fits, i -> new Fit(horizons[i % horizons.length], n));
    innovation = new Innovation(n);
    ranges = Arrays.stream(Orders.levels(model)).mapToObj(SeenRange::new).toArray(SeenRange[]::new);
    hasLevel = orders.length > 1 || ranges.length > 0;
    shares = new Shares(horizons, orders.length, FLOW_PER_MEMORY / memorySteps, hasLevel);
    likelihoods = new double[fits.length];
    total = new double[n * n + n];
    vector = new double[n];
    scratch = new double[n * n];
    meanGain = new double[n * n];
    gainGrowth = new double[n * n];
    heldGain = new double[n];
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
    for (Fit fit : fits) {
      if (fit.valid) {
        if (silentSteps > fit.horizon && !noiseless && isTrend()) {
          levelOff(fit);
        }
        kernels.transform(transition, fit.state, drive);
      }
    }
    Matrices.sandwich(transition, meanGain, scratch, n);
    Matrices.sandwich(transition, gainGrowth, scratch, n);
    kernels.transform(transition, trend, drive);
    blendStates(vector);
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
      for (int j = 0; j < ranges.length && !orders[0].keeps(i); j++) {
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

  /** A trend is followed for no longer than it has been seen. */
  private void levelOff(Fit fit) {
    for (int i = 0; i < n; i++) {
      fit.state[i] = orders[0].keeps(i) ? fit.state[i] : 0;
    }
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
      if (gap > usualGap + GAP_STEPS && hasLevel && scale.count() > 0) {
        scoreAcrossGap();
      }
      usualGap += (Math.min(gap, 2 * usualGap) - usualGap) / updates;
      weighFits();
      blendGains();
    }
    if (!started || !blendStates(state)) {
      return false;
    }
    if (arrived) {
      System.arraycopy(state, 0, trend, 0, n);
      findUnexplained();
    }
    blendCovariance();
    return Matrices.isFinite(state, n);
  }

  /** Scores the predictions, and returns the chance that the readings break with the past. */
  private double score() {
    Fit longest = null;
    for (Fit fit : fits) {
      longest = fit.valid ? fit : longest;
    }
    int directions = innovation.directions();
    if (longest == null || directions == 0) {
      return 0;
    }
    double expected = directions + Matrices.dot(innovation.information, meanGain, n * n);
    double sample = innovation.error(vector) / expected;
    double spread = TAIL * Math.max(scale.count() > 0 ? scale.value() : sample, leastScale());
    // A weak reading, as in a burst of noise, cannot show that a short fit is needed.
    double weakness = Math.max(0, 1 - 2 * innovation.weight() / meanWeight);
    for (int i = 0; i < fits.length; i++) {
      likelihoods[i] = fits[i].valid ? likelihood(fits[i], spread, weakness) : -1;
    }
    double meanLikelihood = shares.update(likelihoods);
    scale.add(sample, leastScale());
    if (noiseless && started && innovation.error(longest.state) > innovation.roundingError()) {
      // Against errors of zero, the cap on samples would hide the first real ones.
      noiseless = false;
      scale.start(Math.max(scale.value(), sample / scale.count()), scale.count());
    }
    double odds = BREAK_ODDS * silentSteps * silentSteps;
    return odds / (odds + meanLikelihood);
  }

  /** Square roots are exact on every processor, and far quicker than logarithms. */
  private double likelihood(Fit fit, double spread, double weakness) {
    double base = 1 / (1 + innovation.error(fit.state) / spread);
    int directions = innovation.directions();
    double likelihood = base * base * (directions % 2 == 1 ? Math.sqrt(base) : 1);
    for (int i = 1; i < directions; i += 2) {
      likelihood *= base;
    }
    if (weakness > 0) {
      double gain = Matrices.dot(innovation.information, fit.gain, n * n) / innovation.weight();
      likelihood /= 1 + 1.2 * weakness * (Math.sqrt(Math.sqrt(1 + meanWeight * gain)) - 1);
    }
    return likelihood;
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
    int shortest = -1;
    for (int h = 0; h < horizons.length; h++) {
      windows.total(h, total);
      for (int order = 0; order < orders.length; order++) {
        int at = order * horizons.length + h;
        fits[at].valid = orders[order].fit(total, fits[at].state, fits[at].gain);
        shortest = shortest < 0 && fits[at].valid ? at : shortest;
        started |= fits[at].valid && order == orders.length - 1;
      }
    }
    // A break favours each order's shortest fit. In a model that has no level that is mostly noise.
    for (int i = 0; i < fits.length && hasLevel; i++) {
      if (fits[i].valid && (i % horizons.length == 0 || !fits[i - 1].valid)) {
        shares.transfer(breakChance, i);
      }
    }
    if (shortest >= 0) {
      for (SeenRange range : ranges) {
        if (noiseKnown) {
          range.quantisation.bound(1 / meanWeight);
        }
        range.add(fits[shortest].state[range.state]);
      }
    }
  }

  /**
   * A window that spans a gap holds old readings that may outweigh the new ones, and the fit is
   * then not what it predicted. So each must also pass near the readings that it has just taken.
   */
  private void scoreAcrossGap() {
    double spread = TAIL_ACROSS_GAP * Math.max(scale.value(), leastScale());
    for (int i = 0; i < fits.length; i++) {
      likelihoods[i] = fits[i].valid ? likelihood(fits[i], spread, 0) : -1;
    }
    shares.update(likelihoods);
  }

  /** While the whole model has predicted every reading exactly, no simpler one can be better. */
  private void weighFits() {
    int whole = fits.length - horizons.length;
    int first = noiseless && fits[fits.length - 1].valid ? whole : 0;
    double sum = 0;
    for (int i = 0; i < fits.length; i++) {
      fits[i].weight = fits[i].valid && i >= first ? shares.values[i] + Double.MIN_NORMAL : 0;
      sum += fits[i].weight;
    }
    meanHorizon = 0;
    for (Fit fit : fits) {
      fit.weight = sum > 0 ? fit.weight / sum : 0;
      meanHorizon += fit.weight * fit.horizon;
    }
  }

  private void blendGains() {
    Arrays.fill(meanGain, 0);
    Arrays.fill(gainGrowth, 0);
    Arrays.fill(heldGain, 0);
    Fit whole = fits[fits.length - 1];
    for (int h = horizons.length - 1; h >= 0; h--) {
      Fit wholeHere = fits[fits.length - horizons.length + h];
      whole = wholeHere.valid ? wholeHere : whole;
      for (int order = 0; order < orders.length; order++) {
        Fit fit = fits[order * horizons.length + h];
        if (fit.weight > 0) {
          Matrices.addScaled(meanGain, fit.weight, fit.gain, n * n);
          Matrices.addScaled(gainGrowth, fit.weight / fit.horizon, fit.gain, n * n);
          for (int i = 0; i < n && order < orders.length - 1; i++) {
            double gain = whole.valid ? whole.gain[i * n + i] : fit.gain[0];
            heldGain[i] += orders[order].keeps(i) ? 0 : fit.weight * gain;
          }
        }
      }
    }
  }

  /** Writes the weighted mean of the fits; false, writing zeros, if there are none. */
  private boolean blendStates(double[] out) {
    Fit origin = null;
    Arrays.fill(out, 0);
    for (Fit fit : fits) {
      if (fit.weight > 0) {
        origin = origin == null ? fit : origin;
        for (int i = 0; i < n; i++) {
          out[i] += fit.weight * (fit.state[i] - origin.state[i]);
        }
      }
    }
    if (origin != null) {
      Matrices.addScaled(out, 1, origin.state, n);
    }
    return origin != null;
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
    for (int i = 0; i < n * n; i++) {
      covariance[i] = variance * (meanGain[i] + 3 * silentSteps * gainGrowth[i]);
    }
    for (int i = 0; i < n; i++) {
      covariance[i * n + i] += variance * heldGain[i];
    }
    for (Fit fit : fits) {
      if (fit.weight > 0) {
        for (int i = 0; i < n; i++) {
          vector[i] = fit.state[i] - state[i];
        }
        Matrices.addOuter(covariance, fit.weight, vector, n);
      }
    }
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
    // Late readings that lie exactly on the model are followed to the present.
    boolean exact = noiseless && innovation.weight() > 0;
    double limited = exact ? state[i] : range.limit(state[i], deviation, silentSteps);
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
    return meanHorizon;
  }

  @Override
  double[] gain() {
    return fits[fits.length - 1].gain;
  }

  @Override
  void restart() {
    if (isTrend()) {
      forgetReadings();
      shares.restart();
      restarted = started;
    }
  }

  private void forgetReadings() {
    windows.clear();
    for (Fit fit : fits) {
      fit.valid = false;
      fit.weight = 0;
    }
  }

  @Override
  void clear() {
    forgetReadings();
    shares.clear();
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
