package starling.trials;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Logs in which sensors go wrong, or only seem to, with the truth to score the estimate by. */
final class FaultTrials {
  static final int STEPS = 1500;
  static final int WARM_UP = 30;
  static final double NOISE = 0.1;
  static final List<String> FAULTS =
      List.of("none", "jump", "stuck", "drift", "wild", "flapping", "from-boot");

  private static final double UNKNOWABLE = Double.POSITIVE_INFINITY;

  private FaultTrials() {}

  /** Readings are by step and node. The limit is on the RMS error, in units of the noise. */
  record Case(String name, double limit, double[] truth, double[][] readings) {}

  /** Errors are in units of the noise. A wrong ok is off by over 3, and by 5 stated deviations. */
  record Score(double rms, double worst, double withNumber, int wrongOks) {
    /** No worse than one healthy sensor's raw readings, and nearly always there. */
    boolean holdsFault() {
      return rms <= 1 && worst <= 6 && withNumber >= 0.98;
    }

    boolean holdsTrap(Case trial) {
      return rms <= trial.limit && wrongOks <= 5;
    }
  }

  static Score score(Case trial) {
    Fleet.Output out = Fleet.play(trial.readings);
    double squares = 0;
    double worst = 0;
    int numbers = 0;
    int wrong = 0;
    for (int k = WARM_UP; k < STEPS; k++) {
      double error = Math.abs(out.values()[k] - trial.truth[k]) / NOISE;
      if (!Double.isNaN(error)) {
        numbers++;
        squares += error * error;
        worst = Math.max(worst, error);
        wrong += out.ok()[k] && isWrong(error * NOISE, out.deviations()[k]) ? 1 : 0;
      }
    }
    return new Score(
        Math.sqrt(squares / numbers), worst, numbers / (double) (STEPS - WARM_UP), wrong);
  }

  static boolean isWrong(double error, double deviation) {
    return error > 3 * NOISE && !(error <= 5 * deviation);
  }

  /** The last sensor of two, three or five has each fault, with each way of delivering readings. */
  static List<Case> faults(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Case> cases = new ArrayList<>();
    for (String fault : FAULTS) {
      for (int nodes : new int[] {2, 3, 5}) {
        for (String delivery : List.of("whole", "lossy", "staggered")) {
          // Two sensors cannot tell which of them drifts, or was wrong from the start.
          if (nodes > 2 || !(fault.equals("drift") || fault.equals("from-boot"))) {
            Case trial = weather(fault + "-" + nodes + "-" + delivery, 1, nodes, random);
            spoil(trial.readings, nodes - 1, fault, random.nextInt(300, 500), random);
            deliver(trial.readings, delivery, random);
            cases.add(trial);
          }
        }
      }
    }
    return cases;
  }

  static Case weather(String name, double limit, int nodes, SplittableRandom random) {
    double phase = random.nextDouble();
    double[] truth = new double[STEPS];
    Arrays.setAll(truth, k -> 20 + 3 * Math.sin(2 * Math.PI * (k / 1700.0 + phase)));
    double[][] readings = new double[STEPS][nodes];
    for (int k = 0; k < STEPS; k++) {
      for (int node = 0; node < nodes; node++) {
        readings[k][node] = read(truth[k], random);
      }
    }
    return new Case(name, limit, truth, readings);
  }

  private static double read(double value, SplittableRandom random) {
    return Math.rint(1e4 * (value + NOISE * random.nextGaussian())) / 1e4;
  }

  static void spoil(double[][] y, int node, String fault, int start, SplittableRandom random) {
    int sign = random.nextBoolean() ? 1 : -1;
    double size = sign * random.nextDouble(3, 60);
    double slope = sign * random.nextDouble(0.01, 0.05);
    int spell = random.nextInt(7, 40);
    for (int k = fault.equals("from-boot") ? 0 : start; k < y.length; k++) {
      y[k][node] =
          switch (fault) {
            case "jump", "from-boot" -> y[k][node] + size;
            case "stuck" -> y[start][node];
            case "drift" -> y[k][node] + slope * (k - start);
            case "wild" -> y[k][node] + 5 * random.nextGaussian();
            case "flapping" -> k / spell % 2 == 0 ? 85 : y[k][node];
            default -> y[k][node];
          };
    }
  }

  private static void deliver(double[][] y, String delivery, SplittableRandom random) {
    for (int k = 0; k < STEPS; k++) {
      for (int node = 0; node < y[k].length; node++) {
        boolean away = node == 1 && y[k].length > 2 && k >= 700 && k < 1140 && (k - 700) % 400 < 40;
        boolean lost =
            delivery.equals("lossy")
                ? away || (k > 0 && random.nextDouble() < 0.2)
                : delivery.equals("staggered") && (k - node) % 5 != 0;
        y[k][node] = lost ? Double.NaN : y[k][node];
      }
    }
  }

  /** Healthy sensors that differ, several faults at once, and sensors that come and go. */
  static List<Case> traps(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Case> cases = new ArrayList<>();
    cases.add(lagging("lags-two", 4, random, 2, random.nextDouble(10, 20)));
    cases.add(
        lagging("lags-three", 2, random, 2, random.nextDouble(6, 10), random.nextDouble(15, 25)));
    int at = random.nextInt(300, 500);

    double[][] y = add(cases, weather("gains", 1, 3, random));
    for (double[] row : y) {
      row[1] = 20 + 1.1 * (row[1] - 20);
      row[2] = 20 + 0.9 * (row[2] - 20);
    }
    y = add(cases, weather("coarse", 1, 3, random));
    for (double[] row : y) {
      Arrays.setAll(row, node -> Math.rint(2 * (row[node] + (node == 2 ? -0.1 : 0.1 * node))) / 2);
    }
    y = add(cases, weather("replaced", UNKNOWABLE, 2, random));
    shift(y, 1, 0, STEPS, (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.5, 1));
    shift(y, 1, 0, at, Double.NaN);
    shift(y, 0, at + 300, STEPS, Double.NaN);

    y = add(cases, weather("two-of-five-alike", 1, 5, random));
    double size = size(random);
    shift(y, 3, at, STEPS, size);
    shift(y, 4, at, STEPS, size);
    y = add(cases, weather("one-then-another", 1, 3, random));
    shift(y, 2, at, STEPS, size(random));
    shift(y, 1, at + 400, STEPS, size(random));
    y = add(cases, weather("one-then-another-alike", 1, 3, random));
    shift(y, 2, at, STEPS, size);
    shift(y, 1, at + 400, STEPS, size);
    y = add(cases, weather("healed-then-alone", 1, 3, random));
    shift(y, 2, at, at + 200, size(random));
    shift(y, 0, at + 400, STEPS, Double.NaN);
    shift(y, 1, at + 400, STEPS, Double.NaN);
    y = add(cases, weather("only-the-broken-left", UNKNOWABLE, 3, random));
    shift(y, 2, at, STEPS, size(random));
    shift(y, 0, at + 300, at + 400, Double.NaN);
    shift(y, 1, at + 300, at + 400, Double.NaN);

    y = add(cases, weather("fast-one-breaks", UNKNOWABLE, 3, random));
    shift(y, 2, at, STEPS, size(random));
    for (int k = 0; k < STEPS; k++) {
      y[k][0] = k % 60 == 0 ? y[k][0] : Double.NaN;
      y[k][1] = k % 60 == 30 ? y[k][1] : Double.NaN;
    }
    y = add(cases, weather("error-value-twice", 1, 1, random));
    for (int k = at; k < at + 1000; k++) {
      y[k][0] = (k - at) % 200 < 2 ? 85 : y[k][0];
    }
    return cases;
  }

  private static double[][] add(List<Case> cases, Case trial) {
    cases.add(trial);
    return trial.readings;
  }

  private static double size(SplittableRandom random) {
    return (random.nextBoolean() ? 1 : -1) * random.nextDouble(5, 30);
  }

  /** Adds to one node's readings from one step to before another. Adding NaN silences it. */
  static void shift(double[][] y, int node, int from, int to, double amount) {
    for (int k = from; k < to; k++) {
      y[k][node] += amount;
    }
  }

  /** The truth is the mean of what the sensors feel, so no estimator is blamed for their lag. */
  static Case lagging(String name, double limit, SplittableRandom random, double... constants) {
    int phase = random.nextInt(100);
    int spell = random.nextInt(150, 250);
    double[] felt = new double[constants.length];
    Arrays.fill(felt, 20);
    double[] truth = new double[STEPS];
    double[][] readings = new double[STEPS][felt.length];
    for (int k = 0; k < STEPS; k++) {
      double air = 20 + 10 * ((k + phase) / spell % 2);
      for (int node = 0; node < felt.length; node++) {
        felt[node] += (air - felt[node]) / constants[node];
        truth[k] += felt[node] / felt.length;
        readings[k][node] = read(felt[node], random);
      }
    }
    return new Case(name, limit, truth, readings);
  }
}
