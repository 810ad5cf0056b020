package starling.trials;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** Signals of many kinds with a known truth, as one to five sensors would read them. */
final class Signals {
  static final int STEPS = 3000;

  /**
   * Readings and their true variances are by step and node, with NaN for no reading. The rivals are
   * told the variances and the offsets, and Starling is not.
   */
  record Signal(
      String name, double[] truth, double[][] readings, double[][] variances, double[] offsets) {}

  private final Random random;
  private final List<Signal> all = new ArrayList<>();

  private Signals(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  /** All of them. The last three need a robot's track, as rows of x and y at 100 Hz, or none. */
  static List<Signal> of(long seed, double[][] track) {
    Signals signals = new Signals(seed);
    signals.addMotions();
    signals.addNoises();
    signals.addOutages();
    if (track.length > 0) {
      signals.add("robot-25hz", series(k -> track[4 * k][0]), 2, 0.016);
      signals.add("robot-100hz", series(k -> track[6000 + k][1]), 2, 0.016);
      signals.add("robot-still", series(k -> track[k][0]), 5, 0.25);
    }
    return signals.all;
  }

  private void addMotions() {
    add("constant", series(k -> 20), 1, 1);
    add("walk-slow", walk(0.02), 2, 1);
    add("walk-mid", walk(0.2), 1, 1);
    add("walk-fast", walk(2), 2, 1);
    add("drift-slow", drift(2e-4), 1, 1);
    add("drift-mid", drift(0.01), 3, 1);
    add("drift-fast", drift(0.5), 1, 1);
    add("sine-slow", sine(3, 1500), 2, 1);
    add("sine-fast", sine(10, 50), 1, 1);
    add("steps", pieces(i -> 8 * random.nextGaussian(), 150, 450), 1, 1);
    add("steps-three", pieces(i -> 8 * random.nextGaussian(), 150, 450), 3, 1);
    add("ramps", lag(pieces(i -> i % 2 * 0.3 * random.nextGaussian(), 100, 400), 1), 2, 1);
    double[] pushed = spells(300, 25);
    double[] push = pieces(i -> 0.1 * random.nextGaussian(), 60, 120);
    add("manoeuvres", lag(lag(series(k -> pushed[k] * push[k]), 1), 1), 3, 1);
    double[] occupied = spells(400, 250);
    double[] exhaled = lag(series(k -> occupied[k] * 800 / 60), 1 - 1.0 / 60);
    add("room-co2", series(k -> 420 + exhaled[k]), 1, 10);
  }

  private void addNoises() {
    double[] slow = sine(2, 1200);
    Signal coarse = add("quantised", series(k -> 20 + slow[k]), 1, 0.1);
    Signal heavy = add("heavy-tails", drift(0.003), 2, 1);
    Signal unequal = add("unequal", drift(0.003), 2, 1);
    Signal spiky = add("spikes", drift(0.003), 1, 1);
    Signal correlated = add("correlated", drift(0.003), 3, 1);
    double[][] slowNoise = new double[3][];
    Arrays.setAll(slowNoise, node -> lag(series(k -> 0.6 * random.nextGaussian()), 0.8));
    for (int k = 0; k < STEPS; k++) {
      coarse.readings[k][0] = Math.rint(coarse.readings[k][0]);
      coarse.variances[k][0] += 1.0 / 12;
      amplify(unequal, k, 1, 10);
      amplify(spiky, k, 0, k > 0 && random.nextDouble() < 0.01 ? 50 : 1);
      for (int node = 0; node < 2; node++) {
        // Student's t with three degrees of freedom, scaled to a variance of 1.
        double chi =
            Math.hypot(
                Math.hypot(random.nextGaussian(), random.nextGaussian()), random.nextGaussian());
        heavy.readings[k][node] = heavy.truth[k] + random.nextGaussian() / chi;
      }
      for (int node = 0; node < 3; node++) {
        correlated.readings[k][node] = correlated.truth[k] + slowNoise[node][k];
      }
    }
    addBursts("burst-one", 3, 1);
    addBursts("burst-all", 3, 3);
    addBursts("burst-lone", 1, 1);
  }

  private void addBursts(String name, int nodes, int hit) {
    Signal signal = add(name, drift(0.003), nodes, 1);
    double[] burst = spells(400, 60);
    for (int k = 0; k < STEPS; k++) {
      for (int node = 0; node < hit; node++) {
        amplify(signal, k, node, 1 + 9 * burst[k]);
      }
    }
  }

  private static void amplify(Signal signal, int k, int node, double factor) {
    signal.readings[k][node] =
        signal.truth[k] + factor * (signal.readings[k][node] - signal.truth[k]);
    signal.variances[k][node] *= factor * factor;
  }

  private void addOutages() {
    Signal missing = add("missing", drift(0.01), 1, 1);
    Signal gaps = add("gaps", drift(0.003), 2, 1);
    Signal offsets = add("offsets", drift(0.003), 4, 1);
    Signal stuck = add("stuck", sine(10, 700), 2, 1);
    double[] silent = spells(250, 80);
    double[][] away = {new double[STEPS], spells(300, 200), spells(300, 200), spells(300, 200)};
    List<Double> errors = new ArrayList<>(List.of(-3.0, -1.0, 1.0, 3.0));
    Collections.shuffle(errors, random);
    Arrays.setAll(offsets.offsets, errors::get);
    int start = 800 + random.nextInt(400);
    for (int k = 0; k < STEPS; k++) {
      missing.readings[k][0] += k > 0 && random.nextDouble() < 0.3 ? Double.NaN : 0;
      if (silent[k] > 0) {
        Arrays.fill(gaps.readings[k], Double.NaN);
      }
      for (int node = 0; node < 4; node++) {
        offsets.readings[k][node] += away[node][k] > 0 ? Double.NaN : offsets.offsets[node];
      }
      if (k >= start && k < start + 1000) {
        stuck.readings[k][1] = stuck.readings[start][1];
        stuck.variances[k][1] = Double.POSITIVE_INFINITY;
      }
    }
  }

  private Signal add(String name, double[] truth, int nodes, double noise) {
    Signal signal =
        new Signal(
            name, truth, new double[STEPS][nodes], new double[STEPS][nodes], new double[nodes]);
    for (int k = 0; k < STEPS; k++) {
      for (int node = 0; node < nodes; node++) {
        signal.readings[k][node] = truth[k] + noise * random.nextGaussian();
        signal.variances[k][node] = noise * noise;
      }
    }
    all.add(signal);
    return signal;
  }

  private static double[] series(IntToDoubleFunction atStep) {
    double[] values = new double[STEPS];
    Arrays.setAll(values, atStep);
    return values;
  }

  private double[] walk(double deviation) {
    return lag(series(k -> deviation * random.nextGaussian()), 1);
  }

  private double[] drift(double deviation) {
    return lag(walk(deviation), 1);
  }

  private double[] sine(double size, double period) {
    double phase = random.nextDouble();
    return series(k -> size * Math.sin(2 * Math.PI * (k / period + phase)));
  }

  /** x = keep x + input. */
  private static double[] lag(double[] input, double keep) {
    double[] x = input.clone();
    for (int k = 1; k < STEPS; k++) {
      x[k] += keep * x[k - 1];
    }
    return x;
  }

  /** A new value after each run of from {@code shortest} to {@code longest} steps. */
  private double[] pieces(IntToDoubleFunction draw, int shortest, int longest) {
    double[] values = new double[STEPS];
    for (int i = 0, from = 0; from < STEPS; i++) {
      int to = Math.min(STEPS, from + shortest + random.nextInt(longest - shortest));
      Arrays.fill(values, from, to, draw.applyAsDouble(i));
      from = to;
    }
    return values;
  }

  /** 1 for about {@code on} steps after 0 for about {@code off}. */
  private double[] spells(int off, int on) {
    double[] values = new double[STEPS];
    for (int i = 0, from = 0; from < STEPS; i++) {
      int to =
          Math.min(STEPS, from + (int) ((i % 2 == 0 ? off : on) * (0.5 + random.nextDouble())));
      Arrays.fill(values, from, to, i % 2);
      from = to;
    }
    return values;
  }
}
