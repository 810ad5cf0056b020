package starling.tune;

import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.KalmanFilter;
import starling.filter.Model;
import starling.filter.kernel.Matrices;

/**
 * Each sensor's noise and offset, and the process noise, of one axis.
 *
 * <p>Two steps alternate. The process noise and a common scale maximise the likelihood of a Kalman
 * filter's innovations. Then each sensor's variance is set to the sum of its squared residuals over
 * its share of the redundancy (variance component estimation), and its offset to their mean.
 */
final class NoiseFit {
  private static final int ROUNDS = 3;
  private static final int SENSOR_PASSES = 5;
  private static final int SECTION_PASSES = 12;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** The range searched: log10 of a step's process noise in the level, over a reading's noise. */
  private static final int LEAST_RATIO = -20;

  private static final int MOST_RATIO = 4;
  private static final int COARSE_STRIDE = 2;

  /** Keeps one smooth sensor from being taken as perfect. */
  private static final double LEAST_RELATIVE_VARIANCE = 1e-6;

  /** Half the 95 % point of chi-squared with one degree of freedom. */
  private static final double SIGNIFICANT_LOG_LIKELIHOOD = 1.92;

  private final Series series;
  private final Model model;
  private final int[] counts;

  /** Relative to {@link #scale}, as is the filter's covariance. */
  private final double[] variances;

  private final double[] offsets;
  private final double[] residualSums;
  private final double[] residualSquares;
  private final double[] redundancies;
  private double logRatio;
  private double scale = 1;
  private boolean processNoiseSeen;
  private boolean sensorNoiseSeen;

  /** {@code model} is a polynomial whose period is 1, so that its states are alike in size. */
  NoiseFit(Series series, Model model) {
    this.series = series;
    this.model = model;
    counts = series.countsByNode();
    variances = new double[counts.length];
    Arrays.fill(variances, 1);
    offsets = new double[counts.length];
    residualSums = new double[counts.length];
    residualSquares = new double[counts.length];
    redundancies = new double[counts.length];
    fitProcessNoise(true);
    boolean several = Arrays.stream(counts).filter(count -> count > 0).count() > 1;
    for (int round = 0; several && round < ROUNDS; round++) {
      for (int pass = 0; pass < SENSOR_PASSES; pass++) {
        fitSensors();
      }
      fitProcessNoise(round == 0);
    }
    double least = filter(LEAST_RATIO);
    double most = filter(MOST_RATIO);
    double best = filter(logRatio);
    processNoiseSeen = best - least > SIGNIFICANT_LOG_LIKELIHOOD;
    sensorNoiseSeen = best - most > SIGNIFICANT_LOG_LIKELIHOOD;
  }

  /** A sensor's standard deviation. */
  double noise(int node) {
    return Math.sqrt(scale * variances[node]);
  }

  /** How much a sensor reads above the median sensor. */
  double offset(int node) {
    return offsets[node];
  }

  /** The spectral density of the process noise, with the step as the unit of time. */
  double densityPerStep() {
    return scale * density(logRatio);
  }

  /** False if the readings are explained as well with no process noise. */
  boolean processNoiseSeen() {
    return processNoiseSeen;
  }

  /** False if the quantity moves so much in a step that the sensors' noise is lost in it. */
  boolean sensorNoiseSeen() {
    return sensorNoiseSeen;
  }

  private double density(double atLogRatio) {
    return Math.pow(10, atLogRatio) / model.processNoise(1)[0];
  }

  /** A coarse scan, as the likelihood is flat at both ends, then a golden-section search. */
  private void fitProcessNoise(boolean scan) {
    double best = Double.NEGATIVE_INFINITY;
    for (int at = LEAST_RATIO; scan && at <= MOST_RATIO; at += COARSE_STRIDE) {
      double likelihood = filter(at);
      logRatio = likelihood > best ? at : logRatio;
      best = Math.max(best, likelihood);
    }
    double low = Math.max(LEAST_RATIO, logRatio - COARSE_STRIDE);
    double high = Math.min(MOST_RATIO, logRatio + COARSE_STRIDE);
    double inner = low + GOLDEN * (high - low);
    double atInner = filter(inner);
    for (int pass = 0; pass < SECTION_PASSES; pass++) {
      double mirror = low + high - inner;
      double atMirror = filter(mirror);
      double worse = atMirror > atInner ? inner : mirror;
      inner = atMirror > atInner ? mirror : inner;
      atInner = Math.max(atInner, atMirror);
      low = worse < inner ? worse : low;
      high = worse < inner ? high : worse;
    }
    logRatio = inner;
  }

  private void fitSensors() {
    filter(logRatio);
    int[] heard = IntStream.range(0, counts.length).filter(node -> counts[node] > 1).toArray();
    for (int node : heard) {
      double mean = residualSums[node] / counts[node];
      double squares = residualSquares[node] - mean * residualSums[node];
      offsets[node] += mean;
      // One reading at the old variance steadies a sensor that has very few.
      variances[node] = (squares / scale + variances[node]) / (redundancies[node] + 1);
    }
    double middleOffset = median(heard, offsets);
    double middleVariance = median(heard, variances);
    for (int node : heard) {
      offsets[node] -= middleOffset;
      variances[node] = Math.max(variances[node] / middleVariance, LEAST_RELATIVE_VARIANCE);
    }
    logRatio = Math.max(LEAST_RATIO, Math.min(MOST_RATIO, logRatio - Math.log10(middleVariance)));
  }

  private static double median(int[] nodes, double[] values) {
    double[] sorted = Arrays.stream(nodes).mapToDouble(node -> values[node]).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Runs the filter, sets the scale and residuals, and returns the log likelihood. */
  private double filter(double atLogRatio) {
    int n = model.states();
    double[] prior = Matrices.identity(n);
    Matrices.scale(prior, 1e10, n * n);
    KalmanFilter filter =
        new KalmanFilter(
            model.transition(), model.processNoise(density(atLogRatio)), new double[n], prior);
    double[] level = new double[n];
    level[0] = 1;
    Arrays.fill(residualSums, 0);
    Arrays.fill(residualSquares, 0);
    Arrays.fill(redundancies, 0);
    double squares = 0;
    double logVariances = 0;
    int scored = 0;
    for (int from = 0, to = 0, seen = 0; from < series.size; from = to, seen++) {
      for (int step = series.steps[Math.max(0, from - 1)]; step < series.steps[from]; step++) {
        filter.predict();
      }
      for (; to < series.size && series.steps[to] == series.steps[from]; to++) {
        double variance = variances[series.nodes[to]];
        // The first reading of each of the first n steps only fixes the state.
        if (seen >= n || to > from) {
          double miss = reading(to) - filter.state(0);
          double spread = filter.covariance(0, 0) + variance;
          squares += miss * miss / spread;
          logVariances += Math.log(spread);
          scored++;
        }
        filter.update(level, reading(to), variance);
      }
      addResiduals(filter, from, to);
    }
    scale = Math.max(squares / scored, Double.MIN_NORMAL);
    return -(scored * Math.log(scale) + logVariances) / 2;
  }

  private void addResiduals(KalmanFilter filter, int from, int to) {
    for (int i = from; i < to; i++) {
      int node = series.nodes[i];
      double residual = reading(i) - filter.state(0);
      residualSums[node] += residual;
      residualSquares[node] += residual * residual;
      redundancies[node] += Math.max(0, 1 - filter.covariance(0, 0) / variances[node]);
    }
  }

  /** Counted from the first reading, which suits the prior and keeps large coordinates precise. */
  private double reading(int place) {
    return series.values[place] - series.values[0] - offsets[series.nodes[place]];
  }
}
