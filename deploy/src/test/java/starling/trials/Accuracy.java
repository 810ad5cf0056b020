package starling.trials;

import static starling.trials.Signals.STEPS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import starling.trials.Signals.Signal;

/**
 * Scores the default estimator, with no settings, against rivals that are tuned in hindsight on the
 * truth. The rivals are written out here, and share no code with Starling's filters.
 */
final class Accuracy {
  private static final int WARM_UP = 100;
  private static final int STALE = 30;
  private static final int SEEDS = 5;

  private Accuracy() {}

  /** RMS errors as ratios to the best Kalman filter's, and the share inside the 95 % interval. */
  record Score(String name, double average, double ours, double covered, double withNumber) {}

  /** Prints the table of docs/results.md. The robot's track is left out if it is not there. */
  static void print(Path track) throws IOException {
    double[][] rows = Files.exists(track) ? readTrack(track) : new double[0][];
    List<List<Score>> bySeed =
        IntStream.rangeClosed(1, SEEDS)
            .mapToObj(seed -> Signals.of(seed, rows).stream().map(Accuracy::score).toList())
            .toList();
    System.out.println(
        "| Signal | Default | Best moving average | Least coverage |\n|---|---|---|---|");
    for (int i = 0; i < bySeed.get(0).size(); i++) {
      int signal = i;
      printRow(
          "`" + bySeed.get(0).get(i).name + "`",
          bySeed.stream().map(all -> all.get(signal)).toList());
    }
    printRow("All", bySeed.stream().flatMap(List::stream).toList());
  }

  private static void printRow(String name, List<Score> scores) {
    System.out.printf(
        "| %s | %.2f | %.2f | %.0f %% |%n",
        name,
        geometricMean(scores, Score::ours),
        geometricMean(scores, Score::average),
        100 * scores.stream().mapToDouble(Score::covered).min().orElseThrow());
  }

  static double geometricMean(List<Score> scores, ToDoubleFunction<Score> of) {
    return Math.exp(scores.stream().mapToDouble(of).map(Math::log).average().orElseThrow());
  }

  static double[][] readTrack(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .skip(1)
        .map(
            line ->
                Arrays.stream(line.split(",", -1))
                    .skip(1)
                    .mapToDouble(Double::parseDouble)
                    .toArray())
        .toArray(double[][]::new);
  }

  static Score score(Signal signal) {
    int[] scored = scoredSteps(signal);
    double kalman = bestKalman(signal, scored);
    Fleet.Output out = Fleet.play(signal.readings());
    int[] numbered = Arrays.stream(scored).filter(k -> !Double.isNaN(out.values()[k])).toArray();
    long covered =
        Arrays.stream(numbered)
            .filter(
                k -> Math.abs(out.values()[k] - signal.truth()[k]) <= 1.96 * out.deviations()[k])
            .count();
    return new Score(
        signal.name(),
        bestAverage(signal, scored) / kalman,
        rms(signal, out.values(), numbered) / kalman,
        (double) covered / numbered.length,
        (double) numbered.length / scored.length);
  }

  /** After the warm-up, all but those at which a node is stale and gives no number. */
  private static int[] scoredSteps(Signal signal) {
    int[] lastRead = new int[STEPS];
    for (int k = 1; k < STEPS; k++) {
      lastRead[k] = Double.isNaN(mean(signal.readings()[k])) ? lastRead[k - 1] : k;
    }
    return IntStream.range(WARM_UP, STEPS).filter(k -> k - lastRead[k] <= STALE).toArray();
  }

  private static double mean(double[] readings) {
    return Arrays.stream(readings).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  private static double rms(Signal signal, double[] estimates, int[] steps) {
    double squares = 0;
    for (int k : steps) {
      squares += (estimates[k] - signal.truth()[k]) * (estimates[k] - signal.truth()[k]);
    }
    return Math.sqrt(squares / steps.length);
  }

  /** The best of 60 exponential moving averages of each step's mean reading. */
  private static double bestAverage(Signal signal, int[] scored) {
    double[] means = Arrays.stream(signal.readings()).mapToDouble(Accuracy::mean).toArray();
    double[] estimates = new double[STEPS];
    double best = Double.POSITIVE_INFINITY;
    for (int i = 0; i < 60; i++) {
      double gain = Math.pow(1e-4, i / 59.0);
      double x = 0;
      for (int k = 0, count = 0; k < STEPS; k++) {
        x += Double.isNaN(means[k]) ? 0 : Math.max(gain, 1.0 / ++count) * (means[k] - x);
        estimates[k] = x;
      }
      best = Math.min(best, rms(signal, estimates, scored));
    }
    return best;
  }

  /** The best of orders 0, 1 and 2, each with 50 process noises. */
  private static double bestKalman(Signal signal, int[] scored) {
    double[] weights = new double[STEPS];
    double[] means = new double[STEPS];
    for (int k = 0; k < STEPS; k++) {
      for (int node = 0; node < signal.offsets().length; node++) {
        double weight = 1 / signal.variances()[k][node];
        if (!Double.isNaN(signal.readings()[k][node]) && weight > 0) {
          weights[k] += weight;
          means[k] +=
              weight
                  / weights[k]
                  * (signal.readings()[k][node] - signal.offsets()[node] - means[k]);
        }
      }
    }
    double[] read = Arrays.stream(weights).filter(weight -> weight > 0).sorted().toArray();
    double r = 1 / read[read.length / 2];
    double best = Double.POSITIVE_INFINITY;
    for (int order = 0; order <= 2; order++) {
      for (int i = 0; i < 50; i++) {
        double bandwidth = i == 49 ? 0 : 3 * Math.pow(1e-4, i / 48.0);
        double q = r * Math.pow(bandwidth, 2 * order + 2) * (order == 0 ? 10 : 1);
        best = Math.min(best, rms(signal, kalman(means, weights, order, q, 1e6 * r), scored));
      }
    }
    return best;
  }

  /** A level, rate and acceleration, of which the one of this order is a random walk. */
  private static double[] kalman(double[] z, double[] weights, int order, double q, double vague) {
    double[] x = {z[0], 0, 0};
    double[][] p = new double[3][3];
    for (int i = 0; i <= order; i++) {
      p[i][i] = vague;
    }
    double[] estimates = new double[STEPS];
    double[] column = new double[3];
    for (int k = 0; k < STEPS; k++) {
      advance(x);
      for (double[] row : p) {
        advance(row);
      }
      for (int j = 0; j < 3; j++) {
        p[0][j] += p[1][j] + p[2][j] / 2;
        p[1][j] += p[2][j];
      }
      p[order][order] += q;
      if (weights[k] > 0) {
        System.arraycopy(p[0], 0, column, 0, 3);
        double variance = column[0] + 1 / weights[k];
        double innovation = z[k] - x[0];
        for (int i = 0; i < 3; i++) {
          x[i] += column[i] / variance * innovation;
          for (int j = 0; j <= i; j++) {
            p[i][j] -= column[i] * column[j] / variance;
            p[j][i] = p[i][j];
          }
        }
      }
      estimates[k] = x[0];
    }
    return estimates;
  }

  private static void advance(double[] x) {
    x[0] += x[1] + x[2] / 2;
    x[1] += x[2];
  }
}
