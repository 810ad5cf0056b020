package starling.benchmark;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Random rows, made beforehand and handed out round and round. */
final class Inputs {
  private final double[][] rows = new double[1024][];
  private int next;

  Inputs(int width) {
    SplittableRandom random = new SplittableRandom(2);
    Arrays.setAll(rows, i -> random.doubles(width, -1, 1).toArray());
  }

  double[] next() {
    return rows[next++ & (rows.length - 1)];
  }
}
