package starling.fusion.kalman;

import java.nio.ByteBuffer;
import java.util.Arrays;
import starling.fusion.Payloads;

/**
 * Rounds of average consensus on a vector: each moves it by w (theirs - ours) for every neighbour
 * heard. A lost frame's weight stays with the receiver. On the wire it is the sender's degree (1
 * byte) and the vector.
 */
final class Averaging {
  /** The {@code weight} that stands for Metropolis weights, 1 / (1 + the larger degree). */
  static final double METROPOLIS = 0;

  final double[] values;

  /** The vector last read, which the caller may adjust before {@link #acceptHeard}. */
  final double[] heard;

  private final double weight;
  private final int degree;
  private final double[] change;
  private int heardDegree;
  private double weightSum;
  private boolean ownRejected;

  Averaging(int size, double weight, int degree) {
    this.weight = weight;
    this.degree = degree;
    values = new double[size];
    heard = new double[size];
    change = new double[size];
  }

  static int bytes(int size) {
    return Byte.BYTES + Double.BYTES * size;
  }

  void write(ByteBuffer out) {
    out.put((byte) degree);
    Payloads.putVector(out, values, values.length);
    Arrays.fill(change, 0);
    weightSum = 0;
    ownRejected = false;
  }

  boolean read(ByteBuffer in) {
    if (!in.hasRemaining()) {
      return false;
    }
    heardDegree = in.get() & 0xFF;
    return Payloads.getVector(in, heard, heard.length);
  }

  void acceptHeard() {
    double w = weight == METROPOLIS ? 1.0 / (1 + Math.max(degree, heardDegree)) : weight;
    weightSum += w;
    for (int i = 0; i < change.length; i++) {
      change[i] += w * (heard[i] - values[i]);
    }
  }

  /** Leaves this node's own vector out of the round, unless no other is heard. */
  void rejectOwn() {
    ownRejected = true;
  }

  void endRound() {
    // Metropolis weights sum to more than 1 only if nodes are heard that the file does not list.
    boolean whole = ownRejected ? weightSum > 0 : weight == METROPOLIS && weightSum > 1;
    double share = whole ? 1 / weightSum : 1;
    for (int i = 0; i < change.length; i++) {
      values[i] += share * change[i];
    }
  }
}
