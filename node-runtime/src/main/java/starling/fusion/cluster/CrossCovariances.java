package starling.fusion.cluster;

import java.util.Arrays;
import starling.filter.kernel.Elimination;
import starling.filter.kernel.Matrices;

/**
 * The covariances S_ab between the errors of every two heads' filters. With J_a the information of
 * a head's readings, each step is
 *
 * <pre>
 * M_ab = F S_ab F' + Q;   G_a = (I + M_aa J_a)^-1;   S_aa = G_a M_aa;   S_ab = G_a M_ab G_b'
 * </pre>
 *
 * A head's J may be learnt some steps late, so S is kept as of those steps ago and replayed. A J
 * never learnt is taken to be that head's latest.
 */
public final class CrossCovariances {
  private static final int STEPS = ClusterSetup.HISTORY_STEPS;

  /** S_ab by a and b, as of the last {@link #replay}. */
  public final double[][][] blocks;

  private final int n;
  private final int heads;
  private final double[] transition;
  private final double[] processNoise;
  private final double[][][] settled;
  private final double[][][] learnt;
  private final boolean[][] isLearnt;
  private final double[][] latest;
  private final double[][] gains;
  private final double[] work;
  private final Elimination elimination;
  private boolean running;
  private int open;
  private int newest;

  /** For n states, and heads whose readings usually have these information matrices. */
  public CrossCovariances(int n, double[] transition, double[] processNoise, double[][] usual) {
    this.n = n;
    this.transition = transition;
    this.processNoise = processNoise;
    heads = usual.length;
    blocks = new double[heads][heads][n * n];
    settled = new double[heads][heads][n * n];
    learnt = new double[STEPS][heads][n * n];
    isLearnt = new boolean[STEPS][heads];
    latest = Arrays.stream(usual).map(double[]::clone).toArray(double[][]::new);
    gains = new double[heads][n * n];
    work = new double[n * n];
    elimination = new Elimination(n);
  }

  /** Starts as if all heads shared one estimate with this covariance. */
  public void start(double[] covariance) {
    for (double[][] row : settled) {
      for (double[] block : row) {
        System.arraycopy(covariance, 0, block, 0, n * n);
      }
    }
    running = true;
    open = 0;
  }

  void stop() {
    running = false;
  }

  boolean running() {
    return running;
  }

  /** Starts a step. */
  public void advance() {
    if (running && open == STEPS) {
      running = step(settled, STEPS - 1);
    }
    open = Math.min(open + 1, STEPS);
    newest = (newest + 1) % STEPS;
    Arrays.fill(isLearnt[newest], false);
  }

  /** Says what information a head's readings of so many steps ago had. */
  public void learn(int head, int age, double[] information) {
    System.arraycopy(information, 0, learnt[slot(age)][head], 0, n * n);
    isLearnt[slot(age)][head] = true;
    if (age == 0) {
      System.arraycopy(information, 0, latest[head], 0, n * n);
    }
  }

  /** Brings {@link #blocks} up to the present step; false if it cannot. */
  public boolean replay() {
    for (int a = 0; a < heads && running; a++) {
      for (int b = a; b < heads; b++) {
        System.arraycopy(settled[a][b], 0, blocks[a][b], 0, n * n);
      }
    }
    for (int age = open - 1; age >= 0 && running; age--) {
      running = step(blocks, age);
    }
    for (int a = 0; a < heads && running; a++) {
      for (int b = 0; b < a; b++) {
        Matrices.transpose(blocks[b][a], blocks[a][b], n, n);
      }
    }
    return running;
  }

  /** One step of the recursion on the blocks with a &lt;= b; false if it has overflowed. */
  private boolean step(double[][][] s, int age) {
    for (int a = 0; a < heads; a++) {
      for (int b = a; b < heads; b++) {
        Matrices.multiply(transition, s[a][b], work, n, n, n);
        Matrices.multiplyByTranspose(work, transition, s[a][b], n, n, n);
        Matrices.addScaled(s[a][b], 1, processNoise, n * n);
      }
      double[] information = isLearnt[slot(age)][a] ? learnt[slot(age)][a] : latest[a];
      Matrices.multiply(s[a][a], information, work, n, n, n);
      for (int i = 0; i < n; i++) {
        work[i * n + i] += 1;
      }
      if (!elimination.invert(work, gains[a], n)) {
        return false;
      }
    }
    for (int a = 0; a < heads; a++) {
      for (int b = a; b < heads; b++) {
        Matrices.multiply(gains[a], s[a][b], work, n, n, n);
        if (a == b) {
          System.arraycopy(work, 0, s[a][a], 0, n * n);
          Matrices.symmetrise(s[a][a], n);
        } else {
          Matrices.multiplyByTranspose(work, gains[b], s[a][b], n, n, n);
        }
      }
    }
    return true;
  }

  private int slot(int age) {
    return Math.floorMod(newest - age, STEPS);
  }
}
