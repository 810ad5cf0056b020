package starling.filter;

import java.util.Arrays;
import starling.filter.kernel.Cholesky;

/**
 * {@link Fits} unrolled for a level and its rate, the default model of an axis. The first half of
 * the fits are levels, and the second half trends.
 */
final class TrendFits extends Fits {
  private final TrendWindows trendWindows;
  private final int half;
  private final double[] inverseHorizons;
  private final double[] totals;

  TrendFits(Model model, int[] horizons, TrendWindows windows) {
    super(model, horizons, windows);
    trendWindows = windows;
    half = horizons.length;
    inverseHorizons = Arrays.stream(horizons).mapToDouble(horizon -> 1.0 / horizon).toArray();
    totals = new double[half * TrendWindows.TOTAL_SIZE];
  }

  /** Whether a model is a level and its rate, and is the same at every step. */
  static boolean suits(Model model, int[] horizons, boolean varying) {
    double[] f = model.transition();
    return !varying
        && model.axes() == 1
        && Arrays.deepEquals(Orders.of(model), new int[][] {{0}, {0, 1}})
        && f[0] == 1
        && f[2] == 0
        && f[3] == 1
        && horizons[horizons.length - 1] > TrendWindows.LONGEST_SUMMED_AFRESH;
  }

  @Override
  void predict(double[] transition, double[] drive, int levelBelow) {
    double period = transition[1];
    double[] x = states;
    for (int h = 0, at = 2 * half; h < half; h++, at += 2) {
      if (horizons[h] < levelBelow) {
        x[at + 1] = 0;
      } else {
        x[at] += period * x[at + 1];
      }
    }
    carry(meanGain, period);
    carry(gainGrowth, period);
  }

  /** G = F G F'. */
  private static void carry(double[] gain, double period) {
    double cross = gain[1] + period * gain[3];
    gain[0] += period * (gain[1] + cross);
    gain[1] = cross;
    gain[2] = cross;
  }

  @Override
  void errors(Innovation innovation, double[] out) {
    double level = innovation.bestState[0];
    double rate = innovation.bestState[1];
    double ofLevel = innovation.information[0];
    double ofBoth = 2 * innovation.information[1];
    double ofRate = innovation.information[3];
    double[] x = states;
    for (int fit = 0; fit < out.length; fit++) {
      double a = level - x[2 * fit];
      double b = rate - x[2 * fit + 1];
      double error = a * (ofLevel * a + ofBoth * b) + ofRate * b * b;
      out[fit] = error < 0 ? 0 : error;
    }
  }

  @Override
  void refit() {
    double[] sums = totals;
    double[] x = states;
    double[] g = gains;
    boolean[] determined = valid;
    trendWindows.totals(sums);
    for (int h = 0, at = 0; h < half; h++, at += TrendWindows.TOTAL_SIZE) {
      int trend = half + h;
      double a = sums[at];
      double b = sums[at + 1];
      double c = sums[at + 2];
      double levelGain = 1 / a;
      double mean = sums[at + 3] * levelGain;
      x[2 * h] = mean;
      g[4 * h] = levelGain;
      boolean hasLevel =
          a >= Double.MIN_NORMAL && a <= Double.MAX_VALUE && Math.abs(mean) <= Double.MAX_VALUE;
      determined[h] = hasLevel;

      double centre = b * levelGain;
      double pivot = c - centre * b;
      double rateGain = 1 / pivot;
      double rate = (sums[at + 4] - centre * sums[at + 3]) * rateGain;
      double level = mean - centre * rate;
      double cross = -centre * rateGain;
      x[2 * trend] = level;
      x[2 * trend + 1] = rate;
      g[4 * trend] = levelGain - cross * centre;
      g[4 * trend + 1] = cross;
      g[4 * trend + 2] = cross;
      g[4 * trend + 3] = rateGain;
      determined[trend] =
          hasLevel
              && pivot > Cholesky.MIN_PIVOT * c
              && pivot >= Double.MIN_NORMAL
              && pivot <= Double.MAX_VALUE
              && Math.abs(level) <= Double.MAX_VALUE;
    }
  }

  @Override
  void blendGains() {
    double[] w = weights;
    double[] g = gains;
    double level = 0;
    double cross = 0;
    double rate = 0;
    double levelGrowth = 0;
    double crossGrowth = 0;
    double rateGrowth = 0;
    double held = 0;
    double horizon = 0;
    double nearestRateGain = Double.NaN;
    for (int h = half - 1; h >= 0; h--) {
      int trend = half + h;
      double ofLevel = w[h];
      double ofTrend = w[trend];
      double perStep = inverseHorizons[h];
      double levelPart = 0;
      if (valid[trend]) {
        nearestRateGain = g[4 * trend + 3];
        levelPart = ofTrend * g[4 * trend];
        double crossPart = ofTrend * g[4 * trend + 1];
        double ratePart = ofTrend * nearestRateGain;
        cross += crossPart;
        crossGrowth += crossPart * perStep;
        rate += ratePart;
        rateGrowth += ratePart * perStep;
      }
      if (ofLevel > 0) {
        levelPart += ofLevel * g[4 * h];
        held += ofLevel * (nearestRateGain >= 0 ? nearestRateGain : g[4 * h]);
      }
      level += levelPart;
      levelGrowth += levelPart * perStep;
      horizon += (ofLevel + ofTrend) * horizons[h];
    }
    set(meanGain, level, cross, rate);
    set(gainGrowth, levelGrowth, crossGrowth, rateGrowth);
    heldGain[1] = held;
    meanHorizon = horizon;
  }

  private static void set(double[] matrix, double level, double cross, double rate) {
    matrix[0] = level;
    matrix[1] = cross;
    matrix[2] = cross;
    matrix[3] = rate;
  }

  @Override
  void blendStates(int origin, double[] out) {
    double[] w = weights;
    double[] x = states;
    double firstLevel = x[2 * origin];
    double firstRate = x[2 * origin + 1];
    double level = 0;
    double rate = 0;
    for (int fit = 0; fit < w.length; fit++) {
      double weight = w[fit];
      if (weight > 0) {
        level += weight * (x[2 * fit] - firstLevel);
        rate += weight * (x[2 * fit + 1] - firstRate);
      }
    }
    out[0] = level + firstLevel;
    out[1] = rate + firstRate;
  }

  @Override
  void addScatter(double[] blend, double[] out) {
    double[] w = weights;
    double[] x = states;
    double meanLevel = blend[0];
    double meanRate = blend[1];
    double level = out[0];
    double cross = out[1];
    double rate = out[3];
    for (int fit = 0; fit < w.length; fit++) {
      double weight = w[fit];
      if (weight > 0) {
        double a = x[2 * fit] - meanLevel;
        double b = x[2 * fit + 1] - meanRate;
        level += weight * a * a;
        cross += weight * a * b;
        rate += weight * b * b;
      }
    }
    set(out, level, cross, rate);
  }
}
